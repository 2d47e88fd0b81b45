import numpy as np
import pytest
from scipy import sparse

from ontolens.rank.feedback import similarities


@pytest.mark.parametrize("density", [0, 0.02, 0.3])
def test_similarities_are_the_products_of_different_rows(density):
    vectors = sparse.random_array((12, 80), density=density, format="csr", rng=1)
    others = ~np.eye(12, dtype=bool)
    assert similarities(vectors)[others] == pytest.approx((vectors @ vectors.T).toarray()[others])
