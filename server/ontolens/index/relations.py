"""How often two concepts are related: by the graph's links, and by annotating the same document."""

from collections.abc import Mapping
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from scipy import sparse

from ontolens.index.rows import Rows
from ontolens.kb.network import Network
from ontolens.rank import spreading
from ontolens.rank.arrays import Floats


class ConceptRelations:
    """W, which is never built: it multiplies through the annotations, whose square would be far larger.

    Concepts have the network's numbers; after them come those that only documents name.
    """

    def __init__(self, rows: Rows, network: Network) -> None:
        named = {iri for part in rows.parts for iri in part.segment.concepts.names}
        self.iris = [*network.iris, *sorted(named - network.number.keys())]
        self.number = {iri: number for number, iri in enumerate(self.iris)}
        size = len(self.iris)

        blocks = [sparse.csr_array((0, size))]
        for part in rows.parts:
            own = part.segment.concept_rows
            numbers = np.array([self.number[iri] for iri in part.segment.concepts.names], dtype=np.int32)
            live = np.repeat(part.live, np.diff(own.indptr)).astype(float)
            blocks.append(sparse.csr_array((live, numbers[own.indices], own.indptr), shape=(own.shape[0], size)))
        self.annotations: Any = sparse.vstack(blocks, format="csr")
        """1 where a live row has a concept."""
        self.annotations.eliminate_zeros()
        self.annotated = self.annotations.sum(axis=0)

        aliases = network.same - sparse.eye_array(len(network))
        self._links: Any = (network.parents + network.children + network.related + aliases).tocsr()
        self._links.resize((size, size))
        self._totals = np.maximum(self._frequencies(np.ones(size)), 1)

    def passed_on(self, activation: Floats) -> Floats:
        """W'O. Frequencies are the same either way round, so only the totals tell W' from W."""
        return self._frequencies(activation / self._totals)

    def row(self, concept: str) -> dict[str, float]:
        """w[concept, j], summing to 1 unless it is related to nothing."""
        return self.named(spreading.shares(self._frequencies(self.numbered({concept: 1}))))

    def numbered(self, vector: Mapping[str, float]) -> Floats:
        """Without the concepts that neither the graph nor a document knows."""
        values = np.zeros(len(self.iris))
        for iri, weight in vector.items():
            if iri in self.number:
                values[self.number[iri]] = weight
        return values

    def named(self, values: Floats) -> dict[str, float]:
        return {self.iris[number]: float(values[number]) for number in np.flatnonzero(values > 0).tolist()}

    def _frequencies(self, values: Floats) -> Floats:
        together = self.annotations.T @ (self.annotations @ values) - self.annotated * values
        return np.asarray(np.maximum(together, 0) + self._links @ values)


_relations: WeakKeyDictionary[Rows, ConceptRelations] = WeakKeyDictionary()


def relations_of(rows: Rows, network: Network) -> ConceptRelations:
    """Each state has rows of its own, so they stand for the network too."""
    if rows not in _relations:
        _relations[rows] = ConceptRelations(rows, network)
    return _relations[rows]
