"""The endpoint's results as terms. Real stores hold IRIs and write JSON that a strict parser would refuse."""

import json
from contextlib import suppress
from typing import Any, NamedTuple
from urllib.parse import quote

import pyoxigraph as ox

from ontolens.kb.remote.client import Reply, unavailable
from ontolens.kb.triples import Triple, from_oxigraph

Term = ox.NamedNode | ox.BlankNode | ox.Literal | ox.Triple
Row = tuple[Term | None, ...]

_ASK_COLUMN = "__ASK_RETVAL"  # Virtuoso answers ASK with a table


class Table(NamedTuple):
    variables: list[str]
    rows: list[Row]
    bindings: list[object]
    """The rows as the endpoint wrote them."""


def table_of(reply: Reply) -> Table:
    with suppress(ValueError, KeyError, TypeError, AttributeError):
        content = json.loads(reply.content, strict=False)
        variables = [ox.Variable(name).value for name in content["head"]["vars"]]
        bindings = content["results"]["bindings"]
        return Table(variables, [tuple(_term(row.get(name)) for name in variables) for row in bindings], bindings)
    raise _unreadable(reply)


def truth_of(reply: Reply) -> bool:
    with suppress(ValueError, KeyError, TypeError):
        content = json.loads(reply.content)
        if "boolean" in content:
            return content["boolean"] is True
        return any(row[_ASK_COLUMN]["value"] in ("1", "true") for row in content["results"]["bindings"])
    raise _unreadable(reply)


def triples_of(reply: Reply) -> set[Triple]:
    with suppress(SyntaxError):
        return set(from_oxigraph(ox.parse(reply.content, ox.RdfFormat.TURTLE, lenient=True)))
    raise _unreadable(reply)


def _unreadable(reply: Reply) -> Exception:
    return unavailable(f"answers with {reply.media_type} that is no SPARQL result; check endpoint_url")


def _term(binding: dict[str, Any] | None) -> Term | None:
    if binding is None:
        return None
    kind, value = binding["type"], binding["value"]
    if kind == "uri":
        return _iri(value)
    if kind == "bnode":
        return ox.BlankNode(f"b{value.encode().hex()}")
    if kind == "triple":
        return ox.Triple(*(_term(value[place]) for place in ("subject", "predicate", "object")))  # type: ignore[arg-type]
    with suppress(ValueError):
        if binding.get("xml:lang"):
            return ox.Literal(value, language=binding["xml:lang"].replace("_", "-"))
        if "datatype" in binding:
            return ox.Literal(value, datatype=ox.NamedNode(binding["datatype"]))
    return ox.Literal(value.encode(errors="replace").decode())


def _iri(value: str) -> ox.NamedNode:
    """A faulty one is mended, in the same way for the copy and for queries, so that they still agree."""
    with suppress(ValueError):
        return ox.NamedNode(value)
    with suppress(ValueError):
        return ox.NamedNode(quote(value, safe="%/:#?&=@!$'()*+,;", errors="replace"))
    return ox.NamedNode(f"urn:ontolens:faulty:{quote(value, safe='', errors='replace')}")
