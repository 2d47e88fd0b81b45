"""Scores for lists of which only the order counts, or whose scores are on a foreign scale."""

import numpy as np

from ontolens.rank.arrays import Floats, Integers
from ontolens.rank.vectors import scaled


def votes(ranked: Integers, size: int) -> Floats:
    """For each of `size` documents, 1 / its rank in a list, or 0 if it is not there."""
    values = np.zeros(size)
    values[ranked] = 1 / np.arange(1, len(ranked) + 1)
    return values


def by_rank(count: int) -> Floats:
    """1 for the first of n, and 1/n less for each next."""
    return np.arange(count, 0, -1) / max(count, 1)


def by_score(scores: Floats) -> Floats:
    """Divided by the best, after negative ones were raised to start from 0."""
    halves = scores / 2  # so that no difference overflows
    return scaled(halves - halves.min(initial=0))
