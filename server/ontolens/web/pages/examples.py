"""The example queries of `queries/examples`: a comment line for the title, one for a note, then the query."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from ontolens.kb.namespaces import STANDARD_PREFIXES
from ontolens.resources import QUERIES

_PREFIX = re.compile(r"^PREFIX \w*: <(.*)>", re.MULTILINE)


@dataclass(frozen=True)
class Example:
    title: str
    note: str
    sparql: str


def examples_for(graphs: Iterable[str]) -> list[Example]:
    """Those that use only the standard vocabularies and the namespaces of these graphs."""
    known = {iri.rstrip("#/") for iri in (*graphs, *STANDARD_PREFIXES.values())}
    return [
        example for example in _examples() if {iri.rstrip("#/") for iri in _PREFIX.findall(example.sparql)} <= known
    ]


@cache
def _examples() -> list[Example]:
    parts = (path.read_text(encoding="utf-8").split("\n", 2) for path in sorted((QUERIES / "examples").glob("*.rq")))
    return [Example(title.lstrip("# "), note.lstrip("# "), sparql.strip()) for title, note, sparql in parts]
