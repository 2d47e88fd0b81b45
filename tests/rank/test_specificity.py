import numpy as np
import pytest

from ontolens.rank import specificity


@pytest.mark.parametrize(
    ("variables", "conditions", "expected"), [(1, 1, 2 / 3), (2, 4, 5 / 6), (3, 1, 0), (4, 1, 0), (0, 2, 1), (0, 0, 0)]
)
def test_spec1(variables, conditions, expected):
    assert specificity.of_query(variables, conditions) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("selected", "available", "expected"),
    [(9, 99, 1 / 2), (9, 999, 2 / 3), (0, 99, 1), (99, 99, 0), (200, 99, 0), (0, 0, 1)],
)
def test_spec2_and_spec3(selected, available, expected):
    assert specificity.of_selection(selected, available) == pytest.approx(expected)


def test_the_mean_is_geometric():
    assert specificity.combined(1, 0.5, 0.25) == pytest.approx(0.5)
    assert specificity.combined(1, 0, 1) == 0


@pytest.mark.parametrize(("sim", "expected"), [([8, 8, 4], 1 + 1 / 16), ([3], 0), ([], 0)])
def test_rivals_of_the_best_match(sim, expected):
    assert specificity.rivals(np.array(sim, dtype=float)) == pytest.approx(expected)
