"""Stage 2: R, the documents that match, each with its `sim`."""

from dataclasses import dataclass, replace

import numpy as np

from ontolens.content.state import State
from ontolens.rank.arrays import Flags, Integers
from ontolens.search.adapt import adapted_sim
from ontolens.search.auto import fuse
from ontolens.search.expansion import pruned_rows
from ontolens.search.filters import filtered_rows
from ontolens.search.query import Query
from ontolens.search.request import SearchRequest
from ontolens.search.signals import Blend, blend
from ontolens.search.social import social_sim
from ontolens.search.spread import spread_sim
from ontolens.settings import Settings
from ontolens.users.community import Community


@dataclass(frozen=True)
class Candidates:
    rows: Integers
    """In ascending order."""
    sim: Blend
    matching: Flags
    """False for those that hold nothing of the query and are only like the best."""
    feedback_terms: dict[str, float]

    def at(self, positions: Integers) -> "Candidates":
        return replace(self, rows=self.rows[positions], sim=self.sim.at(positions), matching=self.matching[positions])


def retrieve(
    request: SearchRequest, query: Query, community: Community, state: State, settings: Settings
) -> Candidates:
    allowed, matching, feedback_terms = _allowed(request, query, state), None, {}
    if request.q is None and request.sparql is None and not request.picked:
        sim = blend(state.rows.size, {"filters": (allowed.astype(float), 1)})
    elif request.mode == "auto":
        fusion = fuse(query, allowed, community, state, settings)
        sim, matching, feedback_terms = fusion.sim, fusion.matching, fusion.feedback_terms
    elif request.mode == "social":
        sim = social_sim(query, community, state)
    elif request.mode == "spread":
        sim = spread_sim(query, allowed, state, settings)
    elif request.mode == "adapt" and query.vector:
        sim = adapted_sim(request, query, state)
    elif query.vector:
        sim = blend(state.rows.size, {"concepts": (state.concepts.cosines(query.vector), 1)})
    else:
        sim = blend(state.rows.size, {"keywords": (state.keywords.scores(query.terms), 1)})

    # Under a filter, a total must be what its facet promised, which counts no related documents.
    sim = sim.only(matching if matching is not None and request.has_filters() else allowed)
    rows = np.flatnonzero(sim.total > 0)
    return Candidates(
        rows, sim.at(rows), np.ones(len(rows), bool) if matching is None else matching[rows], feedback_terms
    )


def _allowed(request: SearchRequest, query: Query, state: State) -> Flags:
    allowed = state.rows.live
    for restriction in (filtered_rows(request, state), pruned_rows(request, state)):
        if restriction is not None:
            allowed = allowed & restriction
    for terms in query.phrases:
        rows = state.keywords.rows_with_all(terms)
        holding = state.texts.with_phrase(terms, rows[allowed[rows]])
        allowed = np.zeros(state.rows.size, dtype=bool)
        allowed[holding] = True
    return allowed
