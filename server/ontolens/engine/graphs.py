"""The engine's methods for graphs."""

from pathlib import Path

from ontolens import records
from ontolens.engine.core import Core, FilePath
from ontolens.inputs import read_bytes
from ontolens.kb.export import serialize, syntax_named
from ontolens.kb.files import Upload, read_graphs
from ontolens.kb.history import GraphVersion
from ontolens.reports import GraphsReport


class Graphs(Core):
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
