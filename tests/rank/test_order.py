import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from ontolens.rank.order import heads, top

FEW_VALUES = st.sampled_from([0, 0.25, 0.5, 1.0])


@given(st.lists(st.tuples(FEW_VALUES, FEW_VALUES), max_size=40), st.integers(0, 45), st.randoms())
def test_top_is_the_start_of_a_full_sort(pairs, count, random):
    keys = random.sample(range(1000), len(pairs))
    scores, sim = np.array(pairs, dtype=float).reshape(-1, 2).T
    expected = sorted(range(len(pairs)), key=lambda i: (*pairs[i], keys[i]), reverse=True)[:count]
    assert top(scores, sim, np.array(keys, dtype=np.int64), count).tolist() == expected


@given(st.lists(st.lists(st.sampled_from([0, 1e-17, 0.5, 3, 1000.5]), max_size=8), max_size=5), st.integers(1, 4))
def test_heads_are_those_of_stable_sorts(lists, count):
    values, sizes = np.array([value for each in lists for value in each], float), np.array(list(map(len, lists)), int)
    places, ends = heads(values, sizes, count)
    starts = np.cumsum(sizes) - sizes
    expected = [
        start + np.argsort(-np.array(each), kind="stable")[:count] for start, each in zip(starts, lists, strict=True)
    ]
    assert [part.tolist() for part in np.split(places, ends)[:-1]] == [part.tolist() for part in expected]
