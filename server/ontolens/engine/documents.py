"""The engine's methods for documents."""

from collections.abc import Iterable, Mapping
from itertools import chain
from pathlib import Path
from typing import IO, Any, Literal

import pyoxigraph as ox

from ontolens import records
from ontolens.content.state import State, View
from ontolens.corpus import rdf
from ontolens.corpus.document import Document
from ontolens.engine.core import Core, FilePath
from ontolens.index.concepts import Span
from ontolens.kb.export import syntax_named
from ontolens.reports import Annotation, DocumentsReport


class Documents(Core):
    def add_documents(self, documents: Iterable[Document | Mapping[str, Any]]) -> DocumentsReport:
        """Add documents, replacing those with the same id. The iterable is streamed."""
        return self._put_documents(records.numbered(documents, "document"), "Adding documents")

    def import_documents(self, *files: FilePath) -> DocumentsReport:
        """Add the documents of JSON Lines files, gzipped or not."""
        return self._put_documents(
            chain.from_iterable(records.from_json_lines(self._lines(path), path) for path in map(Path, files))
        )

    def remove_documents(self, *ids: str) -> None:
        with self._writer.change(self._progress) as change:
            change.remove_documents(set(ids))

    def document(self, id: str) -> Document:
        with self._states.view() as view:
            return _document(view, id)[1]

    def documents(self, limit: int = 100, offset: int = 0) -> list[Document]:
        """A page of documents, in the order of their ids."""
        with self._states.view() as view:
            return list(view.documents.page(limit, offset))

    def annotations(self, id: str) -> list[Annotation]:
        """The concepts given with a document, then its mentions in reading order."""
        with self._states.view() as view:
            return _annotations(view, *_document(view, id))

    def export_annotations(self, output: IO[bytes], ids: Iterable[str] | None = None, format: str = "turtle") -> None:
        """Write the annotations of some documents, or of all, as Dublin Core and Web Annotation RDF."""
        syntax = syntax_named(format)
        with self._states.view() as view:
            every = (view.state.rows.id_of(row) for row in view.state.rows.live.nonzero()[0].tolist())
            found = (_document(view, id_) for id_ in (every if ids is None else ids))
            triples = chain.from_iterable(
                rdf.describe(document, _annotations(view, row, document)) for row, document in found
            )
            ox.serialize(triples, output, syntax, prefixes=rdf.PREFIXES)

    def document_count(self) -> int:
        with self._states.view() as view:
            return view.state.rows.documents

    def _put_documents(self, read: Iterable[records.Record], stage: str | None = None) -> DocumentsReport:
        with self._writer.change(self._progress) as change:
            return change.put_documents(records.validated(Document, read), stage)


def _document(view: View, id_: str) -> tuple[int, Document]:
    document = view.documents.one(id_)
    return view.state.rows.find(id_) or 0, document


def _annotations(view: View, row: int, document: Document) -> list[Annotation]:
    given = [Annotation(concept, view.state.knowledge.name_of(concept), 1.0) for concept in document.concepts]
    return given + as_annotations(view.state.concepts.spans(row), document.title, view.state)


def as_annotations(spans: Iterable[Span], title: str, state: State) -> list[Annotation]:
    found = []
    for start, end, concept, confidence in spans:
        shift = 0 if start < len(title) else len(title)
        field: Literal["title", "text"] = "title" if start < len(title) else "text"
        found.append(
            Annotation(concept, state.knowledge.name_of(concept), confidence, field, start - shift, end - shift)
        )
    return found
