"""The documents and the hierarchy of one state, over one numbering of concepts."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from scipy import sparse

from ontolens.content.state import State
from ontolens.index.segment import Segment
from ontolens.kb.network import Network
from ontolens.rank.arrays import Flags, Floats, Integers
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
        unlisted = sorted({iri for part in self.state.rows.parts for iri in _numbers(part.segment, self.network)[1]})
        return {iri: number for number, iri in enumerate(unlisted, len(self.network))}

    @cached_property
    def _columns(self) -> list[tuple[Any, Floats]]:
        columns = []
        for part, rarities in zip(self.state.rows.parts, self.state.concepts.column_rarities, strict=True):
            listed, unlisted = _numbers(part.segment, self.network)
            numbers = listed.copy()
            numbers[listed < 0] = [self._unlisted[iri] for iri in unlisted]
            columns.append((numbers, rarities))
        return columns


_numbered: WeakKeyDictionary[Network, WeakKeyDictionary[Segment, tuple[Integers, list[str]]]] = WeakKeyDictionary()


def _numbers(segment: Segment, network: Network) -> tuple[Integers, list[str]]:
    """Each column's number in the network or -1, and the IRIs of the latter. Most segments outlast many states."""
    known = _numbered.setdefault(network, WeakKeyDictionary())
    if segment not in known:
        iris = segment.concepts.names
        numbers = np.array([network.number.get(iri, -1) for iri in iris], np.int32)
        known[segment] = numbers, [iris[column] for column in np.flatnonzero(numbers < 0).tolist()]
    return known[segment]
