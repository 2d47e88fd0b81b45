"""From documents to a segment: each text is split once, for its terms and for its mentions."""

from collections.abc import Sequence
from hashlib import blake2b

import numpy as np

from ontolens.annotate.annotator import CONFIDENCE_STEPS, Annotations, Annotator
from ontolens.corpus.document import Document
from ontolens.index.segment import Segment
from ontolens.index.tables import Lists, Table
from ontolens.rank.arrays import Integers
from ontolens.rank.vectors import relative_frequency

_GIVEN_MENTIONS = 20


def build_segment(documents: Sequence[Document], annotator: Annotator, title_weight: float) -> Segment:
    batch = annotator.read([(document.title, document.text) for document in documents])
    language, size = batch.language, len(documents)
    terms = Table.of(
        batch.documents, language.terms(batch.vocabulary), batch.words, np.where(batch.in_title, title_weight, 1), size
    )
    telling = np.array([term not in language.stop_words for term in terms.names], dtype=np.float32)

    found = annotator.annotate(batch)
    numbers, positions = np.unique(found.concepts, return_inverse=True)
    iris = [annotator.network.iris[number] for number in numbers.tolist()]
    given = [(row, *pair) for row, document in enumerate(documents) for pair in document.given_weights().items()]
    frequencies = Table.of(found.documents, iris, positions, found.confidences, size)
    concepts = _with_given(_relative(frequencies), given, 1)
    weighted = found.confidences * np.where(found.in_title, title_weight, 1)
    prominence = _with_given(Table.of(found.documents, iris, positions, weighted, size), given, _GIVEN_MENTIONS)

    return Segment(
        ids=[document.id for document in documents],
        tie_keys=np.array([tie_key(document.id) for document in documents], dtype=np.int64),
        lengths=terms.matrix @ telling,
        terms=terms,
        concepts=concepts,
        concept_rows=concepts.matrix.tocsr(),
        prominence=prominence,
        mentions=_mention_lists(found, concepts.columns_of(iris)[positions], size),
    )


def tie_key(document_id: str) -> int:
    """Orders equal results the same way whatever the order of loading, and needs no other document to do so."""
    return int.from_bytes(blake2b(document_id.encode(), digest_size=8).digest()) >> 1


def _relative(frequencies: Table) -> Table:
    matrix = frequencies.matrix.copy()
    matrix.data = relative_frequency(matrix.data, matrix.indices)
    return Table(frequencies.names, matrix)


def _with_given(counted: Table, given: list[tuple[int, str, float]], scale: float) -> Table:
    """A (row, concept, weight) given with a document stands in for what counting its mentions gave."""
    if not given:
        return counted
    rows, iris, weights = zip(*given, strict=True)
    cells, width = counted.matrix.tocoo(), len(counted.names) + 1
    kept = ~np.isin(cells.row.astype(np.int64) * width + cells.col, np.array(rows) * width + counted.columns_of(iris))
    return Table.of(
        np.concatenate((cells.row[kept], rows)),
        [*counted.names, *iris],
        np.concatenate((cells.col[kept], len(counted.names) + np.arange(len(given)))),
        np.concatenate((cells.data[kept], scale * np.array(weights))),
        cells.shape[0],
    )


def _mention_lists(found: Annotations, columns: Integers, size: int) -> Lists:
    steps = np.round(found.confidences * CONFIDENCE_STEPS)
    items = np.column_stack((found.starts, found.ends, columns, steps)).astype(np.int32)
    return Lists.of(np.bincount(found.documents, minlength=size), items)
