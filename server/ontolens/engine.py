"""The one facade that the command line, the web layer and Python programs call."""

import os
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from pathlib import Path
from types import TracebackType
from typing import Any, Self

from pydantic import ValidationError

from ontolens import records
from ontolens.content.state import States, View
from ontolens.content.writer import Writer
from ontolens.corpus.document import Document
from ontolens.errors import InvalidInputError, NotFoundError, describe
from ontolens.inputs import read_bytes, read_lines
from ontolens.kb.export import serialize, syntax_named
from ontolens.kb.files import Upload, read_graphs
from ontolens.kb.history import GraphVersion
from ontolens.kb.workers import Workers
from ontolens.progress import Progress, silent
from ontolens.reports import Annotation, DocumentsReport, EventsReport, GraphsReport, Interest, Status
from ontolens.search.request import SearchRequest
from ontolens.search.result import SearchResult
from ontolens.search.searcher import Searcher
from ontolens.settings import load_settings
from ontolens.storage.folder import DataFolder
from ontolens.storage.schema import FORMAT_VERSION
from ontolens.users import ontology
from ontolens.users.event import Event
from ontolens.users.events import EventLog
from ontolens.users.keys import Key, Keys
from ontolens.users.profiles import Profiles

FilePath = str | os.PathLike[str]


class Engine:
    """A data folder, opened. Threads may share an engine, and processes a folder.

    Every change is all or nothing, on disk when its call returns, and seen by the next search anywhere.
    """

    def __init__(self, data: FilePath | None = None, *, progress: Progress = silent, **settings: Any) -> None:
        """`data` defaults to `ONTOLENS_DATA`, then `./ontolens-data`, and is created on first use.

        Long work calls `progress(stage, done, total)`. Other keywords override settings.
        """
        self.path = Path(data or os.environ.get("ONTOLENS_DATA") or "ontolens-data").expanduser().absolute()
        self.settings = load_settings(self.path, settings)
        self._progress = progress
        self._folder = DataFolder(self.path, self.settings.write_wait_seconds)
        self._states = States(self._folder, self.settings)
        self._writer = Writer(self._folder, self._states, self.settings)
        self._workers = Workers(
            self.settings.sparql_workers, self.settings.sparql_timeout_seconds, self.settings.sparql_memory_mb
        )
        self._profiles = Profiles(self._folder.users, self.settings.profile_concepts)
        self._user_ontologies = ontology.UserOntologies(self._folder)
        self._searcher = Searcher(self.settings, self._workers, self._profiles)
        self._keys = Keys(self._folder.users)
        self._writer.repair(progress)

    def close(self) -> None:
        self._workers.close()
        self._states.close()
        self._folder.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.close()

    # Searching

    def search(self, q: str | None = None, **options: Any) -> SearchResult:
        """Search by words, `sparql=` or both. The options are those of `/api/v1/search`."""
        try:
            request = SearchRequest(q=q, **options)
        except ValidationError as error:
            raise InvalidInputError(f"Bad search: {describe(error)}") from None
        with self._states.view() as view:
            return self._searcher.search(request, view)

    # Graphs

    def load_graphs(self, *files: FilePath, graph: str | None = None) -> GraphsReport:
        """Load RDF files. Each replaces the graph `graph`, else that of its ontology IRI, else that of its name."""
        limit = self.settings.graph_max_mb
        self._progress("Reading the graph", 0, 0)
        uploads = [Upload(path.name, read_bytes(path, limit, "graph_max_mb")) for path in map(Path, files)]
        graphs = read_graphs(uploads, graph, limit)
        with self._writer.change(self._progress) as change:
            return change.set_graphs(graphs, f"loaded {records.some_of(upload.name for upload in uploads)}")

    def drop_graph(self, graph: str) -> GraphsReport:
        with self._writer.change(self._progress) as change:
            change.history.latest(graph)
            return change.set_graphs({graph: None}, "dropped")

    def graphs(self) -> list[GraphVersion]:
        with self._states.view() as view:
            return list(view.graphs.current().values())

    def export_graph(self, graph: str, format: str = "turtle") -> bytes:
        """A graph's stated triples, with literals and prefixes as they came."""
        syntax = syntax_named(format)
        with self._states.view() as view:
            version = view.graphs.latest(graph)
            return serialize(view.graphs.triples(version), syntax, view.graphs.prefixes(version), graph)

    # Documents

    def add_documents(self, documents: Iterable[Document | Mapping[str, Any]]) -> DocumentsReport:
        """Add documents, replacing those with the same id. The iterable is streamed."""
        return self._put_documents(records.numbered(documents, "document"))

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
            row, document = _document(view, id)
            name_of, title_length = view.state.knowledge.name_of, len(document.title)
            found = [Annotation(concept, name_of(concept), 1.0) for concept in document.concepts]
            for start, end, concept, confidence in view.state.concepts.spans(row):
                if start < title_length:
                    found.append(Annotation(concept, name_of(concept), confidence, "title", start, end))
                else:
                    found.append(
                        Annotation(
                            concept,
                            name_of(concept),
                            confidence,
                            "text",
                            start - title_length,
                            end - title_length,
                        )
                    )
            return found

    # Users

    def add_events(self, events: Iterable[Event | Mapping[str, Any]]) -> EventsReport:
        return self._store_events(list(records.validated(Event, records.numbered(events, "event"))))

    def import_events(self, *files: FilePath) -> EventsReport:
        """Add the events of CSV or JSON Lines files, gzipped or not."""
        read = chain.from_iterable(records.from_json_lines_or_csv(self._lines(path), path) for path in map(Path, files))
        events = list(records.validated(Event, read))
        report = self._store_events(events)
        self._progress("Learning profiles", 0, 0)
        with self._states.view() as view:
            self._user_ontologies.update(
                self._profiles.of(user, view.state) for user in {event.user for event in events}
            )
        return report

    def interests(self, user: str) -> list[Interest]:
        """The user's profile, strongest interest first. It is empty for a user who has no events."""
        with self._states.view() as view:
            interests = self._profiles.of(user, view.state).interests
            return [
                Interest(concept, view.state.knowledge.name_of(concept), weight)
                for concept, weight in interests.items()
            ]

    def export_profile(self, user: str, format: str = "turtle") -> bytes:
        """The user's ontology, in the vocabulary of `ontologies/user.ttl`."""
        syntax = syntax_named(format)
        with self._states.view() as view:
            profile = self._profiles.of(user, view.state)
        return serialize(self._user_ontologies.read(profile), syntax, ontology.PREFIXES, ontology.graph_of(user))

    # Keys

    def create_key(self, role: str, name: str = "") -> str:
        """Make a key for the role `app`, `curator` or `admin`. It cannot be shown again."""
        return self._keys.create(role, name)

    def find_key(self, secret: str) -> Key | None:
        return self._keys.find(secret)

    def keys(self) -> list[Key]:
        return self._keys.all()

    def revoke_key(self, id: str) -> None:
        self._keys.revoke(id)

    # Upkeep

    def status(self) -> Status:
        with self._states.view() as view, self._folder.users.read() as connection:
            state, graphs = view.state, view.graphs.current().values()
            events, users = EventLog(connection).counts()
            return Status(
                format=FORMAT_VERSION,
                documents=state.rows.documents,
                graphs=len(graphs),
                stated_triples=sum(graph.triples or 0 for graph in graphs),
                inferred_triples=state.knowledge.inferred_count,
                concepts=state.knowledge.concept_count,
                annotations=sum(state.concepts.annotated.values()),
                users=users,
                events=events,
            )

    def document_count(self) -> int:
        with self._states.view() as view:
            return view.state.rows.documents

    def reindex(self) -> None:
        """Derive the graph's store, the annotations and the indexes afresh. Searches go on meanwhile."""
        self._writer.rebuild(self._progress)

    def _lines(self, path: Path) -> Iterator[str]:
        return read_lines(path, self.settings.record_max_mb, self._progress)

    def _put_documents(self, read: Iterable[records.Record]) -> DocumentsReport:
        with self._writer.change(self._progress) as change:
            return change.put_documents(records.validated(Document, read))

    def _store_events(self, events: list[Event]) -> EventsReport:
        with self._states.view() as view:
            unknown = {id_ for id_ in {event.document for event in events} if view.state.rows.find(id_) is None}
        with self._folder.users.write() as connection:
            stored = EventLog(connection).add(events)
        warning = f"Kept until their documents are added: the events for {records.some_of(map(repr, unknown))}."
        return EventsReport(stored, len(events) - stored, [warning] if unknown else [])


def _document(view: View, id_: str) -> tuple[int, Document]:
    row = view.state.rows.find(id_)
    if row is None:
        raise NotFoundError(f"There is no document {id_!r}.")
    return row, next(view.documents.get([id_]))
