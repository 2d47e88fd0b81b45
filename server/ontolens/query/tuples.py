"""The first phase of retrieval: a SELECT query's result, as counts of the concepts in its tuples."""

from collections import Counter
from dataclasses import dataclass
from itertools import islice

import pyoxigraph as ox

from ontolens.errors import InvalidQueryError, LimitExceededError
from ontolens.kb.execution import Options, run_query
from ontolens.kb.snapshot import Snapshot

_PHRASES_KEPT = 50


@dataclass(frozen=True)
class ConceptTuples:
    count: int
    """Distinct tuples. Repeats tell how many ways inference found a tuple, not how much it matters."""
    concepts: dict[str, int]
    """For each IRI, the tuples that it occurs in."""
    phrases: list[str]
    """Words to fall back on: the strings in the tuples, or those that the query looked for in vain."""
    variables: int | None
    conditions: int | None


def select_tuples(snapshot: Snapshot, text: str, options: Options) -> ConceptTuples:
    """Runs in a worker."""
    from ontolens.query.algebra import shape_of  # only workers pay for importing rdflib

    max_rows = options.max_rows
    with run_query(snapshot, text, options) as results:
        if not isinstance(results, ox.QuerySolutions):
            raise InvalidQueryError("A search needs a SELECT query: its results are the concepts to search for.")
        rows = list(islice(map(tuple, results), max_rows + 1))
    if len(rows) > max_rows:
        raise LimitExceededError(f"The result has more rows than sparql_max_rows ({max_rows:,}). Narrow the query.")

    tuples = set(rows)
    concepts = Counter(term.value for row in tuples for term in set(row) if isinstance(term, ox.NamedNode))
    strings = {term.value for row in tuples for term in row if _is_string(term)}
    shape = shape_of(text)
    phrases = sorted(strings) if tuples or shape is None else shape.phrases
    return ConceptTuples(
        len(tuples),
        dict(sorted(concepts.items())),
        phrases[:_PHRASES_KEPT],
        shape.variables if shape else None,
        shape.conditions if shape else None,
    )


def _is_string(term: object) -> bool:
    return isinstance(term, ox.Literal) and term.datatype.value.endswith(("#string", "#langString"))
