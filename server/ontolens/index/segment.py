"""The index of a batch of documents. It never changes, and holds nothing that depends on other batches."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, compress
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

from ontolens.digests import digests
from ontolens.index.tables import Lists, Table
from ontolens.rank.arrays import Flags, Floats, Integers
from ontolens.storage.arrayfile import read_arrays, restored_matrix, stored_matrix, write_arrays

FIELD_END = -1
FAR = 65_535
NO_DAY = 0
VECTOR_STEPS = 127

_BY_ROW = ("tie_keys", "title_keys", "lengths", "days", "vectors")
_TABLES = ("terms", "concepts", "prominence", "tags")
_LISTS = ("streams", "word_starts", "mentions")
_OTHERS = ("ids", "words", "term_keys")


@dataclass(eq=False)
class Segment:
    ids: list[str]
    tie_keys: Integers
    """Order equal results the same way whatever the order of loading, with no need of other documents."""
    title_keys: Integers
    lengths: Floats
    """Words in each document, the title's weighted and function words left out."""
    days: Integers
    """The first and the last day of each document's date, as `date.toordinal` counts."""
    vectors: Integers
    """Each document's embedding, in bytes."""

    terms: Table
    """How often each term occurs, the title's weighted."""
    term_keys: Integers
    """A digest for each column of `terms`, by which segments' terms are matched in bulk."""
    streams: Lists
    """The columns of each document's terms in reading order, with `FIELD_END` after the title and the text."""
    word_starts: Lists
    """For each item of `streams`, its offset within its field, or `FAR` from there on."""
    words: list[str]
    """Folded words, to correct typos to. Some may be of documents that are gone."""

    concepts: Table
    """freq(x, d) / max freq(y, d). Rarity depends on the whole corpus, so it is applied when searching."""
    concept_rows: Any
    """The same matrix, kept by row."""
    prominence: Table
    """How often each concept is mentioned, the title's mentions weighted; a given concept counts as many."""
    mentions: Lists
    """Rows of (start, end, concept column, confidence in steps). Offsets run through the title, then the text."""

    tags: Table

    @classmethod
    def of(cls, terms: Table, concepts: Table, **others: Any) -> "Segment":
        derived = {"term_keys": digests(terms.names), "concept_rows": concepts.matrix.tocsr()}
        return cls(terms=terms, concepts=concepts, **derived, **others)

    def __len__(self) -> int:
        return len(self.ids)

    @cached_property
    def row(self) -> dict[str, int]:
        return {id_: row for row, id_ in enumerate(self.ids)}

    @cached_property
    def concept_keys(self) -> Integers:
        """A digest for each column of `concepts`."""
        return digests(self.concepts.names)

    def save(self, path: Path) -> None:
        values = {name: getattr(self, name) for name in (*_BY_ROW, *_OTHERS)}
        for name in (*_TABLES, *_LISTS):
            values |= getattr(self, name).stored(name)
        write_arrays(path, values | stored_matrix(self.concept_rows, "concept_rows"))

    @classmethod
    def open(cls, path: Path) -> "Segment":
        values = read_arrays(path)
        parts = {name: values[name] for name in (*_BY_ROW, *_OTHERS)}
        parts |= {name: Table.restored(values, name) for name in _TABLES}
        parts |= {name: Lists.restored(values, name) for name in _LISTS}
        return cls(concept_rows=restored_matrix(sparse.csr_array, values, "concept_rows"), **parts)

    @classmethod
    def merged(cls, segments: Sequence["Segment"], kept: Sequence[Flags]) -> "Segment":
        """One segment of the kept rows, without reading a document again."""
        pairs = list(zip(segments, kept, strict=True))
        tables = {name: Table.merged([getattr(segment, name) for segment in segments], kept) for name in _TABLES}
        by_row = {name: np.concatenate([getattr(segment, name)[rows] for segment, rows in pairs]) for name in _BY_ROW}
        parts: dict[str, Any] = {**tables, **by_row}
        return cls.of(
            ids=[id_ for segment, rows in pairs for id_ in compress(segment.ids, rows)],
            words=sorted(set(chain.from_iterable(segment.words for segment in segments))),
            streams=Lists.merged([segment._streams_in(tables["terms"]) for segment in segments], kept),
            word_starts=Lists.merged([segment.word_starts for segment in segments], kept),
            mentions=Lists.merged([segment._mentions_in(tables["concepts"]) for segment in segments], kept),
            **parts,
        )

    def _streams_in(self, terms: Table) -> Lists:
        columns = np.append(terms.columns_of(self.terms.names), np.int32(FIELD_END))
        return Lists(self.streams.bounds, columns[self.streams.items])

    def _mentions_in(self, concepts: Table) -> Lists:
        items = self.mentions.items.copy()
        items[:, 2] = concepts.columns_of(self.concepts.names)[items[:, 2]]
        return Lists(self.mentions.bounds, items)


@dataclass(eq=False)
class Part:
    """A segment as one state of the index sees it."""

    name: str
    segment: Segment
    removed: list[int]

    @cached_property
    def live(self) -> Flags:
        live = np.ones(len(self.segment), dtype=bool)
        live[self.removed] = False
        return live

    @cached_property
    def concept_counts(self) -> Integers:
        """For each concept, the live documents that it annotates."""
        counts = np.diff(self.segment.concepts.matrix.indptr)
        return np.asarray(counts - np.bincount(self.segment.concept_rows[self.removed].indices, minlength=len(counts)))

    @cached_property
    def term_counts(self) -> Integers:
        """For each term, the live documents that hold it."""
        counts = np.diff(self.segment.terms.matrix.indptr)
        owners, stream = self.segment.streams.take(np.array(self.removed, dtype=np.intp))
        cells = np.unique((owners * len(counts) + stream)[stream != FIELD_END])
        return np.asarray(counts - np.bincount(cells % max(len(counts), 1), minlength=len(counts)))

    def __len__(self) -> int:
        return len(self.segment) - len(self.removed)
