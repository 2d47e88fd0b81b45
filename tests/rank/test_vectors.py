from math import log, sqrt

import numpy as np
import pytest

from ontolens.rank import vectors


def test_document_weight():
    # Of 8 documents, 2, 4 and all 8 have the concepts that this one mentions 4, 2 and 1 times.
    weights = vectors.relative_frequency(np.array([4.0, 2, 1])) * vectors.rarity(np.array([2, 4, 8]), 8)
    assert weights == pytest.approx([log(4), 0.5 * log(2), 0])


@pytest.mark.filterwarnings("error")
def test_refined_query_weight_is_zero_for_a_concept_of_no_document():
    weights = vectors.refined_query_weights(np.array([4.0, 1, 2]), vectors.rarity(np.array([2, 4, 0]), 8))
    assert weights == pytest.approx([log(4), 0.625 * log(2), 0])
    assert vectors.rarity(np.array([0]), 0).tolist() == [0]


@pytest.mark.filterwarnings("error")
def test_cosine_is_zero_where_a_norm_is():
    # (3, 4) and (0, 0) against (1, 1), then against (0, 0).
    assert vectors.cosine(np.array([7.0, 0]), np.array([5.0, 0]), sqrt(2)) == pytest.approx([0.989949, 0])
    assert vectors.cosine(np.zeros(2), np.array([5.0, 0]), 0).tolist() == [0, 0]


@pytest.mark.parametrize(("scores", "expected"), [([0.2, 0.1], [1, 0.5]), ([0, 0], [0, 0]), ([], [])])
def test_scaling(scores, expected):
    assert vectors.scaled(np.array(scores, dtype=float)).tolist() == expected


@pytest.mark.parametrize(("lambda_", "expected"), [(0, [1, 0.4]), (0.25, [0.8, 0.55]), (1, [0.2, 1])])
def test_mix(lambda_, expected):
    assert vectors.mix(np.array([1, 0.4]), np.array([0.2, 1]), lambda_) == pytest.approx(expected)
