"""Mode `auto`: every kind of evidence that was measured to help, fused here. docs/quality.md has the figures."""

from dataclasses import dataclass

import numpy as np

from ontolens.annotate.words import find_words, fold
from ontolens.content.state import State
from ontolens.embedding import unit
from ontolens.query.words import Reading
from ontolens.rank.arrays import Flags, Floats, Integers
from ontolens.rank.feedback import neighbours_scores
from ontolens.rank.order import top
from ontolens.search.query import Query
from ontolens.search.signals import Blend, blend
from ontolens.search.tags import kindred_taggings, taggings
from ontolens.settings import Settings
from ontolens.users.community import Community

# The cosine favours a document that lists many of the answers over one that is about an answer. So `auto` leans on
# prominence.
_COSINE_SHARE = 0.05
_LEAST_TAGS_SHARE, _MOST_TAGS_SHARE, _KINDRED_TAGS_SHARE = 0.3, 0.95, 0.25
_TAGGINGS_FOR_HALF_TRUST, _KINDRED_DOCUMENTS = 5, 500
_TITLE_SHARE = 0.55  # over a half, so that nothing else can outweigh it

_EMBEDDED_DOCUMENTS = 1000
_FEEDBACK_DOCUMENTS, _FEEDBACK_TERMS, _FEEDBACK_SHARPNESS = 10, 30, 3
_SMOOTHED_DOCUMENTS = 100
_LEAST_DOCUMENTS_TO_LEARN_FROM = 200
"""In a smaller corpus, that two documents share a word says too little."""
_LEAST_WORD_SHARE_TO_LEARN = 0.3
_RELATED_DOCUMENTS, _LEAST_RELATEDNESS = 1000, 0.1


@dataclass(frozen=True)
class Fusion:
    sim: Blend
    matching: Flags
    """The rows that match the query, as opposed to those that are only related to it."""
    feedback_terms: dict[str, float]


def fuse(query: Query, allowed: Flags, community: Community, state: State, settings: Settings) -> Fusion:
    sim = _direct(query, state).only(allowed)
    matching, feedback_terms = sim.total > 0, dict[str, float]()
    if query.terms and matching.any():
        sim, feedback_terms = _beyond_words(query, sim, allowed, state, settings)
        if query.vector and query.reading:
            matching &= _bears_on_reading(query, query.reading, sim, state)
    if community:
        if query.terms and community.has_tags and (tagged := taggings(query.terms, community) * allowed).any():
            sim, matching = _with_tags(sim, tagged, allowed, community, state), matching | (tagged > 0)
        if (popular := community.popularity * matching).any():
            sim = sim.plus({"popularity": (popular, settings.popularity_share)})

    if matching[titled := state.texts.titled(query.words)].any():
        is_titled = np.zeros(state.rows.size)
        is_titled[titled] = matching[titled]
        sim = sim.plus({"title": (is_titled, _TITLE_SHARE)})
    return Fusion(sim, matching, feedback_terms)


def _beyond_words(
    query: Query, sim: Blend, allowed: Flags, state: State, settings: Settings
) -> tuple[Blend, dict[str, float]]:
    """Make up for what words miss. To concepts, this was measured to add nothing."""
    matching, feedback_terms = sim.total > 0, {}
    word_share = 1 - query.concept_share if query.vector else 1.0

    meaning = unit(state.knowledge.embedding.of([fold(word) for word in find_words(query.words)]).sum(axis=0))
    embedded = np.zeros(state.rows.size)
    if settings.embedding_share:
        _embed(embedded, _best(sim, _EMBEDDED_DOCUMENTS, state), meaning, state)
        sim = sim.plus({"embedding": (embedded, settings.embedding_share * word_share)})

    can_learn = state.rows.documents >= _LEAST_DOCUMENTS_TO_LEARN_FROM and word_share >= _LEAST_WORD_SHARE_TO_LEARN
    if can_learn and settings.feedback_share:
        feedback_terms = _feedback_terms(sim, state)
        feedback = state.keywords.scores(feedback_terms) * allowed
        is_alike = ~matching & (feedback >= _LEAST_RELATEDNESS * feedback.max())
        related = _top_rows(feedback * is_alike, 0 if query.vector else _RELATED_DOCUMENTS, state)
        admitted = matching.copy()
        admitted[related] = True
        if settings.embedding_share:
            _embed(embedded, related, meaning, state)
        sim = sim.added_up(admitted).plus({"feedback": (feedback * admitted, settings.feedback_share * word_share)})
    if can_learn and settings.neighbours_share:
        sim = sim.plus({"neighbours": (_neighbours(sim, state), settings.neighbours_share * word_share)})
    return sim, feedback_terms


def _with_tags(sim: Blend, tagged: Floats, allowed: Flags, community: Community, state: State) -> Blend:
    """One person's tag makes a document a result. Only many people's make it the best, or bring in its like."""
    trust = tagged.sum() / (tagged.sum() + _TAGGINGS_FOR_HALF_TRUST)
    # Where few documents have tags at all, the lack of one says little.
    share = trust * (_LEAST_TAGS_SHARE + (_MOST_TAGS_SHARE - _LEAST_TAGS_SHARE) * community.tagged_share)
    shares = {"tags": (np.log1p(tagged), share * (1 - _KINDRED_TAGS_SHARE))}
    if trust >= 0.5:
        kindred = kindred_taggings(tagged, community) * allowed
        admitted = (sim.total > 0) | (tagged > 0)
        admitted[_top_rows(kindred, _KINDRED_DOCUMENTS, state)] = True
        shares["kindred_tags"] = (kindred * admitted, share * _KINDRED_TAGS_SHARE)
    return sim.plus(shares)


def _direct(query: Query, state: State) -> Blend:
    concept_share = query.concept_share if query.terms else 1
    shares = {}
    if query.vector:
        shares["concepts"] = (state.concepts.cosines(query.vector), concept_share * _COSINE_SHARE)
        shares["prominence"] = (state.concepts.prominence(query.vector), concept_share * (1 - _COSINE_SHARE))
    if query.terms:
        shares["keywords"] = (state.keywords.scores(query.terms), 1 - concept_share if query.vector else 1)
    return blend(state.rows.size, shares)


def _bears_on_reading(query: Query, reading: Reading, sim: Blend, state: State) -> Flags:
    """One word that the graph has explained makes a document only related: "members" is not members of OPEC."""
    bears = next(signal.values for signal in sim.signals if signal.name == "prominence") > 0
    bears[state.keywords.rows_with_all(query.terms)] = True
    if reading.keywords:
        bears |= state.keywords.scores(dict.fromkeys(state.knowledge.language.query_terms(reading.keywords), 1)) > 0
    return bears


def _embed(values: Floats, rows: Integers, meaning: Floats, state: State) -> None:
    values[rows] = np.maximum(state.texts.similarities(rows, meaning), 0)


def _feedback_terms(sim: Blend, state: State) -> dict[str, float]:
    """The weightiest terms of the best documents, the very best counting most (Rocchio 1971)."""
    rows = _best(sim, _FEEDBACK_DOCUMENTS, state)
    weights = sim.total[rows] ** _FEEDBACK_SHARPNESS @ state.texts.term_vectors(rows)
    columns = np.flatnonzero(weights)
    chosen = columns[top(weights[columns], weights[columns], columns, _FEEDBACK_TERMS)]
    return dict(zip(state.texts.terms_of(chosen), weights[chosen].tolist(), strict=True))


def _neighbours(sim: Blend, state: State) -> Floats:
    """Below the documents that are compared, a document's neighbours count as itself, so the order there stays."""
    rows = _best(sim, _SMOOTHED_DOCUMENTS, state)
    matrix = state.texts.term_vectors(rows)
    values = sim.total.copy()
    values[rows] = neighbours_scores(sim.total[rows], (matrix @ matrix.T).toarray())
    return values


def _best(sim: Blend, count: int, state: State) -> Integers:
    return _top_rows(sim.total, count, state)


def _top_rows(values: Floats, count: int, state: State) -> Integers:
    rows = np.flatnonzero(values > 0)
    if len(rows) > len(values) // 4:  # cheaper than gathering them
        return top(values, values, state.rows.tie_keys, min(count, len(rows)))
    return rows[top(values[rows], values[rows], state.rows.tie_keys[rows], count)]
