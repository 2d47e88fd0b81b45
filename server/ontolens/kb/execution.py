"""Run a query from outside on a snapshot. This belongs in a worker: nothing here can be interrupted."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

import pyoxigraph as ox

from ontolens.errors import InvalidQueryError, NotAllowedError
from ontolens.kb.casts import CASTS
from ontolens.kb.snapshot import Snapshot
from ontolens.kb.sparql_text import check_syntax, uses_keyword

Results = ox.QuerySolutions | ox.QueryBoolean | ox.QueryTriples


@contextmanager
def run_query(snapshot: Snapshot, text: str) -> Iterator[Results]:
    """Results are lazy, so they are read inside the block, where a failure is still reported as the query's."""
    check_syntax(text, snapshot.prefixes)
    if uses_keyword(text, "SERVICE", snapshot.prefixes):
        raise NotAllowedError("SERVICE is not allowed: a query may not make the server call another address.")
    dataset: dict[str, Any] = {}
    if not uses_keyword(text, "FROM", snapshot.prefixes):
        dataset["default_graph"] = [*map(ox.NamedNode, snapshot.union), ox.DefaultGraph()]
        dataset["named_graphs"] = list(map(ox.NamedNode, snapshot.graphs))
    try:
        yield _open(snapshot.path).query(text, prefixes=snapshot.prefixes, custom_functions=CASTS, **dataset)
    except RuntimeError as error:
        raise InvalidQueryError(f"The query cannot be run: {error}") from None


@lru_cache(maxsize=1)
def _open(path: str | None) -> ox.Store:
    return ox.Store.read_only(path) if path else ox.Store()
