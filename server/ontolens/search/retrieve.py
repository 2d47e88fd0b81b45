"""Stage 2: R, the documents that match, each with its `sim`."""

from dataclasses import dataclass

import numpy as np

from ontolens.content.state import State
from ontolens.rank.arrays import Integers
from ontolens.search.interpret import Query
from ontolens.search.request import Mode
from ontolens.search.signals import Blend, blend
from ontolens.settings import Settings

# The cosine favours a document that lists many of the answers over one that is about an answer. So `auto` leans on
# prominence: BM25 with all the query's concepts as one term.
_COSINE_SHARE = 0.2


@dataclass(frozen=True)
class Candidates:
    rows: Integers
    sim: Blend

    def at(self, positions: Integers) -> "Candidates":
        return Candidates(self.rows[positions], self.sim.at(positions))


def retrieve(mode: Mode, query: Query, state: State, settings: Settings) -> Candidates:
    keyword_share = settings.keyword_share if query.vector and query.terms else float(bool(query.terms))
    shares = {}
    if query.vector:
        cosine_share = _COSINE_SHARE if mode == "auto" else 1
        shares["concepts"] = (state.concepts.cosines(query.vector), (1 - keyword_share) * cosine_share)
        if mode == "auto":
            prominence = state.keywords.saturated(state.concepts.prominence(query.vector))
            shares["prominence"] = (prominence, (1 - keyword_share) * (1 - cosine_share))
    if query.terms:
        shares["keywords"] = (state.keywords.scores(query.terms), keyword_share)
    sim = blend(state.rows.size, shares)
    rows = np.flatnonzero(sim.total > 0)
    return Candidates(rows, sim.at(rows))
