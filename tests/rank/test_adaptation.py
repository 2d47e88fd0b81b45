import numpy as np
import pytest
from scipy import sparse

from ontolens.rank.adaptation import adapted_cosines, propagation, wu_palmer


def test_wu_palmer_of_siblings_below_a_child_of_the_root():
    assert wu_palmer(np.array([2.0]), np.ones(1), np.ones(1)) == pytest.approx([2 / 3])


def test_propagation():
    similarities = np.array([0.5, 0.6, 0.65, 0.8, 1])
    assert propagation(similarities, 0.8, 0.6) == pytest.approx([0, 0, 0.25, 1, 1])
    assert propagation(similarities, 0.8, 0.8).tolist() == [0, 0, 0, 1, 1]


def test_a_document_keeps_its_best_concept_of_a_dimension_and_those_outside():
    """d = (0, 1, 0.4, 0.4) and p = (1, 0.3, 0.5, 0) give d' = (0.3, 0, 0, 0.4)."""
    dimension = (np.arange(3), np.array([1, 0.3, 0.5]))
    cosines = adapted_cosines(sparse.csc_array([[0, 1, 0.4]]), np.sqrt([1.32]), [dimension], np.ones(1), np.zeros(0))
    assert cosines == pytest.approx([0.6])


def test_it_agrees_with_adapting_each_document():
    random = np.random.default_rng(2)
    documents = random.random((30, 9)) * (random.random((30, 9)) < 0.6)
    importance = {0: {0: 1, 1: 0.5, 2: 0.7}, 1: {1: 1, 2: 0.2, 3: 0.9, 5: 0.4}}
    query = np.array([1, 0.5, 0, 0, 0.3, 0.8, 0, 0, 0])
    expected = []
    for document in documents:
        adapted = document.copy()
        adapted[[2, 3]] = 0
        for central, weights in importance.items():
            adapted[central] = max(document[x] * weight for x, weight in weights.items())
        expected.append(adapted @ query / np.linalg.norm(adapted) / np.linalg.norm(query))
    dimensions = [(np.array(list(p)), np.array(list(p.values()))) for p in importance.values()]
    norms = np.linalg.norm(documents, axis=1)
    cosines = adapted_cosines(sparse.csc_array(documents[:, :6]), norms, dimensions, query[:2], query[4:6])
    assert cosines == pytest.approx(expected)
