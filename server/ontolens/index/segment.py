"""The index of a batch of documents. It never changes, and holds nothing that depends on other batches."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

from ontolens.index.tables import Lists, Table
from ontolens.rank.arrays import Flags, Floats, Integers
from ontolens.storage.arrayfile import read_arrays, restored_matrix, stored_matrix, write_arrays


@dataclass(eq=False)
class Segment:
    ids: list[str]
    tie_keys: Integers
    lengths: Floats
    """Words in each document, the title's weighted and function words left out."""
    terms: Table
    """How often each term occurs, the title's weighted."""
    concepts: Table
    """freq(x, d) / max freq(y, d). Rarity depends on the whole corpus, so it is applied when searching."""
    concept_rows: Any
    """The same matrix, kept by row."""
    prominence: Table
    """How often each concept is mentioned, the title's mentions weighted; a given concept counts as many."""
    mentions: Lists
    """Rows of (start, end, concept column, confidence in steps). Offsets run through the title, then the text."""

    def __len__(self) -> int:
        return len(self.ids)

    @cached_property
    def row(self) -> dict[str, int]:
        return {id_: row for row, id_ in enumerate(self.ids)}

    def save(self, path: Path) -> None:
        write_arrays(
            path,
            {
                "ids": self.ids,
                "tie_keys": self.tie_keys,
                "lengths": self.lengths,
                **self.terms.stored("terms"),
                **self.concepts.stored("concepts"),
                **stored_matrix(self.concept_rows, "concept_rows"),
                **self.prominence.stored("prominence"),
                **self.mentions.stored("mentions"),
            },
        )

    @classmethod
    def open(cls, path: Path) -> "Segment":
        values = read_arrays(path)
        return cls(
            values["ids"],
            values["tie_keys"],
            values["lengths"],
            Table.restored(values, "terms"),
            Table.restored(values, "concepts"),
            restored_matrix(sparse.csr_array, values, "concept_rows"),
            Table.restored(values, "prominence"),
            Lists.restored(values, "mentions"),
        )

    @classmethod
    def merged(cls, segments: Sequence["Segment"], kept: Sequence[Flags]) -> "Segment":
        """One segment of the kept rows, without reading a document again."""
        pairs = list(zip(segments, kept, strict=True))
        concepts = Table.merged([segment.concepts for segment in segments], kept)
        return cls(
            [id_ for segment, rows in pairs for id_ in compress(segment.ids, rows)],
            np.concatenate([segment.tie_keys[rows] for segment, rows in pairs]),
            np.concatenate([segment.lengths[rows] for segment, rows in pairs]),
            Table.merged([segment.terms for segment in segments], kept),
            concepts,
            concepts.matrix.tocsr(),
            Table.merged([segment.prominence for segment in segments], kept),
            Lists.merged([segment._mentions_in(concepts) for segment in segments], kept),
        )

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

    def __len__(self) -> int:
        return len(self.segment) - len(self.removed)
