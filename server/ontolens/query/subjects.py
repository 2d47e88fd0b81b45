"""What documents are surely about: the annotations that filters, facets and suggestions count."""

from functools import cached_property
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from scipy import sparse

from ontolens.annotate.annotator import CONFIDENCE_STEPS
from ontolens.content.state import State
from ontolens.index.builder import GIVEN_MENTIONS
from ontolens.index.rows import Rows, joined
from ontolens.index.segment import Segment
from ontolens.kb.network import Network
from ontolens.rank.arrays import Flags, Floats, Integers
from ontolens.recent import Recent

SURE_CONFIDENCE = 0.5
_REMEMBERED_CONCEPTS = 512
_SAMPLED_ROWS = 250


class Subjects:
    """Concepts have the network's numbers; those that only documents name come after them."""

    def __init__(self, rows: Rows, network: Network) -> None:
        self._rows, self._network = rows, network
        unknown = {iri for part in rows.parts for iri in part.segment.concepts.names if iri not in network.number}
        self.iris = network.iris + sorted(unknown)
        self._unknown = {iri: number for number, iri in enumerate(sorted(unknown), len(network))}
        all_rows, all_numbers = [], []
        for start, part in zip(rows.starts, rows.parts, strict=True):
            local, columns = _sure_cells(part.segment)
            numbers = np.array(list(map(self.number_of, part.segment.concepts.names)), np.int32)
            all_rows.append(local[part.live[local]] + start)
            all_numbers.append(numbers[columns[part.live[local]]])
        cells = (joined(all_rows, np.int32), joined(all_numbers, np.int32))
        self._by_concept = sparse.csc_array((np.ones(len(cells[0]), bool), cells), shape=(rows.size, len(self.iris)))
        self.counts: Integers = np.diff(self._by_concept.indptr)
        """The documents that each concept itself annotates."""
        self._bits: Recent[Integers] = Recent(_REMEMBERED_CONCEPTS)

    def number_of(self, iri: str) -> int | None:
        return self._network.number.get(iri, self._unknown.get(iri))

    def rows_about(self, concept: int, itself: bool) -> Flags:
        return np.unpackbits(self.bits_about(concept, itself), count=self._rows.size).view(bool)

    def bits_about(self, concept: int, itself: bool) -> Any:
        """A bit for each row: whether it has something beneath the concept or, with `itself`, the concept."""
        bits = self._bits.get((concept, itself))
        if bits is None:
            concepts = _line(self._beneath, concept)
            if itself:
                concepts = np.append(concepts, self.aliases(concept))
            about = np.zeros(self._rows.size, dtype=bool)
            about[self._by_concept[:, concepts].indices] = True
            bits = self._bits.put((concept, itself), np.packbits(about))
        return bits

    def aliases(self, concept: int) -> Integers:
        return _line(self._network.same, concept) if concept < len(self._network) else np.array([concept])

    def shares(self, rows: Integers) -> tuple[Floats, Floats]:
        """By a sample of the rows, the share that has each concept, and the share that has something beneath it."""
        if len(rows) > _SAMPLED_ROWS:
            rows = rows[np.argpartition(self._rows.tie_keys[rows], _SAMPLED_ROWS)[:_SAMPLED_ROWS]]
        own, step = self._by_row[rows], np.float32(1 / max(len(rows), 1))
        having, beneath = (np.bincount(cells.indices, minlength=len(self.iris)) for cells in (own, own @ self._above))
        return having.astype(np.float32) * step, beneath.astype(np.float32) * step

    @cached_property
    def usual_shares(self) -> tuple[Floats, Floats]:
        return self.counts / max(self._rows.documents, 1), self.shares(np.flatnonzero(self._rows.live))[1]

    @cached_property
    def narrowness(self) -> Floats:
        """Near 0 for a concept with all others beneath it, and 1 for a leaf (Seco, Veale and Hayes 2004)."""
        return np.asarray(1 - np.log1p(np.diff(self._beneath.indptr)) / np.log(np.count_nonzero(self.counts) + 2))

    @cached_property
    def _by_row(self) -> Any:
        return self._by_concept.tocsr()

    @cached_property
    def _beneath(self) -> Any:
        return self._above.tocsc()

    @cached_property
    def _above(self) -> Any:
        """For each concept that annotates a document, all that is above it, without its aliases."""
        same = self._network.same.astype(bool)
        step = self._network.parents.astype(bool) @ same
        used = np.flatnonzero(self.counts[: len(self._network)])
        frontier = reached = same[used]
        while frontier.nnz:
            frontier = (frontier @ step) > reached
            reached = reached + frontier
        cells = (reached > same[used]).tocoo()
        return sparse.csr_array((cells.data, (used[cells.row], cells.col)), shape=(len(self.iris),) * 2)


def _line(matrix: Any, number: int) -> Integers:
    return np.asarray(matrix.indices[matrix.indptr[number] : matrix.indptr[number + 1]])


_SURE_CELLS: WeakKeyDictionary[Segment, tuple[Integers, Integers]] = WeakKeyDictionary()
_SUBJECTS: WeakKeyDictionary[State, Subjects] = WeakKeyDictionary()


def _sure_cells(segment: Segment) -> tuple[Integers, Integers]:
    """The rows and columns of the concepts that were given with a document, or have a confident mention in it."""
    if segment not in _SURE_CELLS:
        mentions, shape = segment.mentions, segment.concepts.matrix.shape
        cells = (np.repeat(np.arange(len(segment)), np.diff(mentions.bounds)), mentions.items[:, 2])
        confidences = mentions.items[:, 3] / CONFIDENCE_STEPS
        sure = sparse.csc_array((confidences >= SURE_CONFIDENCE, cells), shape=shape)
        counted = sparse.csc_array((confidences, cells), shape=shape)
        # A given concept shows by a prominence that follows from its weight, and not from its mentions.
        prominence = segment.prominence.matrix
        not_counted = abs(prominence - counted) > prominence * 1e-4
        not_weighted = abs(prominence - GIVEN_MENTIONS * segment.concepts.matrix) > prominence * 1e-5
        _SURE_CELLS[segment] = (sure + (not_counted > not_weighted)).nonzero()
    return _SURE_CELLS[segment]


def subjects_of(state: State) -> Subjects:
    return _SUBJECTS.get(state) or _SUBJECTS.setdefault(state, Subjects(state.rows, state.knowledge.network))
