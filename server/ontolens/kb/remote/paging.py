"""Whole results from an endpoint that may cut them without a word, as Virtuoso does at its row cap."""

import math
import re
from collections.abc import Iterator

import pyoxigraph as ox

from ontolens.errors import InvalidQueryError, UnavailableError
from ontolens.kb.remote.client import Client, unavailable
from ontolens.kb.remote.queries import RemoteQuery
from ontolens.kb.remote.results import Row, table_of

_SORT_LIMIT_ERROR = "SR353"
_MAY_LOOK_ALIKE = re.compile("'bnode'|#double'|#float'")
"""Blank nodes are labelled anew on each page, and numbers may be rounded."""


class ShiftingResultError(UnavailableError):
    def __init__(self, *_: object) -> None:
        super().__init__("The endpoint's result changed from page to page. Try again when it is not being written.", 0)


def may_be_cut(rows: int, client: Client) -> bool:
    """Not if the endpoint can be seen to send more. That takes no header, and no second run of the query."""
    if not rows:
        return False
    numbers = " ".join(map(str, range(math.isqrt(rows) + 1)))
    probe = f"SELECT ?a WHERE {{ VALUES ?a {{ {numbers} }} VALUES ?b {{ {numbers} }} }} LIMIT {rows + 1}"
    return len(table_of(client.ask(probe)).rows) <= rows


def count_rows(query: RemoteQuery, client: Client, distinct: list[str] | None = None) -> int:
    match table_of(client.ask(query.counting(distinct))).rows:
        case [(ox.Literal() as count,)] if count.value.isdecimal():
            return int(count.value)
        case []:  # some engines count nothing as no row
            return 0
    raise unavailable("does not count rows as SPARQL 1.1 has it")


def pages(query: RemoteQuery, variables: list[str], start: int, total: int, client: Client) -> Iterator[list[Row]]:
    """The distinct rows from `start` to `total`. A page is as long as the endpoint makes it."""
    sorts_inside, seen = False, set[int]()
    while start < total:
        try:
            table = table_of(client.ask(query.page(variables, start, client.endpoint.page_rows, sorts_inside)))
        except InvalidQueryError as error:
            if sorts_inside or _SORT_LIMIT_ERROR not in str(error):
                raise
            sorts_inside = True
            continue
        # By their spelling, since "a" and "a"^^xsd:string are one term here and two in Virtuoso.
        marks = {hash(spelt) for spelt in map(repr, table.bindings) if not _MAY_LOOK_ALIKE.search(spelt)}
        if not 0 < len(table.rows) <= total - start or not seen.isdisjoint(marks):
            raise ShiftingResultError
        seen |= marks
        yield table.rows
        start += len(table.rows)
