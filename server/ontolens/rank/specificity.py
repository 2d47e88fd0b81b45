"""How specific a search is, from 0 (vague) to 1 (exact). Castells et al. (2005), section 4.1."""

import math

import numpy as np

from ontolens.rank.arrays import Floats
from ontolens.rank.vectors import scaled

VAGUE, SPECIFIC = 0.45, 0.75
"""A search is called vague below the first, and specific from the second on."""


def of_query(variables: int, conditions: int) -> float:
    """spec1 = 1 - variables / (3 * conditions). A query without a condition asks for anything."""
    return _clamped(1 - variables / (3 * conditions)) if conditions else 0.0


def of_selection(selected: float, available: int) -> float:
    """1 - log(1 + selected) / log(1 + available): spec2 over concepts, spec3 over documents."""
    return _clamped(1 - math.log1p(selected) / math.log1p(available)) if available else 1.0


def combined(*parts: float) -> float:
    """The geometric mean."""
    return math.pow(math.prod(parts), 1 / len(parts))


def rivals(sim: Floats) -> float:
    """How many results compete with the best: its equal counts 1, one with half its score 1/16."""
    squares = np.square(scaled(sim))
    return max(float(np.square(squares, out=squares).sum()) - 1, 0.0)


def of_words(rivals: float, terms: int) -> float:
    """1 / (1 + rivals / (3 * terms²)). Not in the paper, which has no queries in words.

    A clear best match is specific however many documents share a word with the query, and so is a long query.
    """
    return 1 / (1 + rivals / (3 * max(terms, 1) ** 2))


def _clamped(value: float) -> float:
    return min(max(value, 0.0), 1.0)
