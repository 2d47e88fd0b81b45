"""The scores of the user intention tree (Lee et al., as the survey of 2010 reports them)."""

from typing import Any

import numpy as np

from ontolens.rank.arrays import Floats


def base_scores(matching_words: Floats, label_words: Floats) -> Floats:
    """BCS: the share of the words in a concept's labels that the query has."""
    return matching_words / np.maximum(label_words, 1)


def propagated_scores(base: Floats, links: Any) -> Floats:
    """PBCS: BCS(i) * BCS(k), summed over the concepts k that i is linked to."""
    return np.asarray(base * (links @ base))
