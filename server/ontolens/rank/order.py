"""The one order of results: by score, then by `sim`, then by a key that depends on the document's id alone."""

import numpy as np

from ontolens.rank.arrays import Floats, Integers


def top(scores: Floats, sim: Floats, tie_keys: Integers, count: int) -> Integers:
    """The positions of the `count` best, best first, without sorting the rest."""
    kept = _best_unordered([scores, sim, tie_keys], count)
    return kept[np.lexsort((-tie_keys[kept], -sim[kept], -scores[kept]))]


def _best_unordered(criteria: list[Floats | Integers], count: int) -> Integers:
    values, *tie_breakers = criteria
    if count >= len(values) or count == 0:
        return np.arange(min(count, len(values)))
    cut = np.partition(values, -count)[-count]
    above, tied = np.flatnonzero(values > cut), np.flatnonzero(values == cut)
    room = count - len(above)
    if len(tied) > room and tie_breakers:
        tied = tied[_best_unordered([breaker[tied] for breaker in tie_breakers], room)]
    return np.concatenate((above, tied[:room]))
