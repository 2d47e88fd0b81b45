"""What a concept's place in the graph says about its meaning.

Everything here depends on a small neighbourhood alone, with counts in whole steps and hubs left out, so
that an edit of the graph changes the annotations of few documents.
"""

from typing import Any

import numpy as np
from scipy import sparse

from ontolens.embedding import unit
from ontolens.kb.network import Network
from ontolens.rank.arrays import Floats, Integers

_HUB_LINKS = 64
_HUB_LANDMARKS = 12


def link_steps(network: Network) -> Floats:
    """floor(log2(1 + links)) for each concept."""
    links = sum(np.diff(matrix.indptr) for matrix in _links(network))
    steps: Floats = np.floor(np.log2(1 + links)).astype(np.float32)
    return steps


def surroundings(network: Network, concepts: Integers, labels: Floats) -> Floats:
    """For each sense, given its concept and its label's vector: the sum of its synonyms and its kin."""
    parents, children, related = _links(network)
    senses = np.arange(len(concepts))
    by_concept = sparse.csr_array((np.ones(len(senses), np.float32), (concepts, senses)), (len(network), len(senses)))
    synonyms = by_concept @ labels
    meanings = unit(synonyms)

    above = unit(parents @ meanings)
    below = unit(_without_hubs(children, _HUB_LINKS) @ meanings)
    kin = above + 0.7 * unit(parents @ above) + below + unit(_without_hubs(related, _HUB_LINKS) @ meanings)
    kin += 0.5 * unit(parents @ below)  # siblings
    vectors: Floats = unit(synonyms[concepts] - labels) + kin[concepts]
    return vectors


def landmarks(network: Network) -> Any:
    """Two concepts are akin by the product of their rows: when linked, or through a neighbour that has few others."""
    parents, _, related = _links(network)
    near = (parents + _without_hubs(related, _HUB_LANDMARKS)).sign()
    tellingness = sparse.diags_array(1 / np.sqrt(np.maximum(link_steps(network), 1)))
    rows = (near @ tellingness + sparse.eye_array(len(network))).astype(np.float32).tocsr()
    rows.sort_indices()
    return rows


def _links(network: Network) -> tuple[Any, Any, Any]:
    """Parents, children and related concepts, with those that are the same sharing theirs."""
    parents, related = ((network.same @ links @ network.same).sign() for links in (network.parents, network.related))
    matrices = parents.tocsr(), parents.T.tocsr(), related.tocsr()
    for matrix in matrices:
        matrix.sort_indices()
    return matrices


def _without_hubs(links: Any, most: int) -> Any:
    few = sparse.diags_array((np.diff(links.indptr) <= most).astype(np.float32)) @ links
    few.sort_indices()
    return few
