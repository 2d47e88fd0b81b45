import numpy as np

from ontolens.rank.intention import base_scores, propagated_scores


def test_linked_matches_strengthen_each_other():
    base = base_scores(np.array([1, 1, 1, 0]), np.array([1, 2, 4, 0]))
    assert base.tolist() == [1, 0.5, 0.25, 0]
    links = np.array([[0, 1, 0, 0], [1, 0, 0, 0], [0, 0, 0, 1], [0, 0, 1, 0]])
    assert propagated_scores(base, links).tolist() == [0.5, 0.5, 0, 0]
