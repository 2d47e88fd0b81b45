"""The annotation matrix over all segments. Callers name concepts by IRI; columns stay in here."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ontolens.annotate.annotator import CONFIDENCE_STEPS
from ontolens.index.rows import Rows, joined
from ontolens.index.segment import Part
from ontolens.rank import bm25, prominence, vectors
from ontolens.rank.arrays import Flags, Floats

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

    @cached_property
    def annotated(self) -> dict[str, int]:
        """n_x for each concept that annotates a live document."""
        counts: Counter[str] = Counter()
        for part in self._rows.parts:
            counts.update(_annotated(part))
        return dict(counts)

    def rarities(self, concepts: Sequence[str]) -> Floats:
        count = self.annotated.get
        return vectors.rarity(np.array([count(concept, 0) for concept in concepts]), self._rows.documents)

    def cosines(self, vector: Vector) -> Floats:
        """cos(d, vector) for each row, and 0 for removed ones."""
        concepts = sorted(vector)
        weights = np.array([vector[concept] for concept in concepts]) * self.rarities(concepts)
        products = self._products([part.segment.concepts.block(concepts) for part in self._rows.parts], weights)
        return vectors.cosine(products, self.norms, norm(vector))

    def prominence(self, concepts: Vector) -> Floats:
        """For each row, the saturation of its mentions of all the concepts, the typical ones counting most."""
        ordered, penalties = sorted(concepts), self._penalties
        documents_about, blocks = np.zeros(len(ordered)), []
        for start, part in zip(self._rows.starts, self._rows.parts, strict=True):
            present, block = part.segment.prominence.block(ordered)
            about = (
                prominence.aboutness(bm25.saturation(block.data, penalties[start + block.indices]))
                * part.live[block.indices]
            )
            documents_about[present] += np.add.reduceat(about, block.indptr[:-1])
            blocks.append((present, block))
        weights = prominence.typicality(documents_about) * vectors.scaled(np.array([concepts[iri] for iri in ordered]))
        return bm25.saturation(self._products(blocks, weights), penalties)

    def vector(self, row: int) -> dict[str, float]:
        """d, the document's weights."""
        number, local = self._rows.locate(row)
        segment = self._rows.parts[number].segment
        matrix, names = segment.concept_rows, segment.concepts.names
        span = slice(matrix.indptr[local], matrix.indptr[local + 1])
        columns = matrix.indices[span]
        weights = matrix.data[span] * self._column_rarities[number][columns]
        return {names[column]: weight for column, weight in zip(columns.tolist(), weights.tolist(), strict=True)}

    def spans(self, row: int) -> list[Span]:
        """The document's mentions. Offsets run through its title and on through its text."""
        number, local = self._rows.locate(row)
        segment = self._rows.parts[number].segment
        return [
            Span(start, end, segment.concepts.names[column], steps / CONFIDENCE_STEPS)
            for start, end, column, steps in segment.mentions[local].tolist()
        ]

    @cached_property
    def norms(self) -> Floats:
        """|d| for each row."""
        squares = (
            part.segment.concept_rows.power(2, dtype=float) @ rarities**2
            for part, rarities in zip(self._rows.parts, self._column_rarities, strict=True)
        )
        return joined(map(np.sqrt, squares), float)

    def _products(self, blocks: list[tuple[Flags, Any]], weights: Floats) -> Floats:
        return np.where(self._rows.live, joined((block @ weights[present] for present, block in blocks), float), 0)

    @cached_property
    def _penalties(self) -> Floats:
        return bm25.length_penalty(self._rows.lengths, self._rows.mean_length, prominence.K1, prominence.B)

    @cached_property
    def _column_rarities(self) -> list[Floats]:
        return [self.rarities(part.segment.concepts.names) for part in self._rows.parts]


def _annotated(part: Part) -> dict[str, int]:
    table = part.segment.concepts
    counts = np.diff(table.matrix.indptr)
    if part.removed:
        counts = counts - np.bincount(part.segment.concept_rows[part.removed].indices, minlength=len(counts))
    return {concept: count for concept, count in zip(table.names, counts.tolist(), strict=True) if count}
