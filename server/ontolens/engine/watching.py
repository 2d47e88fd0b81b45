"""The engine's method that keeps a graph in step with a file."""

import threading
from collections.abc import Callable
from pathlib import Path

from ontolens.engine.core import FilePath
from ontolens.engine.graphs import Graphs
from ontolens.errors import ConflictError, InvalidInputError, OntolensError
from ontolens.inputs import read_bytes
from ontolens.kb.history import GraphVersion
from ontolens.kb.watch import Stamp, looks_cut_off, saves, stamp_of
from ontolens.reports import GraphsReport


class Watching(Graphs):
    def watch_graph(
        self,
        file: FilePath,
        *,
        graph: str | None = None,
        on_load: Callable[[GraphsReport], None],
        on_problem: Callable[[str], None],
        stop: threading.Event | None = None,
    ) -> None:
        """Load a file now and after each save, until `stop` is set. A bad save changes nothing."""
        watched = _WatchedFile(self, Path(file), graph)
        for stamp in saves(Path(file), stop or threading.Event(), on_problem):
            try:
                report = watched.load(stamp)
            except OntolensError as error:
                on_problem(str(error))
            else:
                on_load(report)


class _WatchedFile:
    def __init__(self, engine: Graphs, path: Path, graph: str | None) -> None:
        self._engine = engine
        self._path = path
        self._graph = graph
        self._loaded = self._doubted = b""
        self._versions: dict[str, GraphVersion | None] = {}

    def load(self, stamp: Stamp) -> GraphsReport:
        name = self._path.name
        content = read_bytes(self._path, self._engine.settings.graph_max_mb, "graph_max_mb")
        if not content.strip():
            raise InvalidInputError(f"{name} is empty.")
        if looks_cut_off(content, self._loaded) and content != self._doubted:
            self._doubted = content
            raise InvalidInputError(f"{name} looks cut off. If it is whole, save it again.")

        def guard(graph: str, current: GraphVersion | None) -> bool:
            if stamp_of(self._path) != stamp:
                raise InvalidInputError(f"{name} changed while it was read.")
            if self._versions.setdefault(graph, current) != current:
                self._versions[graph] = current
                raise ConflictError(f"Someone else changed <{graph}>. To overwrite that, save {name} again.")
            return True

        report = self._engine.load_graphs(self._path, graph=self._graph, if_version=guard)
        self._versions |= {version.graph: version for version in report.graphs}
        self._loaded, self._doubted = content, b""
        return report
