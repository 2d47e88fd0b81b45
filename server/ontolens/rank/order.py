"""The one order of results: by score, then by `sim`, then by a key that depends on the document's id alone."""

import numpy as np

from ontolens.rank.arrays import Floats, Integers

_SAMPLE_PER_RESULT = 32


def top(scores: Floats, sim: Floats, tie_keys: Integers, count: int) -> Integers:
    """The positions of the `count` best, best first, without sorting the rest."""
    kept = _best_unordered([scores, sim, tie_keys], count)
    return kept[np.lexsort((-tie_keys[kept], -sim[kept], -scores[kept]))]


def top_above_zero(scores: Floats, tie_keys: Integers, count: int) -> Integers:
    """The same by one score, without those that have none."""
    scored = np.flatnonzero(scores > 0)
    if len(scored) > len(scores) // 4:  # cheaper than gathering them
        return top(scores, scores, tie_keys, min(count, len(scored)))
    return scored[top(scores[scored], scores[scored], tie_keys[scored], count)]


def _best_unordered(criteria: list[Floats | Integers], count: int) -> Integers:
    values, *tie_breakers = criteria
    if count >= len(values) or count == 0:
        return np.arange(min(count, len(values)))
    # The best of a sample are a floor for the best of all, and leave little to select from.
    sample = values[:: max(len(values) // (_SAMPLE_PER_RESULT * count), 1)]
    contenders = np.flatnonzero(values >= np.partition(sample, -count)[-count])
    cut = np.partition(values[contenders], -count)[-count]
    above, tied = contenders[values[contenders] > cut], contenders[values[contenders] == cut]
    room = count - len(above)
    if len(tied) > room and tie_breakers:
        tied = tied[_best_unordered([breaker[tied] for breaker in tie_breakers], room)]
    return np.concatenate((above, tied[:room]))
