"""The classical vector space of terms: log(1 + frequency) * rarity."""

from collections import Counter
from collections.abc import Mapping
from weakref import WeakKeyDictionary

import numpy as np

from ontolens.index.rows import Rows, joined
from ontolens.rank import bm25, vectors
from ontolens.rank.arrays import Floats


class TermSpace:
    def __init__(self, rows: Rows) -> None:
        self._tables, self._documents = [part.segment.terms for part in rows.parts], rows.documents
        self._counts: Counter[str] = Counter()
        for part in rows.parts:
            self._counts.update(dict(zip(part.segment.terms.names, part.term_counts.tolist(), strict=True)))
        squares = (table.matrix.log1p().power(2) @ self._rarities(table.names) ** 2 for table in self._tables)
        self._norms = np.sqrt(joined(squares, float)) * rows.live

    def cosines(self, terms: Mapping[str, float]) -> Floats:
        """For each row; 0 for removed ones."""
        names = [term for term in sorted(terms) if self._counts[term]]
        rarities = self._rarities(names)
        query = np.array([terms[term] for term in names]) * rarities
        products = []
        for table in self._tables:
            columns = table.columns_of(names)
            products.append(table.matrix[:, columns[columns >= 0]].log1p() @ (query * rarities)[columns >= 0])
        return vectors.cosine(joined(products, float), self._norms, float(np.linalg.norm(query)))

    def _rarities(self, terms: list[str]) -> Floats:
        return bm25.term_rarities(np.array([self._counts[term] for term in terms], dtype=int), self._documents)


_spaces: WeakKeyDictionary[Rows, TermSpace] = WeakKeyDictionary()


def term_space_of(rows: Rows) -> TermSpace:
    if rows not in _spaces:
        _spaces[rows] = TermSpace(rows)
    return _spaces[rows]
