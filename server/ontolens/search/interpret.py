"""Stage 1: from words and SPARQL to a query vector and keyword terms."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from ontolens.content.state import State
from ontolens.query.tuples import ConceptTuples
from ontolens.rank import vectors
from ontolens.search.request import SearchRequest
from ontolens.settings import Settings

_NAMES_AS_KEYWORDS = 200


@dataclass(frozen=True)
class Query:
    vector: dict[str, float]
    """q. Empty where concepts cannot rank any document."""
    terms: dict[str, float]
    tuples: ConceptTuples | None
    concept_count: int
    notices: list[str]


def interpret(
    request: SearchRequest, state: State, settings: Settings, select: Callable[[str], ConceptTuples]
) -> Query:
    knowledge = state.knowledge
    tuples = select(request.sparql) if request.sparql else None
    words, notices = request.q or "", []

    counts: Mapping[str, float] = tuples.concepts if tuples else {}
    if request.mode == "concept" and words:
        mentioned = knowledge.annotator.annotate(knowledge.annotator.read([(words, "")])).concepts
        counts = {knowledge.network.iris[number]: 1 for number in mentioned.tolist()} | dict(counts)

    vector: dict[str, float] = {}
    if request.mode == "keyword":
        if tuples and not words:
            words = " ".join([*map(knowledge.name_of, list(counts)[:_NAMES_AS_KEYWORDS]), *tuples.phrases])
            notices.append("Mode keyword has no words here, so it searches for the names in the query's result.")
    elif vector := _query_vector(counts, state, settings) or _everywhere(request, counts, state):
        words = "" if request.mode == "concept" else words
    elif tuples or request.mode == "concept":
        words = words or " ".join(tuples.phrases if tuples else ())
        notices.append(
            _why_the_graph_is_silent(tuples, counts, state) + (" Searched by keywords instead." if words else "")
        )

    if tuples and tuples.conditions is None:
        notices.append("The query's conditions could not be counted, so its specificity rests on its results alone.")
    terms = {term: float(count) for term, count in sorted(Counter(knowledge.language.query_terms(words)).items())}
    return Query(vector, terms, tuples, len(counts), notices)


def _query_vector(counts: Mapping[str, float], state: State, settings: Settings) -> dict[str, float]:
    concepts = list(counts)
    rarities = state.concepts.rarities(concepts)
    if not rarities.any():
        return {}
    if settings.query_weights == "binary":
        return dict.fromkeys(concepts, 1.0)
    weights = vectors.refined_query_weights(np.array(list(counts.values()), dtype=float), rarities)
    return {concept: weight for concept, weight in zip(concepts, weights.tolist(), strict=True) if weight}


def _everywhere(request: SearchRequest, counts: Mapping[str, float], state: State) -> dict[str, float]:
    """Concepts that are in every document weigh nothing in a cosine, but `auto` also ranks by their prominence."""
    return {concept: 1.0 for concept in counts if concept in state.concepts.annotated} if request.mode == "auto" else {}


def _why_the_graph_is_silent(tuples: ConceptTuples | None, counts: Mapping[str, float], state: State) -> str:
    if any(concept in state.concepts.annotated for concept in counts):
        return "The query's concepts are in every document, so they tell none apart."
    if counts:
        return "No document is annotated with the query's concepts."
    if tuples is None:
        return "The words name no concept of the graph."
    return "The query's result holds no IRI." if tuples.count else "The query has no result in the graph."
