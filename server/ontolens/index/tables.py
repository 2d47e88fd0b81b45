"""The two shapes that a segment's contents have, each knowing how to be stored and merged."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, repeat
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ontolens.rank.arrays import Flags, Floats, Integers, expanded
from ontolens.storage.arrayfile import restored_matrix, stored_matrix

_FEW_COLUMNS = 80


class Block(NamedTuple):
    """Some columns of a table, end to end."""

    present: Flags
    """Which of the names asked for the table has."""
    bounds: Integers
    rows: Integers
    values: Floats


@dataclass(eq=False)
class Table:
    """A sparse matrix of documents by names (terms or concept IRIs), kept by column.

    Columns are in the order of their names, so a document's sums are added up in the same order, and come
    out the same to the last bit, whichever segment holds it.
    """

    names: list[str]
    matrix: Any

    @classmethod
    def of(cls, rows: Integers, names: list[str], positions: Integers, values: Floats, row_count: int) -> "Table":
        """From a row, a position in `names` and a value for each occurrence. Those of the same cell add up."""
        table = cls(sorted(set(names)), None)
        cells = (rows.astype(np.int32), table.columns_of(names)[positions])
        shape = (row_count, len(table.names))
        table.matrix = sparse.csc_array((values.astype(float), cells), shape=shape).astype(np.float32)
        return table

    @classmethod
    def merged(cls, tables: Sequence["Table"], kept: Sequence[Flags]) -> "Table":
        blocks = [table.matrix.tocsr()[rows] for table, rows in zip(tables, kept, strict=True)]
        used = (
            [table.names[column] for column in np.flatnonzero(np.bincount(block.indices)).tolist()]
            for table, block in zip(tables, blocks, strict=True)
        )
        whole = cls(sorted(set(chain.from_iterable(used))), None)
        widened = [
            sparse.csr_array(
                (block.data, whole.columns_of(table.names)[block.indices], block.indptr),
                shape=(block.shape[0], len(whole.names)),
            )
            for table, block in zip(tables, blocks, strict=True)
        ]
        whole.matrix = sparse.vstack(widened, format="csr").tocsc()
        return whole

    @cached_property
    def column(self) -> dict[str, int]:
        return {name: column for column, name in enumerate(self.names)}

    def columns_of(self, names: Sequence[str]) -> Integers:
        """-1 for a name that the table lacks."""
        return np.fromiter(map(self.column.get, names, repeat(-1)), np.int32, len(names))

    def block(self, names: Sequence[str]) -> Block:
        columns, matrix = self.columns_of(names), self.matrix
        present = columns >= 0
        if np.count_nonzero(present) > _FEW_COLUMNS:
            chosen = matrix[:, columns[present]]
            return Block(present, chosen.indptr, chosen.indices, chosen.data)
        # SciPy takes longer to check its arguments than to copy a few columns.
        starts, ends = matrix.indptr[columns[present]], matrix.indptr[columns[present] + 1]
        spans = [slice(0), *map(slice, starts.tolist(), ends.tolist())]
        rows, values = (np.concatenate([array[span] for span in spans]) for array in (matrix.indices, matrix.data))
        return Block(present, np.concatenate(([0], (ends - starts).cumsum())), rows, values)

    def marks(self, names: Iterable[str]) -> Flags:
        """For each column and for -1, whether it is one of the names."""
        marks = np.zeros(len(self.names) + 1, dtype=bool)
        marks[self.columns_of(list(names))] = True
        marks[-1] = False
        return marks

    def entries(self, name: str) -> tuple[Integers, Floats]:
        """The rows that have a name, and their values."""
        column = self.column.get(name)
        span = slice(0) if column is None else slice(*self.matrix.indptr[column : column + 2].tolist())
        return self.matrix.indices[span], self.matrix.data[span]

    def stored(self, prefix: str) -> dict[str, Any]:
        return {f"{prefix}.names": self.names, **stored_matrix(self.matrix, prefix)}

    @classmethod
    def restored(cls, values: Mapping[str, Any], prefix: str) -> "Table":
        return cls(values[f"{prefix}.names"], restored_matrix(sparse.csc_array, values, prefix))


@dataclass(eq=False)
class Lists:
    """A list of items for each document, end to end in one array."""

    bounds: Integers
    items: NDArray[Any]

    @classmethod
    def of(cls, lengths: Sequence[int] | Integers, items: NDArray[Any]) -> "Lists":
        return cls(np.concatenate(([0], np.cumsum(lengths, dtype=np.int64))), items)

    @classmethod
    def merged(cls, lists: Sequence["Lists"], kept: Sequence[Flags]) -> "Lists":
        parts = [(np.diff(part.bounds), part.items, rows) for part, rows in zip(lists, kept, strict=True)]
        return cls.of(
            np.concatenate([lengths[rows] for lengths, _, rows in parts]),
            np.concatenate([items[np.repeat(rows, lengths)] for lengths, items, rows in parts]),
        )

    def __getitem__(self, row: int) -> NDArray[Any]:
        return self.items[self.bounds[row] : self.bounds[row + 1]]

    def take(self, rows: Integers, most: int | None = None) -> tuple[Integers, NDArray[Any]]:
        """The first `most` items of some rows, and for each item its row's position in `rows`."""
        starts, lengths = self.bounds[rows], self.bounds[rows + 1] - self.bounds[rows]
        owners, nth = expanded(lengths if most is None else np.minimum(lengths, most))
        return owners, self.items[starts[owners] + nth]

    def stored(self, prefix: str) -> dict[str, Any]:
        return {f"{prefix}.bounds": self.bounds, f"{prefix}.items": self.items}

    @classmethod
    def restored(cls, values: Mapping[str, Any], prefix: str) -> "Lists":
        return cls(values[f"{prefix}.bounds"], values[f"{prefix}.items"])
