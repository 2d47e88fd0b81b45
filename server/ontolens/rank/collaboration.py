"""Evidence from other users: nearest neighbours by the cosine of their choices (Breese et al. 1998)."""

import numpy as np

from ontolens.rank.arrays import Floats, Integers

LEAST_USERS = 2
"""A document that fewer chose gains nothing from it, so that no score gives one person's choice away."""
_NEIGHBOURS = 100
_AMPLIFICATION = 3


def squared_rarity(choosers: Integers, users: int) -> Floats:
    """log(1 + users / (1 + choosers)): to share a rare choice says more than to share a common one."""
    return np.log1p(users / (1 + choosers))


def votes(likeness: Floats) -> tuple[Integers, Floats]:
    """The users who are most alike, and the weight of each: the closest count far more."""
    nearest = np.argsort(-likeness, kind="stable")[:_NEIGHBOURS]
    nearest = nearest[likeness[nearest] > 0]
    return nearest, (likeness[nearest] / likeness.max(initial=0)) ** _AMPLIFICATION


def popularity(choosers: Integers) -> Floats:
    return np.sqrt(np.where(choosers >= LEAST_USERS, choosers, 0))
