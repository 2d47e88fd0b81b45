import numpy as np
import pytest

from ontolens.rank.cooccurrence import cooccurrences, strongest


def test_nearer_terms_weigh_more_within_the_window():
    # a b c d, window 2: a has b at 1 and c at 1/2; b has a and c at 1 and d at 1/2.
    matrix = cooccurrences(np.arange(4), 4, window=2).toarray()
    assert matrix[0] == pytest.approx([0, 2 / 3, 1 / 3, 0])
    assert matrix[1] == pytest.approx([0.4, 0, 0.4, 0.2])


def test_an_empty_text_has_no_pairs():
    assert cooccurrences(np.zeros(0, int), 1).nnz == 0


def test_the_strongest_are_cut_by_count_and_by_share():
    weights = {"a": 1, "b": 10, "c": 8, "d": 0.9}
    assert strongest(weights, 5, 0.1) == {"b": 1, "c": 0.8, "a": 0.1}
    assert strongest(weights, 1, 0.1) == {"b": 1}
