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
from ontolens.index.segment import FIELD_END, Part
from ontolens.rank import bm25
from ontolens.rank.arrays import Floats, Integers

_WORDS_PER_VECTOR = 400
_ROWS_PER_SCAN = 2_000


@dataclass(frozen=True)
class TermVectors:
    matrix: Any
    """A unit row for each document: log(1 + frequency) * rarity, without function words."""
    keys: Integers
    """For each column."""


class TextIndex:
    def __init__(self, rows: Rows, language: Language) -> None:
        self._rows = rows
        self._stop_keys = digests(language.stop_words)

    def titled(self, text: str) -> Integers:
        """The rows whose title is the text, but for capitals, accents and punctuation."""
        words = plain_words(text)
        return np.flatnonzero((self._title_keys == digests([words])[0]) & self._rows.live & bool(words))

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

    def term_vectors(self, rows: Integers) -> TermVectors:
        """Of the documents' beginnings, which bounds the cost and says what they are about."""
        all_owners, all_keys = [], []
        for part, positions, local in self._rows.by_part(rows):
            owners, stream = part.segment.streams.take(local, _WORDS_PER_VECTOR)
            all_owners.append(positions[owners[stream != FIELD_END]])
            all_keys.append(part.segment.term_keys[stream[stream != FIELD_END]])
        keys, columns = np.unique(joined(all_keys, np.int64), return_inverse=True)
        cells = (joined(all_owners, np.intp), columns)
        matrix = sparse.csr_array((np.ones(len(columns)), cells), shape=(len(rows), len(keys)))
        rarities = bm25.term_rarities(self._document_counts(keys), self._rows.documents) * ~np.isin(
            keys, self._stop_keys
        )
        matrix.data = np.log1p(matrix.data) * rarities[matrix.indices]
        matrix.eliminate_zeros()
        owners = np.repeat(np.arange(len(rows)), np.diff(matrix.indptr))
        matrix.data /= np.sqrt(np.bincount(owners, matrix.data**2, len(rows)))[owners]
        return TermVectors(matrix, keys)

    def terms_of(self, keys: Integers) -> list[str]:
        terms: dict[int, str] = {}
        for part in self._rows.parts:
            positions, columns = _look_up(part, keys)
            terms |= {p: part.segment.terms.names[c] for p, c in zip(positions.tolist(), columns.tolist(), strict=True)}
        return [terms[position] for position in range(len(keys))]

    def _document_counts(self, keys: Integers) -> Integers:
        counts = np.zeros(len(keys), np.int64)
        for part in self._rows.parts:
            positions, columns = _look_up(part, keys)
            counts[positions] += part.term_counts[columns]
        return counts

    @cached_property
    def _title_keys(self) -> Integers:
        return joined((part.segment.title_keys for part in self._rows.parts), np.int64)


def _look_up(part: Part, keys: Integers) -> tuple[Integers, Integers]:
    """The positions of the keys that a part has, and their columns there."""
    own, order = part.segment.term_keys, part.segment.term_key_order
    if not len(own):
        return order, order
    columns = order[np.minimum(np.searchsorted(own, keys, sorter=order), len(own) - 1)]
    positions = np.flatnonzero(own[columns] == keys)
    return positions, columns[positions]
