"""`prm`: how well each result suits the user."""

import numpy as np

from ontolens.content.state import State
from ontolens.index.concepts import Vector
from ontolens.rank.arrays import Integers
from ontolens.rank.order import top
from ontolens.search.query import Query
from ontolens.search.retrieve import Candidates
from ontolens.search.signals import Blend, blend
from ontolens.search.tags import tag_affinity, tagged_alike
from ontolens.users.community import Community
from ontolens.users.profiles import Profile

_INTERESTS, _OWN_TAGS, _SIMILAR_USERS, _SIMILAR_TAGS = 0.15, 0.15, 0.7, 2.0
_HALF_TRUST = 5
BEARING_EXPONENT = 0.5
_UNRELATED_CHOICE, _OWN_TAG_FACTOR = 0.2, 4
_UNRELATED_WEIGHT = 0.3
_CONTEXT_DOCUMENTS = 20


def cosine_preference(interests: Vector, rows: Integers, state: State) -> Blend:
    """The paper's: cos(d, u)."""
    return blend(len(rows), {"interests": (state.concepts.cosines(interests)[rows], 1)})


def full_preference(
    interests: Vector,
    rows: Integers,
    query: Query,
    found: Candidates,
    profile: Profile,
    community: Community,
    state: State,
) -> Blend:
    """`found` includes the documents that the user has seen, which tell what in the history bears on the query."""
    chosen = np.fromiter(profile.choices, np.intp, len(profile.choices))
    sim, weights = np.zeros(state.rows.size), np.zeros(state.rows.size)
    sim[found.rows] = found.sim.total
    weights[chosen] = list(profile.choices.values())
    weights[chosen] *= _UNRELATED_CHOICE + sim[chosen]
    weights[community.tagged_by(profile.user, query.terms)] *= _OWN_TAG_FACTOR

    # A handful of other users, or of tagged documents, is weak evidence however well it agrees.
    users, tagged = (
        community.choosers[rows].max(initial=0),
        np.count_nonzero(np.diff(community.tag_vectors.indptr)[rows]),
    )
    signals = {
        "interests": (state.concepts.cosines(interests)[rows], _INTERESTS),
        "own_tags": (tag_affinity(profile.tags, rows, community, state), _OWN_TAGS),
        "similar_users": (
            community.recommend(profile.user, weights)[rows],
            _SIMILAR_USERS * users / (users + _HALF_TRUST),
        ),
        "similar_tags": (tagged_alike(weights, community)[rows], _SIMILAR_TAGS * tagged / (len(rows) + _HALF_TRUST)),
    }
    # A taste for a document counts as far as the document bears on the query.
    bearing = sim[rows] ** BEARING_EXPONENT
    return blend(
        len(rows), {name: (values * bearing, share) for name, (values, share) in signals.items() if values.any()}
    )


def interests_in_context(profile: Profile, query: Query, found: Candidates, state: State) -> dict[str, float]:
    """An interest counts in full where it is the query's concept, next to one in the graph, or in its best results."""
    network, sim = state.knowledge.network, found.sim.total
    best = found.rows[top(sim, sim, state.rows.tie_keys[found.rows], _CONTEXT_DOCUMENTS)]
    near = set(query.vector).union(*map(state.concepts.vector, best.tolist()))
    asked = np.zeros(len(network))
    asked[[network.number[iri] for iri in query.vector if iri in network.number]] = 1
    known = [iri for iri in profile.interests if iri in network.number and iri not in near] if query.vector else []
    linked = network.links[[network.number[iri] for iri in known]] @ asked
    near.update(iri for iri, count in zip(known, linked.tolist(), strict=True) if count)
    return {iri: weight * (1 if iri in near else _UNRELATED_WEIGHT) for iri, weight in profile.interests.items()}
