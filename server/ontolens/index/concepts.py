"""The annotation matrix over all segments. Callers name concepts by IRI; columns stay in here."""

import math
from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ontolens.annotate.annotator import CONFIDENCE_STEPS
from ontolens.index.rows import Rows, joined
from ontolens.index.tables import Block
from ontolens.rank import bm25, prominence, vectors
from ontolens.rank.arrays import Flags, Floats, Integers
from ontolens.recent import Recent

_REMEMBERED_PROFILES = 100
"""A count and not a size, or a larger corpus would push active users out and slow down more than it grew."""

Vector = Mapping[str, float]
"""Weights by concept IRI."""


class Span(NamedTuple):
    start: int
    end: int
    concept: str
    confidence: float


def norm(vector: Vector) -> float:
    return math.hypot(*vector.values())


class ConceptIndex:
    def __init__(self, rows: Rows) -> None:
        self._rows = rows
        self._products_by_name: Recent[Floats] = Recent(_REMEMBERED_PROFILES)

    @cached_property
    def annotated(self) -> dict[str, int]:
        """n_x for each concept that annotates a live document."""
        names = list(chain.from_iterable(part.segment.concepts.names for part in self._rows.parts))
        places, counts, _ = self._census
        return dict(zip(map(names.__getitem__, places[counts > 0].tolist()), counts[counts > 0].tolist(), strict=True))

    def rarities(self, concepts: Sequence[str]) -> Floats:
        count = self.annotated.get
        return vectors.rarity(np.array([count(concept, 0) for concept in concepts]), self._rows.documents)

    def cosines(self, vector: Vector) -> Floats:
        """cos(d, vector) for each row, and 0 for removed ones."""
        return vectors.cosine(self.products(vector), self.norms, norm(vector))

    def products(self, vector: Vector, remembered_as: Hashable = None) -> Floats:
        """d·vector for each row. A profile's takes in a good part of the matrix, so it is worth remembering."""
        if remembered_as is not None and (known := self._products_by_name.get(remembered_as)) is not None:
            return known
        concepts = sorted(filter(self.annotated.__contains__, vector))
        weights = np.array([vector[concept] for concept in concepts]) * self.rarities(concepts)
        products = self._products([part.segment.concepts.block(concepts) for part in self._rows.parts], weights)
        return products if remembered_as is None else self._products_by_name.put(remembered_as, products)

    def prominence(self, concepts: Vector) -> Floats:
        """For each row, the saturation of its mentions of all the concepts, the typical ones counting most."""
        ordered, penalties = sorted(filter(self.annotated.__contains__, concepts)), self._penalties
        documents_about, blocks = np.zeros(len(ordered)), []
        for start, part in zip(self._rows.starts, self._rows.parts, strict=True):
            block = part.segment.prominence.block(ordered)
            about = prominence.aboutness(bm25.saturation(block.values, penalties[start:][block.rows]))
            live_about = about * part.live[block.rows] if part.removed else about
            documents_about[block.present] += np.add.reduceat(live_about, block.bounds[:-1])
            blocks.append(block)
        weights = prominence.typicality(documents_about) * vectors.scaled(np.array([concepts[iri] for iri in ordered]))
        return bm25.saturation(self._products(blocks, weights), penalties)

    def vector(self, row: int) -> dict[str, float]:
        """d, the document's weights."""
        names, columns, weights = self._row(row)
        return {names[column]: weight for column, weight in zip(columns.tolist(), weights.tolist(), strict=True)}

    def weightiest(self, row: int, count: int, first: Flags | None = None) -> list[tuple[str, float]]:
        """The head of d. `first` marks the columns, of the row's segment, that go before all others."""
        names, columns, weights = self._row(row)
        head = np.lexsort((-weights,) if first is None else (-weights, ~first[columns]))[:count]
        return list(zip(map(names.__getitem__, columns[head].tolist()), weights[head].tolist(), strict=True))

    def _row(self, row: int) -> tuple[list[str], Integers, Floats]:
        number, local = self._rows.locate(row)
        segment = self._rows.parts[number].segment
        matrix = segment.concept_rows
        span = slice(matrix.indptr[local], matrix.indptr[local + 1])
        columns = matrix.indices[span]
        return segment.concepts.names, columns, matrix.data[span] * self.column_rarities[number][columns]

    def spans(self, row: int, among: Flags | None = None) -> list[Span]:
        """The document's mentions, or those of the marked columns. Offsets run through the title, then the text."""
        number, local = self._rows.locate(row)
        segment = self._rows.parts[number].segment
        mentions = segment.mentions[local]
        return [
            Span(start, end, segment.concepts.names[column], steps / CONFIDENCE_STEPS)
            for start, end, column, steps in (mentions if among is None else mentions[among[mentions[:, 2]]]).tolist()
        ]

    @cached_property
    def norms(self) -> Floats:
        """|d| for each row."""
        norms = []
        for part, rarities in zip(self._rows.parts, self.column_rarities, strict=True):
            rows = part.segment.concept_rows
            squares = sparse.csr_array((np.square(rows.data), rows.indices, rows.indptr), shape=rows.shape)
            norms.append(np.sqrt(squares @ np.square(rarities, dtype=np.float32), dtype=float))
        return joined(norms, float)

    def _products(self, blocks: list[Block], weights: Floats) -> Floats:
        products = np.zeros(self._rows.size)
        for start, block in zip(self._rows.starts, blocks, strict=True):
            np.add.at(
                products[start:], block.rows, np.repeat(weights[block.present], np.diff(block.bounds)) * block.values
            )
        products[self._rows.removed] = 0
        return products

    @cached_property
    def _penalties(self) -> Floats:
        return bm25.length_penalty(self._rows.lengths, self._rows.mean_length, prominence.K1, prominence.B)

    @cached_property
    def column_rarities(self) -> list[Floats]:
        """For each part."""
        _, counts, numbers = self._census
        ends = np.cumsum([len(part.concept_counts) for part in self._rows.parts], dtype=np.intp)
        return np.split(vectors.rarity(counts, self._rows.documents)[numbers], ends)[:-1]

    @cached_property
    def _census(self) -> tuple[Integers, Integers, Integers]:
        """Over all parts' columns: where each distinct concept first stands, its n_x, and each column's concept."""
        keys = joined((part.segment.concept_keys for part in self._rows.parts), np.int64)
        _, places, numbers = np.unique(keys, return_index=True, return_inverse=True)
        counts = np.bincount(numbers, joined((part.concept_counts for part in self._rows.parts), float), len(places))
        return places, counts.astype(np.int64), numbers
