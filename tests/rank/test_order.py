import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from ontolens.rank.order import top

FEW_VALUES = st.sampled_from([0, 0.25, 0.5, 1.0])


@given(st.lists(st.tuples(FEW_VALUES, FEW_VALUES), max_size=40), st.integers(0, 45), st.randoms())
def test_top_is_the_start_of_a_full_sort(pairs, count, random):
    keys = random.sample(range(1000), len(pairs))
    scores, sim = np.array(pairs, dtype=float).reshape(-1, 2).T
    expected = sorted(range(len(pairs)), key=lambda i: (*pairs[i], keys[i]), reverse=True)[:count]
    assert top(scores, sim, np.array(keys, dtype=np.int64), count).tolist() == expected
