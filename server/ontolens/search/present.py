"""Stage 4: the page of hits that was asked for."""

import heapq

from ontolens.content.state import State, View
from ontolens.corpus.document import Document
from ontolens.rank.order import top
from ontolens.search.answer import WeightedConcept
from ontolens.search.explain import explain_hits, explain_search
from ontolens.search.personalize import Ranking
from ontolens.search.query import Query
from ontolens.search.readings import shown
from ontolens.search.request import SearchRequest
from ontolens.search.result import Hit, HitConcept, Interpretation, SearchResult
from ontolens.search.snippets import Match, cut_snippet, find_matches, highlights
from ontolens.settings import Settings

_HIT_CONCEPTS = 8
_QUERY_CONCEPTS = 20


def present(
    request: SearchRequest,
    query: Query,
    ranking: Ranking,
    view: View,
    settings: Settings,
) -> SearchResult:
    state, candidates = view.state, ranking.candidates
    best = top(ranking.scores, candidates.sim.total, ranking.tie_keys, request.offset + request.limit)
    positions: list[int] = best[request.offset :].tolist()
    rows: list[int] = candidates.rows[positions].tolist()

    hits = []
    for position, row, document in zip(positions, rows, view.documents.get(map(state.rows.id_of, rows)), strict=True):
        hit = Hit(
            id=document.id,
            title=document.title,
            score=ranking.scores[position],
            related=not candidates.matching[position],
            url=document.url,
            date=document.date,
            concepts=_hit_concepts(row, query, state),
        )
        if request.snippets:
            _add_snippet(hit, document, row, query, state, settings.snippet_chars)
        hits.append(hit)

    if request.explain:
        explanations = explain_hits(positions, query, ranking, state)
        for hit, explanation in zip(hits, explanations, strict=True):
            hit.explanation = explanation

    return SearchResult(
        hits=hits,
        total=len(candidates.rows),
        related=int((~candidates.matching).sum()),
        lambda_=ranking.lambda_,
        specificity=ranking.specificity,
        interpretation=_interpretation(request, query, list(candidates.feedback_terms), state),
        explanation=explain_search(ranking) if request.explain else None,
    )


def _hit_concepts(row: int, query: Query, state: State) -> list[HitConcept]:
    ordered = sorted((iri not in query.vector, -weight, iri) for iri, weight in state.concepts.vector(row).items())
    return [
        HitConcept(iri=iri, label=state.knowledge.name_of(iri), weight=-weight, matched=not unmatched)
        for unmatched, weight, iri in ordered[:_HIT_CONCEPTS]
    ]


def _add_snippet(hit: Hit, document: Document, row: int, query: Query, state: State, size: int) -> None:
    in_title, in_text, title_length = [], [], len(document.title)
    for start, end, concept, _ in state.concepts.spans(row) if query.vector else ():
        if concept in query.vector:
            if start < title_length:
                in_title.append(Match(start, end, concept, True))
            else:
                in_text.append(Match(start - title_length, end - title_length, concept, True))
    language = state.knowledge.language
    hit.title_highlights = highlights(find_matches(document.title, in_title, query.terms, language))
    hit.snippet, hit.highlights = cut_snippet(
        document.text, find_matches(document.text, in_text, query.terms, language), size
    )


def _interpretation(request: SearchRequest, query: Query, feedback_terms: list[str], state: State) -> Interpretation:
    annotated = state.concepts.annotated if query.vector else {}
    count = len(query.vector) if request.explain else _QUERY_CONCEPTS
    head = heapq.nlargest(count, query.vector, key=lambda iri: annotated.get(iri, 0))
    return Interpretation(
        mode=request.mode,
        corrected=query.words if query.is_corrected else None,
        sparql=request.sparql or (query.reading.concepts_sparql if query.reading else None),
        reading=next((shown(n, r) for n, r in enumerate(query.readings) if r is query.reading), None),
        other_readings=[shown(n, r) for n, r in enumerate(query.readings) if r is not query.reading],
        tuples=query.tuples.count if query.tuples else None,
        concept_count=query.concept_count,
        concepts=[
            WeightedConcept(iri=iri, label=state.knowledge.name_of(iri), weight=query.vector[iri]) for iri in head
        ],
        terms=list(query.terms),
        feedback_terms=feedback_terms,
        notices=query.notices,
    )
