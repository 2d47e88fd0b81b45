"""The concept vector space of Castells et al. (2005), sections 2 and 3.2."""

import numpy as np

from ontolens.rank.arrays import Floats, Integers


def relative_frequency(frequencies: Floats, documents: Integers | None = None) -> Floats:
    """freq(x, d) / max_y freq(y, d): the first factor of document weights. `documents` says whose each one is."""
    owners = np.zeros(len(frequencies), int) if documents is None else documents
    most = np.zeros(owners.max(initial=0) + 1, frequencies.dtype)
    np.maximum.at(most, owners, frequencies)
    return frequencies / np.where(most > 0, most, 1)[owners]


def rarity(annotated: Integers, documents: int) -> Floats:
    """log(|D| / n_x): the second factor. A concept that annotates nothing weighs nothing."""
    return np.log(np.where(annotated > 0, documents / np.maximum(annotated, 1), 1.0))


def refined_query_weights(tuples: Floats, rarities: Floats) -> Floats:
    """(0.5 + 0.5 * tuples(x) / max_y tuples(y)) * log(|D| / n_x)."""
    return (0.5 + 0.5 * scaled(tuples)) * rarities


def cosine(dot_products: Floats, document_norms: Floats, vector_norm: float) -> Floats:
    """d·v / (|d| |v|), and 0 where either vector is zero."""
    return np.asarray(dot_products / np.maximum(document_norms * vector_norm, np.finfo(float).tiny))


def scaled(scores: Floats) -> Floats:
    """Scores divided by the best, so that scores of different origin can be mixed."""
    best = scores.max(initial=0)
    return scores if best in (0, 1) else scores / best


def mix(sim: Floats, prm: Floats, lambda_: float) -> Floats:
    """lambda * prm + (1 - lambda) * sim."""
    return lambda_ * prm + (1 - lambda_) * sim if lambda_ else sim
