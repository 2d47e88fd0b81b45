"""All segments' documents under one numbering, which holds for one state of the index."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ontolens.index.segment import Part
from ontolens.rank.arrays import Flags, Floats, Integers


class Rows:
    def __init__(self, parts: list[Part]) -> None:
        self.parts = parts
        *self.starts, self.size = accumulate((len(part.segment) for part in parts), initial=0)
        self.documents = sum(map(len, parts))
        """|D|. Less than `size`, the number of rows, while removed rows await a merge."""

    @cached_property
    def live(self) -> Flags:
        return joined((part.live for part in self.parts), bool)

    @cached_property
    def removed(self) -> Integers:
        return np.flatnonzero(~self.live)

    @cached_property
    def tie_keys(self) -> Integers:
        return joined((part.segment.tie_keys for part in self.parts), np.int64)

    @cached_property
    def lengths(self) -> Floats:
        return joined((part.segment.lengths for part in self.parts), float)

    @cached_property
    def mean_length(self) -> float:
        return float(self.lengths[self.live].sum()) / max(self.documents, 1)

    def locate(self, row: int) -> tuple[int, int]:
        """The number of the part that holds a row, and the row within it."""
        number = bisect_right(self.starts, row) - 1
        return number, row - self.starts[number]

    def by_part(self, rows: Integers) -> Iterator[tuple[Part, Integers, Integers]]:
        """Each part that holds some of the rows, with their positions in `rows` and their rows within it."""
        numbers = np.searchsorted(self.starts, rows, side="right") - 1
        for number in np.flatnonzero(np.bincount(numbers)).tolist():
            positions = np.flatnonzero(numbers == number)
            yield self.parts[number], positions, rows[positions] - self.starts[number]

    def id_of(self, row: int) -> str:
        number, local = self.locate(row)
        return self.parts[number].segment.ids[local]

    def with_tie_keys(self, keys: Integers) -> Integers:
        """The live row of each key, or -1."""
        ordered_keys, rows = self._by_tie_key
        places = np.searchsorted(ordered_keys[:-1], keys)
        return np.where(ordered_keys[places] == keys, rows[places], -1)

    @cached_property
    def _by_tie_key(self) -> tuple[Integers, Integers]:
        live = np.flatnonzero(self.live)
        rows = live[np.argsort(self.tie_keys[live])]
        return np.append(self.tie_keys[rows], -1), np.append(rows, -1)

    def find(self, document_id: str) -> int | None:
        for start, part in zip(self.starts, self.parts, strict=True):
            row = part.segment.row.get(document_id)
            if row is not None and part.live[row]:
                return start + row
        return None


def joined(arrays: Iterable[NDArray[Any]], dtype: Any) -> NDArray[Any]:
    """The parts' arrays end to end; an index may have no parts."""
    return np.concatenate([np.empty(0, dtype), *arrays], dtype=dtype)
