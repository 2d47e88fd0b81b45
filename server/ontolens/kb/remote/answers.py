"""Queries from outside, run at the endpoint. This runs in a worker, which alone may parse them."""

from collections.abc import Sequence

from ontolens.errors import InvalidQueryError, LimitExceededError
from ontolens.kb.answers import NEEDS_SELECT, Answer, formatted, too_many_rows
from ontolens.kb.execution import Options
from ontolens.kb.remote.client import GRAPH, Client
from ontolens.kb.remote.endpoint import Endpoint
from ontolens.kb.remote.paging import count_rows, may_be_cut, pages
from ontolens.kb.remote.queries import RemoteQuery
from ontolens.kb.remote.results import Row, Table, table_of, triples_of, truth_of
from ontolens.kb.snapshot import Snapshot
from ontolens.kb.sparql_tokens import Prologue
from ontolens.kb.triples import to_ntriples


def distinct_rows(endpoint: Endpoint, snapshot: Snapshot, text: str, options: Options) -> set[Row]:
    """All of them, page by page where the endpoint cuts them."""
    client, query = _prepared(endpoint, snapshot, text, options)
    if query.form != "SELECT":
        raise InvalidQueryError(NEEDS_SELECT)
    table = _table(query, client, options)
    rows = set(table.rows)
    if not table.variables or not may_be_cut(len(table.rows), client):
        return rows
    total = count_rows(query, client, table.variables)
    if total <= len(rows):
        return rows
    if total > options.max_rows:
        raise too_many_rows(options)
    return {row for page in pages(query, table.variables, 0, total, client) for row in page}


def answer(endpoint: Endpoint, snapshot: Snapshot, text: str, options: Options, media_types: Sequence[str]) -> Answer:
    """Pages would change the order that the query asks for, so a result that was cut is refused."""
    client, query = _prepared(endpoint, snapshot, text, options)
    if query.form == "ASK":
        lines = b"true" if truth_of(client.ask(query.text)) else b"false"
    elif query.form == "SELECT":
        table = _table(query, client, options)
        if may_be_cut(len(table.rows), client) and count_rows(query, client) > len(table.rows):
            raise _cut(f"{len(table.rows):,} rows")
        cells = [[f"?{name}" for name in table.variables], *([_cell(term) for term in row] for row in table.rows)]
        lines = "".join("\t".join(row) + "\n" for row in cells).encode()
    else:
        triples = triples_of(client.ask(query.text, GRAPH))
        if len(triples) > options.max_rows:
            raise too_many_rows(options)
        if may_be_cut(len(triples), client):
            raise _cut(f"{len(triples):,} triples")
        lines = to_ntriples(triples)
    return formatted(lines, query.form in ("CONSTRUCT", "DESCRIBE"), media_types, snapshot, options)


def _prepared(endpoint: Endpoint, snapshot: Snapshot, text: str, options: Options) -> tuple[Client, RemoteQuery]:
    query = RemoteQuery.of(text, Prologue(snapshot.prefixes, options.base_iri), options.addresses)
    return Client(endpoint, options.dataset), query


def _table(query: RemoteQuery, client: Client, options: Options) -> Table:
    table = table_of(client.ask(query.text))
    if len(table.rows) > options.max_rows:
        raise too_many_rows(options)
    return table


def _cell(term: object) -> str:
    return "" if term is None else f"<<( {term} )>>" if hasattr(term, "predicate") else str(term)


def _cut(size: str) -> LimitExceededError:
    return LimitExceededError(f"The endpoint cuts its results at {size}. Narrow the query, or use LIMIT and OFFSET.")
