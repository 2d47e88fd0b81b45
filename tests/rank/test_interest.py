import numpy as np
import pytest
from scipy import sparse, stats

from ontolens.rank import interest


def test_decay_goes_by_whole_days():
    assert [interest.decay(days * 86400, 0.5) for days in (0, 0.9, 3, 99)] == pytest.approx([1, 1, 0.5, 0.1])


@pytest.mark.parametrize(("children", "parent"), [([1, 0.6, 0], 0.4), ([1, 1, 1], 0.5)])
def test_worked_rise(children, parent):
    parents = sparse.csr_array((np.ones(4), ([0, 1, 2, 3], [3, 3, 3, 4])), shape=(5, 5))
    assert interest.risen(np.array([*children, 0, 0], float), parents) == pytest.approx([*children, parent, parent / 4])


def test_kendall_is_tau_b():
    first, second = np.random.default_rng(0).integers(0, 4, (2, 30)).astype(float)
    assert interest.kendall(first, second) == pytest.approx(stats.kendalltau(first, second).statistic)
    assert interest.kendall(first, np.zeros(30)) == 0
