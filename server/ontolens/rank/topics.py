"""Topics among the concepts of chosen documents. Castells et al. (2005), section 3.1."""

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import squareform

from ontolens.rank.arrays import Floats, Integers

_LEAST_RELATEDNESS = 0.3
_LARGE_SIZE = 4


def partition(relatedness: Floats) -> Integers:
    """Each concept's topic, numbered from 0, by average linkage."""
    if len(relatedness) < 2:
        return np.zeros(len(relatedness), np.intp)
    tree = linkage(squareform(np.maximum(1 - relatedness, 0), checks=False), "average")
    return np.asarray(fcluster(tree, 1 - _LEAST_RELATEDNESS, "distance") - 1)


def closeness(relatedness: Floats, topics: Integers) -> Floats:
    """Concepts by topics: 1 for a concept's own, and for another its mean relatedness to the members."""
    members = np.eye(topics.max() + 1)[topics]
    return np.asarray(np.maximum(members, np.einsum("xy,yt->xt", relatedness, members) / members.sum(axis=0)))


def large(sizes: Floats) -> Floats:
    """How true it is that a topic is large. Never 0, so that a history of one document still teaches something."""
    return np.minimum(sizes / _LARGE_SIZE, 1)


def least_bearing(bearings: Floats) -> Floats:
    """K(t) from R(d, t), documents by topics. A topic's documents bear on it at least half as much as its best."""
    return np.asarray(np.where(bearings >= bearings.max(axis=0) / 2, bearings, 1).min(axis=0))


def interests(evidence: Floats, degrees: Floats, relatedness: Floats) -> Floats:
    """u[x] = sum_t membership(x, t) * large(size of t) * K(t), where membership is evidence[x] * closeness(x, t).

    `degrees` are the documents as fuzzy sets, documents by concepts. A topic's size is its number of annotations.
    `relatedness` covers the first concepts only, and each of the others is a topic by itself.
    """
    clustered, topics = len(relatedness), partition(relatedness)
    sizes = np.count_nonzero(degrees, axis=0).astype(float)
    order = np.argsort(topics)
    bearings = np.maximum.reduceat(degrees[:, order], np.unique(topics[order], return_index=True)[1], axis=1)
    worth = large(np.bincount(topics, sizes[:clustered]).astype(float)) * least_bearing(bearings)
    alone = large(sizes[clustered:]) * least_bearing(degrees[:, clustered:])
    return np.asarray(evidence * np.concatenate([closeness(relatedness, topics) @ worth, alone]))
