"""What the best results say about the others."""

import numpy as np

from ontolens.rank.arrays import Floats

_NEIGHBOURS = 5


def neighbours_scores(scores: Floats, similarities: Floats) -> Floats:
    """For each document, the mean score of its nearest others, weighted by their squared similarity (Diaz 2005).

    Documents that are alike tend to be relevant together. One that is like no other keeps its own score.
    """
    weights = similarities**2
    np.fill_diagonal(weights, 0)
    if len(scores) > _NEIGHBOURS:
        weights *= weights >= np.partition(weights, -_NEIGHBOURS, axis=1)[:, [-_NEIGHBOURS]]
    totals, means = weights.sum(axis=1), scores.copy()
    np.divide((weights * scores).sum(axis=1), totals, out=means, where=totals > 0)
    return means
