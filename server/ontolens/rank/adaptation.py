"""Query explanation and document adaptation. Ventresque et al., sections 3 and 4."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ontolens.rank.arrays import Floats, Integers
from ontolens.rank.vectors import cosine

_ROUNDING = 1e-12


def wu_palmer(depths: Floats, first_steps: Floats, second_steps: Floats) -> Floats:
    """2 * depth / (2 * depth + the steps up to a common ancestor from both concepts). A root has depth 1."""
    return 2 * depths / (2 * depths + first_steps + second_steps)


def propagation(similarities: Floats, l1: float, l2: float) -> Floats:
    """1 from l1 up, 0 up to l2, and (s - l2) / (l1 - l2) between."""
    if l1 == l2:
        return (similarities >= l1).astype(float)
    return np.clip((similarities - l2) / (l1 - l2), 0, 1)


def adapted_cosines(
    weights: Any, norms: Floats, dimensions: Sequence[tuple[Integers, Floats]], query: Floats, plain_query: Floats
) -> Floats:
    """cos(d', q), where d'[c] = max_x d[x] * p_c[x], the others within a dimension are 0 and the rest stay.

    `weights` holds d by column, for just the concepts within some dimension, and `norms` is the whole |d|.
    A dimension is its columns and their p_c; `query` has a weight for each dimension.
    `plain_query` has the weights of the last columns, which are concepts of the query that stand only for themselves.
    """
    first_plain = weights.shape[1] - len(plain_query)
    squares = norms**2 - weights[:, :first_plain].power(2).sum(axis=1)
    squares[squares < _ROUNDING * norms**2] = 0
    products = weights[:, first_plain:] @ plain_query
    for (columns, importance), query_weight in zip(dimensions, query, strict=True):
        block, adapted = weights[:, columns], np.zeros(len(norms))
        np.maximum.at(adapted, block.indices, block.data * np.repeat(importance, np.diff(block.indptr)))
        products += query_weight * adapted
        squares += adapted**2
    return cosine(products, np.sqrt(squares), float(np.linalg.norm(np.concatenate((query, plain_query)))))
