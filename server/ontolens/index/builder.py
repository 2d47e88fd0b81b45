"""From documents to a segment: each text is split once, for its terms and for its mentions."""

from collections import Counter
from collections.abc import Sequence
from hashlib import blake2b

import numpy as np

from ontolens.annotate.annotator import Annotator
from ontolens.annotate.words import Words
from ontolens.corpus.document import Document
from ontolens.index.segment import CONFIDENCE_STEPS, Segment
from ontolens.index.tables import Lists, Table
from ontolens.rank.vectors import relative_frequency


def build_segment(documents: Sequence[Document], annotator: Annotator, title_weight: float) -> Segment:
    language = annotator.language
    terms, concepts = _Cells(), _Cells()
    spans: list[tuple[int, int, int]] = []
    mentioned: list[str] = []
    mention_counts = []

    for document in documents:
        title, text = Words.of(document.title), Words.of(document.text)
        counts: dict[str, float] = dict(Counter(language.terms(text.words)))
        for term in language.terms(title.words):
            counts[term] = counts.get(term, 0) + title_weight
        terms.add_row(counts)

        frequencies: dict[str, float] = {}
        before = len(spans)
        for shift, mentions in (
            (0, annotator.mentions(title, True)),
            (len(title.text), annotator.mentions(text)),
        ):
            for start, end, senses in mentions:
                for concept, confidence in senses:
                    frequencies[concept] = frequencies.get(concept, 0) + confidence
                    spans.append((start + shift, end + shift, round(confidence * CONFIDENCE_STEPS)))
                    mentioned.append(concept)
        mention_counts.append(len(spans) - before)
        concepts.add_row(_weights(frequencies, document.given_weights()))

    term_table, concept_table = terms.table(), concepts.table()
    telling = np.array([term not in language.stop_words for term in term_table.names], dtype=np.float32)
    mention_items = np.insert(
        np.array(spans, dtype=np.int32).reshape(-1, 3), 2, concept_table.columns_of(mentioned), axis=1
    )
    return Segment(
        ids=[document.id for document in documents],
        tie_keys=np.array([tie_key(document.id) for document in documents], dtype=np.int64),
        lengths=term_table.matrix @ telling,
        terms=term_table,
        concepts=concept_table,
        concept_rows=concept_table.matrix.tocsr(),
        mentions=Lists.of(mention_counts, mention_items),
    )


def tie_key(document_id: str) -> int:
    """Orders equal results the same way whatever the order of loading, and needs no other document to do so."""
    return int.from_bytes(blake2b(document_id.encode(), digest_size=8).digest()) >> 1


def _weights(frequencies: dict[str, float], given: dict[str, float]) -> dict[str, float]:
    """A weight given with the document stands in for what counting its mentions would give."""
    counted = relative_frequency(np.fromiter(frequencies.values(), float, len(frequencies)))
    return dict(zip(frequencies, counted.tolist(), strict=True)) | given


class _Cells:
    def __init__(self) -> None:
        self._sizes: list[int] = []
        self._names: list[str] = []
        self._values: list[float] = []

    def add_row(self, cells: dict[str, float]) -> None:
        self._sizes.append(len(cells))
        self._names.extend(cells)
        self._values.extend(cells.values())

    def table(self) -> Table:
        rows = np.repeat(np.arange(len(self._sizes)), self._sizes)
        return Table.of(rows, self._names, np.array(self._values), len(self._sizes))
