"""From a user's history to u, their interest in each concept."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from ontolens.index.concepts import Vector, norm
from ontolens.users.events import Step

ACTION_WEIGHTS = {
    "save": 1.0,
    "bookmark": 1.0,
    "relevant": 1.0,
    "print": 0.8,
    "copy": 0.6,
    "view": 0.3,
    "irrelevant": -1.0,
}


def document_weights(history: Iterable[Step]) -> dict[str, float]:
    """Each document counts once, by the strongest action on it. The latest verdict overrules what came before."""
    weights: dict[str, float] = {}
    for document, action in history:
        weight, before = ACTION_WEIGHTS[action], weights.get(document, 0)
        if weight < 0:
            weights[document] = weight
        elif before >= 0 or weight == 1:
            weights[document] = max(weight, before)
    return weights


def learn_interests(history: Iterable[Step], vector_of: Callable[[str], Vector], size: int) -> dict[str, float]:
    """The weighted sum of the documents' unit vectors, cut to its strongest concepts and scaled into (0, 1]."""
    sums: dict[str, float] = defaultdict(float)
    for document, weight in sorted(document_weights(history).items()):
        vector = vector_of(document)
        if length := norm(vector):
            for concept, value in vector.items():
                sums[concept] += weight * value / length
    strongest = sorted((-value, concept) for concept, value in sums.items() if value > 1e-12)[:size]
    return {concept: value / strongest[0][0] for value, concept in strongest}
