"""BM25 in Lucene's form, whose term weights are never negative."""

import numpy as np

from ontolens.rank.arrays import Floats, Integers


def term_rarities(containing: Integers, documents: int) -> Floats:
    """log(1 + (|D| - n + 0.5) / (n + 0.5))."""
    return np.asarray(np.log(1 + (documents - containing + 0.5) / (containing + 0.5)))


def length_penalty(lengths: Floats, mean_length: float, k1: float, b: float) -> Floats:
    """k1 * (1 - b + b * length / mean length)."""
    return k1 * (1 - b + b * lengths / (mean_length or 1))


def saturation(frequencies: Floats, penalties: Floats) -> Floats:
    """tf / (tf + length penalty)."""
    return frequencies / (frequencies + penalties)
