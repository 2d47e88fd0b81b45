import numpy as np
import pytest

from ontolens.rank.feedback import neighbours_scores


def test_neighbours_are_weighted_by_their_squared_similarity():
    similarities = np.array([[1, 0.2, 0.4, 0], [0.2, 1, 0, 0], [0.4, 0, 1, 0], [0, 0, 0, 1]])
    scores = neighbours_scores(np.array([1, 0.5, 0.25, 0.1]), similarities)
    assert scores == pytest.approx([(0.04 * 0.5 + 0.16 * 0.25) / 0.2, 1, 1, 0.1])


def test_only_the_five_nearest_count():
    similarities = np.full((7, 7), 0.5)
    similarities[0, 6] = 0.4
    assert neighbours_scores(np.array([0, 1, 1, 1, 1, 1, 100.0]), similarities)[0] == pytest.approx(1)
