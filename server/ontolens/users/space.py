"""The documents and the hierarchy of one state, over one numbering of concepts."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from ontolens.content.state import State
from ontolens.rank.arrays import Flags, Floats
from ontolens.rank.interest import strongest


class ConceptSpace:
    """Concepts have the network's numbers; after them come those that only documents name."""

    def __init__(self, state: State) -> None:
        self.state, self.network = state, state.knowledge.network

    @cached_property
    def iris(self) -> list[str]:
        return [*self.network.iris, *self._unlisted]

    def number(self, iri: str) -> int | None:
        return self.network.number.get(iri, self._unlisted.get(iri))

    def named(self, values: Floats, count: int) -> dict[str, float]:
        """The strongest, in order, scaled into (0, 1]."""
        best = strongest(values, count)
        scaled = values[best] / values[best].max(initial=0)
        return {self.iris[number]: value for number, value in zip(best.tolist(), scaled.tolist(), strict=True)}

    def below(self, iris: Iterable[str]) -> Flags:
        """The concepts, their aliases, and all that is under them."""
        flags = np.zeros(len(self.iris), bool)
        numbers = [number for number in map(self.number, iris) if number is not None]
        flags[numbers] = True
        flags[self.network.descendants(number for number in numbers if number < len(self.network))] = True
        return flags

    def vectors(self, rows: Sequence[int]) -> Any:
        """A unit vector for each of the rows, which are in ascending order."""
        wanted, blocks = np.array(rows, np.intp), [sparse.csr_array((0, len(self.iris)))]
        for start, part, (numbers, rarities) in zip(
            self.state.rows.starts, self.state.rows.parts, self._columns, strict=True
        ):
            own = wanted[(wanted >= start) & (wanted < start + len(part.segment))]
            if len(own):
                block = part.segment.concept_rows[own - start]
                lengths = np.repeat(np.maximum(self.state.concepts.norms[own], 1e-12), np.diff(block.indptr))
                cells = (block.data * rarities[block.indices] / lengths, numbers[block.indices], block.indptr)
                blocks.append(sparse.csr_array(cells, shape=(len(own), len(self.iris))))
        return sparse.vstack(blocks, format="csr")

    @cached_property
    def documents(self) -> Floats:
        """How many each concept annotates."""
        return np.array([self.state.concepts.annotated.get(iri, 0) for iri in self.iris], float)

    @cached_property
    def parents(self) -> Any:
        return self._widened(self.network.parents)

    @cached_property
    def related(self) -> Any:
        return self._widened(self.network.related.sign())

    @cached_property
    def same(self) -> Any:
        return self._widened(self.network.same).maximum(sparse.eye_array(len(self.iris), format="csr"))

    def _widened(self, links: Any) -> Any:
        wide = links.astype(float, copy=True)
        wide.resize((len(self.iris),) * 2)
        return wide

    @cached_property
    def _unlisted(self) -> dict[str, int]:
        named = {iri for part in self.state.rows.parts for iri in part.segment.concepts.names}
        unlisted = sorted(iri for iri in named if iri not in self.network.number)
        return {iri: number for number, iri in enumerate(unlisted, len(self.network))}

    @cached_property
    def _columns(self) -> list[tuple[Any, Floats]]:
        tables = (part.segment.concepts.names for part in self.state.rows.parts)
        return [
            (np.array([self.number(iri) for iri in names], np.int32), self.state.concepts.rarities(names))
            for names in tables
        ]
