"""The tags that users gave documents, as evidence for a query and for a user."""

from collections import Counter, defaultdict
from collections.abc import Mapping

import numpy as np

from ontolens.content.state import State
from ontolens.rank import vectors
from ontolens.rank.arrays import Floats, Integers, joined
from ontolens.users.community import Community

_PARTIAL_EXPONENT = 6
_KINDRED_RANGE = 4


def taggings(terms: Mapping[str, float], community: Community) -> Floats:
    """For each row, how many users gave it a tag with the terms. "indie rock" is a trace of a tagging for "rock"."""
    names, matrix = community.tag_names, community.tags
    shared = Counter(tag for term in terms for tag in names.by_term.get(term, ()) if tag < matrix.shape[1])
    tags = sorted(shared, key=names.terms.__getitem__)
    overlaps = np.array([shared[tag] / len({*terms, *names.terms[tag]}) for tag in tags])
    counts: Floats = matrix[:, tags] @ overlaps**_PARTIAL_EXPONENT
    return counts


def tagged_alike(rows: Integers, weights: Floats, community: Community) -> Floats:
    """For each row, how much its tags are like those of the weighted rows."""
    likeness: Floats = np.maximum(community.tag_vectors @ (weights @ community.tag_vectors[rows]), 0)
    return likeness


def kindred_taggings(tagged: Floats, community: Community) -> Floats:
    """For each row, its taggings with the tags that keep company with the query's."""
    kindred = community.tags.sqrt() @ (np.sqrt(tagged) @ community.tag_vectors)
    return np.log1p(_KINDRED_RANGE * vectors.scaled(kindred))


def tag_affinity(own: Mapping[str, float], rows: Integers, community: Community, state: State) -> Floats:
    """The cosine between a user's tags and each document's: those that users gave it and those that it came with."""
    if not own:
        return np.zeros(len(rows))
    names, matrix = community.tag_names, community.tags
    weights: dict[tuple[str, ...], float] = defaultdict(float)
    for tag, weight in own.items():
        weights[names.terms_of(tag)] += weight
    vector = np.zeros(matrix.shape[1] + 1)
    for terms, weight in weights.items():
        vector[min(names.by_terms.get(terms, -1), matrix.shape[1])] = weight

    given = [part.segment.tags for part in state.rows.parts]
    products = matrix @ vector[:-1] + joined(
        (
            table.matrix @ np.array([weights.get(names.terms_of(tag), 0) for tag in table.names], float)
            for table in given
        ),
        float,
    )
    size = state.rows.size
    squares = np.bincount(matrix.indices, matrix.data**2, size) + joined(
        (np.bincount(table.matrix.indices, minlength=table.matrix.shape[0]) for table in given), float
    )
    return vectors.cosine(products[rows], np.sqrt(squares[rows]), float(np.linalg.norm(list(weights.values()))))
