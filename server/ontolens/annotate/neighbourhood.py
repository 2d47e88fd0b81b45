"""What a concept's place in the graph says about its meaning.

Everything here depends on a small neighbourhood alone, with counts in whole steps and hubs left out, so
that an edit of the graph changes the annotations of few documents.
"""

from typing import Any

import numpy as np
from scipy import sparse

from ontolens.embedding import unit
from ontolens.kb.network import Network
from ontolens.rank.arrays import Flags, Floats, Integers

_HUB_LINKS = 64
_HUB_LANDMARKS = 12


class Neighbourhoods:
    """Concepts that are the same share their links."""

    def __init__(self, network: Network) -> None:
        same = network.same
        parents, related = (_ordered((same @ links @ same).sign()) for links in (network.parents, network.related))
        children = _ordered(parents.T)
        counts = sum(np.diff(links.indptr) for links in (parents, children, related))
        self.link_steps: Floats = np.floor(np.log2(1 + counts)).astype(np.float32)
        self._parents = parents
        self._children = _without_hubs(children, _HUB_LINKS)
        self._related = _without_hubs(related, _HUB_LINKS)

    def landmarks(self) -> Any:
        """Two concepts are akin by the product of their rows: when linked, or through a neighbour with few others."""
        near = (self._parents + _without_hubs(self._related, _HUB_LANDMARKS)).sign()
        tellingness = sparse.diags_array(1 / np.sqrt(np.maximum(self.link_steps, 1)))
        return _ordered((near @ tellingness + sparse.eye_array(near.shape[0])).astype(np.float32))

    def influenced_by(self, concepts: Flags) -> Flags:
        """The concepts whose surroundings take in any of these."""
        near = concepts | (self._all_links() @ concepts > 0)
        influenced: Flags = near | (self._parents @ near > 0)
        return influenced

    def needed_for(self, concepts: Flags) -> Flags:
        """The concepts that the surroundings of these take in."""
        near = concepts | (self._parents.T @ concepts > 0)
        needed: Flags = near | (self._all_links().T @ near > 0)
        return needed

    def surroundings(self, concepts: Integers, labels: Floats) -> Floats:
        """For each sense, given its concept and its label's vector: the sum of its synonyms and its kin.

        It is right for the senses all of whose `needed_for` concepts are among those given.
        """
        present, positions = np.unique(concepts, return_inverse=True)
        parents, children, related = (
            _ordered(links[present][:, present]) for links in (self._parents, self._children, self._related)
        )
        senses = np.arange(len(concepts))
        by_concept = sparse.csr_array(
            (np.ones(len(senses), np.float32), (positions, senses)), (len(present), len(senses))
        )
        synonyms = by_concept @ labels
        meanings = unit(synonyms)

        above, below = unit(parents @ meanings), unit(children @ meanings)
        grandparents, siblings = unit(parents @ above), unit(parents @ below)
        kin = above + below + unit(related @ meanings) + 0.7 * grandparents + 0.5 * siblings
        return unit(unit(synonyms[positions] - labels) + kin[positions])

    def _all_links(self) -> Any:
        return self._parents + self._children + self._related


def _without_hubs(links: Any, most: int) -> Any:
    return _ordered(sparse.diags_array((np.diff(links.indptr) <= most).astype(np.float32)) @ links)


def _ordered(matrix: Any) -> Any:
    """Sums then run in the order of IRIs, and come out the same however the matrix was made."""
    rows = matrix.tocsr()
    rows.sort_indices()
    return rows
