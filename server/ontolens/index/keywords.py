"""BM25 over all segments, with the statistics of exactly the live documents."""

from collections.abc import Iterable, Mapping
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np

from ontolens.index.rows import Rows, joined
from ontolens.rank import bm25
from ontolens.rank.arrays import Floats, Integers
from ontolens.recent import Recent

_REMEMBERED_BYTES, _ENTRY_BYTES = 64 << 20, 1000


class TermMatch(NamedTuple):
    frequency: float
    rarity: float
    score: float


class KeywordIndex:
    def __init__(self, rows: Rows, k1: float, b: float) -> None:
        self._rows = rows
        self._contributions: Recent[tuple[Integers, Floats]] = Recent(_REMEMBERED_BYTES)
        self._starts = np.array(rows.starts, dtype=np.intp)
        self._k1, self._b = k1, b

    def scores(self, terms: Mapping[str, float]) -> Floats:
        """For each row, the sum over the terms of weight * rarity * saturation."""
        scores = np.zeros(self._rows.size)
        for term, weight in terms.items():
            rows, contributions = self._contributions.get(term) or self._contribute(term)
            np.add.at(scores, rows, contributions if weight == 1 else weight * contributions)
        return scores

    def _contribute(self, term: str) -> tuple[Integers, Floats]:
        rows, frequencies = self._postings(term)
        found = rows, self._rarity(rows) * bm25.saturation(frequencies, self._penalties[rows])
        return self._contributions.put(term, found, size=16 * len(rows) + _ENTRY_BYTES)

    def matches(self, term: str, wanted: Iterable[int]) -> dict[int, TermMatch]:
        """A term's part in the scores of some rows, before its weight."""
        rows, frequencies = self._postings(term)
        rarity, found = self._rarity(rows), np.isin(rows, list(wanted))
        scores = rarity * bm25.saturation(frequencies[found], self._penalties[rows[found]])
        return {
            row: TermMatch(frequency, rarity, score)
            for row, frequency, score in zip(
                rows[found].tolist(), frequencies[found].tolist(), scores.tolist(), strict=True
            )
        }

    def document_count(self, term: str) -> int:
        columns = ((part, part.segment.terms.column.get(term)) for part in self._rows.parts)
        return sum(int(part.term_counts[column]) for part, column in columns if column is not None)

    def rows_with_all(self, terms: Iterable[str]) -> Integers:
        postings = sorted((self._postings(term)[0] for term in set(terms)), key=len)
        return reduce(lambda few, many: few[np.isin(few, many, kind="table")] if len(few) else few, postings)

    def _postings(self, term: str) -> tuple[Integers, Floats]:
        entries = [part.segment.terms.entries(term) for part in self._rows.parts]
        rows = joined((rows for rows, _ in entries), np.intp)
        frequencies = joined((frequencies for _, frequencies in entries), float)
        rows += np.repeat(self._starts, [len(rows) for rows, _ in entries])
        if len(self._rows.removed):
            live = self._rows.live[rows]
            return rows[live], frequencies[live]
        return rows, frequencies

    def _rarity(self, rows: Integers) -> float:
        return bm25.term_rarity(len(rows), self._rows.documents)

    @cached_property
    def _penalties(self) -> Floats:
        return bm25.length_penalty(self._rows.lengths, self._rows.mean_length, self._k1, self._b)
