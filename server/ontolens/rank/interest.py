"""How interest fades, rises through a hierarchy, and turns to another topic."""

from typing import Any

import numpy as np

from ontolens.rank.arrays import Floats, Integers

_DAY = 86400
_OF_ALL_CHILDREN, _OF_STRONGEST_CHILD, _LEVELS = 0.25, 0.5, 3
_COMPARED, _RANKED = 10, 100


def decay(seconds: float, exponent: float) -> float:
    """(1 + days)^-b. In whole days, so that an event which is sent again a moment later changes nothing."""
    return float((1 + seconds // _DAY) ** -exponent)


def strongest(values: Floats, count: int) -> Integers:
    """The positions of the greatest values above 0, the greatest first, and of equal ones the earlier."""
    found = np.flatnonzero(values > 1e-12)
    if len(found) > count:
        found = found[values[found] >= np.partition(values[found], -count)[-count]]
    return found[np.argsort(-values[found], kind="stable")[:count]]


def risen(interests: Floats, parents: Any) -> Floats:
    """A parent gains a quarter of what its children have, but no more than half of what the strongest has."""
    total, level = interests.copy(), np.flatnonzero(interests > 0)
    gains = interests[level]
    for _ in range(_LEVELS):
        above = parents[level]
        passed = np.repeat(gains, np.diff(above.indptr))
        level, owners = np.unique(above.indices, return_inverse=True)
        most = np.zeros(len(level))
        np.maximum.at(most, owners, passed)
        gains = np.minimum(_OF_ALL_CHILDREN * np.bincount(owners, passed), _OF_STRONGEST_CHILD * most)
        total[level] += gains
    return total


def kendall(first: Floats, second: Floats) -> float:
    """Tau-b, and 0 where it is undefined. scipy's also works out a p-value, which takes far longer."""
    one, other = (np.sign(values[:, None] - values) for values in (first, second))
    return float((one * other).sum() / (np.sqrt(np.count_nonzero(one) * np.count_nonzero(other)) or 1))


def same_topic(first: Floats, second: Floats) -> bool:
    """Whether the two rank their strongest concepts alike.

    Concepts that neither has are ranked too: without them, agreeing on what matters at all would count for nothing.
    """
    tops = strongest(first, _COMPARED), strongest(second, _COMPARED)
    either, ranked = np.union1d(*tops), np.zeros((2, _RANKED))
    for row, values, top in zip(ranked, (first, second), tops, strict=True):
        row[np.searchsorted(either, top)] = values[top]
    return kendall(*ranked) > 0
