"""What the index knows of whole texts: their titles, phrases, term vectors and embeddings."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from ontolens.annotate.words import Language, plain_words
from ontolens.digests import digests
from ontolens.embedding import unit
from ontolens.index.rows import Rows, joined
from ontolens.index.segment import FAR
from ontolens.rank import bm25
from ontolens.rank.arrays import Flags, Floats, Integers

_WORDS_PER_VECTOR = 400
_ROWS_PER_SCAN = 2_000


@dataclass(frozen=True)
class _Numbering:
    """All segments' terms, numbered in the order of their digests."""

    numbers: dict[str, Integers]
    """For each part's columns, and last for `FIELD_END`; -1 for that and for function words."""
    places: Integers
    """Where each term first stands among all parts' columns."""
    rarities: Floats


class TextIndex:
    def __init__(self, rows: Rows, language: Language) -> None:
        self._rows = rows
        self._stop_keys = digests(language.stop_words)

    def titled(self, text: str) -> Integers:
        """The rows whose title is the text, but for capitals, accents and punctuation."""
        words = plain_words(text)
        rows = np.flatnonzero(self._title_keys == digests([words])[0]) if words else np.zeros(0, np.intp)
        return rows[self._rows.live[rows]]

    def with_phrase(self, terms: Sequence[str], rows: Integers) -> Integers:
        """Of some rows that hold all the terms, those that hold them one after another."""
        found = []
        for start in range(0, len(rows), _ROWS_PER_SCAN):
            batch = rows[start : start + _ROWS_PER_SCAN]
            for part, positions, local in self._rows.by_part(batch):
                owners, stream = part.segment.streams.take(local)
                columns = part.segment.terms.columns_of(terms)
                places = np.flatnonzero(stream == columns[0])
                for step, column in enumerate(columns[1:], 1):  # no place runs off the end: FIELD_END stops it first
                    places = places[stream[places + step] == column]
                found.append(batch[positions[np.unique(owners[places])]])
        return joined(found, np.intp)

    def similarities(self, rows: Integers, vector: Floats) -> Floats:
        """The cosine of each row's embedding with a unit vector."""
        return np.asarray(np.einsum("ij,j->i", self.embeddings(rows, len(vector)), vector, dtype=np.float32), float)

    def embeddings(self, rows: Integers, dimensions: int) -> Floats:
        vectors = np.zeros((len(rows), dimensions), np.float32)
        for part, positions, local in self._rows.by_part(rows):
            vectors[positions] = part.segment.vectors[local]
        return unit(vectors)

    def term_vectors(self, rows: Integers) -> Any:
        """A unit row for each document: log(1 + frequency) * rarity, without function words.

        Of the documents' beginnings, which bounds the cost and says what they are about.
        """
        numbering, all_owners, all_numbers = self._numbering, [], []
        for part, positions, local in self._rows.by_part(rows):
            owners, stream = part.segment.streams.take(local, _WORDS_PER_VECTOR)
            numbers = numbering.numbers[part.name][stream]
            all_owners.append(positions[owners[numbers >= 0]])
            all_numbers.append(numbers[numbers >= 0])
        width = len(numbering.rarities)
        cells, counts = np.unique(
            joined(all_owners, np.int64) * width + joined(all_numbers, np.int64), return_counts=True
        )
        owners, columns = np.divmod(cells, max(width, 1))
        weights = np.log1p(counts) * numbering.rarities[columns]
        weights /= np.sqrt(np.bincount(owners, weights**2, len(rows)))[owners]
        bounds = np.searchsorted(owners, np.arange(len(rows) + 1))
        return sparse.csr_array((weights, columns, bounds), shape=(len(rows), width))

    def terms_of(self, columns: Integers) -> list[str]:
        """The terms that columns of `term_vectors` stand for."""
        parts, places = self._rows.parts, self._numbering.places[columns]
        starts = np.cumsum([0, *(len(part.segment.term_keys) for part in parts)])
        numbers = np.searchsorted(starts, places, side="right") - 1
        return [
            parts[n].segment.terms.names[c]
            for n, c in zip(numbers.tolist(), (places - starts[numbers]).tolist(), strict=True)
        ]

    def places_of(self, row: int, terms: Flags) -> Integers | None:
        """Rows of (field, offset, column) for the words with the marked terms; None if some lie too far to tell."""
        number, local = self._rows.locate(row)
        segment = self._rows.parts[number].segment
        stream = segment.streams[local]
        found = np.flatnonzero(terms[stream])
        offsets = segment.word_starts[local][found]
        if FAR in offsets:
            return None
        return np.array((found > stream.argmin(), offsets, stream[found])).T

    @cached_property
    def _numbering(self) -> "_Numbering":
        parts = self._rows.parts
        all_keys = joined((part.segment.term_keys for part in parts), np.int64)
        keys, places, numbers = np.unique(all_keys, return_index=True, return_inverse=True)
        counts = np.bincount(numbers, joined((part.term_counts for part in parts), float), len(keys))
        numbers[np.isin(all_keys, self._stop_keys)] = -1
        by_part = np.split(numbers, np.cumsum([len(part.segment.term_keys) for part in parts]))
        own = {part.name: np.append(part_numbers, -1) for part, part_numbers in zip(parts, by_part, strict=False)}
        return _Numbering(own, places, bm25.term_rarities(counts.astype(float), self._rows.documents))

    @cached_property
    def _title_keys(self) -> Integers:
        return joined((part.segment.title_keys for part in self._rows.parts), np.int64)
