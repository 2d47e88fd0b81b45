"""The source of truth for graphs: each version as the triples that it added and removed."""

import json
from dataclasses import dataclass
from datetime import UTC, datetime
from sqlite3 import Connection

from ontolens.errors import NotFoundError
from ontolens.kb.files import Graph
from ontolens.kb.triples import Triple, pack, unpack

_COLUMNS = "graph, version, time, note, triples, added_count, removed_count"
_IS_CURRENT = "version IN (SELECT max(version) FROM graph_versions GROUP BY graph) AND triples IS NOT NULL"


@dataclass(frozen=True)
class GraphVersion:
    """A graph as one change left it. `triples` is None where the change dropped it."""

    graph: str
    version: int
    time: str
    note: str
    triples: int | None
    added: int
    removed: int


class GraphHistory:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def current(self) -> dict[str, GraphVersion]:
        rows = self._connection.execute(f"SELECT {_COLUMNS} FROM graph_versions WHERE {_IS_CURRENT} ORDER BY graph")
        return {row[0]: GraphVersion(*row) for row in rows}

    def latest(self, graph: str) -> GraphVersion:
        found = self.current().get(graph)
        if found is None:
            raise NotFoundError(f"There is no graph <{graph}>. `ontolens kb list` shows the graphs.")
        return found

    def triples(self, version: GraphVersion) -> set[Triple]:
        changes = self._connection.execute(
            """SELECT added, removed FROM graph_versions WHERE graph = ?1 AND version <= ?2 AND version >
                   (SELECT coalesce(max(version), 0) FROM graph_versions
                    WHERE graph = ?1 AND version <= ?2 AND triples IS NULL)
               ORDER BY version""",
            (version.graph, version.version),
        )
        triples: set[Triple] = set()
        for added, removed in changes:
            triples.difference_update(unpack(removed))
            triples.update(unpack(added))
        return triples

    def prefixes(self, version: GraphVersion) -> dict[str, str]:
        row = self._connection.execute("SELECT prefixes FROM graph_versions WHERE version = ?", (version.version,))
        return dict(json.loads(row.fetchone()[0]))

    def upload_digests(self) -> set[str]:
        rows = self._connection.execute("SELECT uploads FROM graph_versions")
        return {upload["sha256"] for (uploads,) in rows for upload in json.loads(uploads)}

    def record(self, iri: str, before: set[Triple], after: Graph | None, note: str) -> GraphVersion:
        """Append a version; `after` is None to drop the graph."""
        graph = after or Graph()
        added, removed = graph.triples - before, before - graph.triples
        row = self._connection.execute(
            f"INSERT INTO graph_versions VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING {_COLUMNS}",
            (
                iri,
                datetime.now(UTC).isoformat(timespec="seconds"),
                note,
                len(after.triples) if after else None,
                len(added),
                len(removed),
                json.dumps(graph.prefixes),
                json.dumps([{"name": upload.name, "sha256": upload.digest} for upload in graph.uploads]),
                pack(added),
                pack(removed if after else ()),  # a drop starts the graph's replay afresh
            ),
        )
        return GraphVersion(*row.fetchall()[0])
