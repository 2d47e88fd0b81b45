"""One numbering for the concepts of the graph and of the documents."""

from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from ontolens.index.rows import Rows
from ontolens.kb.network import Network
from ontolens.rank.arrays import Floats, Integers


class Numbering:
    """Concepts have the network's numbers; after them come those that only documents name."""

    def __init__(self, rows: Rows, named: list[str], network: Network) -> None:
        """`named` are the IRIs of the documents' concepts, by their numbers in the census."""
        self._rows, self._network = rows, network
        self.of_census: Integers = network.numbers_of(named)
        unlisted = sorted(np.flatnonzero(self.of_census < 0).tolist(), key=named.__getitem__)
        self.of_census[unlisted] = len(network) + np.arange(len(unlisted))
        self.iris = [*network.iris, *map(named.__getitem__, unlisted)]
        self._unlisted = {named[place]: number for number, place in enumerate(unlisted, len(network))}

    def __len__(self) -> int:
        return len(self.iris)

    def number(self, iri: str) -> int | None:
        return self._network.number.get(iri, self._unlisted.get(iri))

    @cached_property
    def documents(self) -> Floats:
        """How many each concept annotates."""
        return np.bincount(self.of_census, self._rows.concepts.counts, len(self)).astype(float)

    def renumbered(self, matrix: Any, numbers: Integers | None = None) -> Any:
        """From columns by the census of concepts, or by another whose concepts have these `numbers`."""
        indices = (self.of_census if numbers is None else numbers)[matrix.indices]
        return sparse.csr_array((matrix.data, indices, matrix.indptr), shape=(matrix.shape[0], len(self)))

    def widened(self, links: Any) -> Any:
        """A matrix of the network's, with room for all."""
        wide = sparse.csr_array(links, dtype=float, copy=True)
        wide.resize((len(self),) * 2)
        return wide
