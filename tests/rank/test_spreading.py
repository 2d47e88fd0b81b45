import numpy as np
import pytest

from ontolens.rank.spreading import activation, shares


def test_shares_sum_to_one():
    assert shares(np.array([3.0, 1.0])).tolist() == [0.75, 0.25]
    assert shares(np.zeros(2)).tolist() == [0, 0]


def test_two_linked_concepts():
    """a = 1 + b / 2 and b = a / 2."""
    assert activation(np.array([1.0, 0]), np.flip, 0.5, 1e-9) == pytest.approx([4 / 3, 2 / 3])


@pytest.mark.parametrize("decay", [0.1, 0.5, 1])
def test_iteration_agrees_with_the_exact_solution(decay):
    random = np.random.default_rng(1)
    weights, given = np.array([shares(row) for row in random.random((20, 20))]), shares(random.random(20))
    exact = np.linalg.solve(np.eye(20) - (1 - decay) * weights.T, given)
    assert activation(given, lambda wave: weights.T @ wave, decay) == pytest.approx(exact, rel=2e-3)
