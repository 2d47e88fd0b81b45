"""From a user's history to u, their interest in each concept."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from ontolens.index.concepts import Vector, norm
from ontolens.users.choices import document_weights
from ontolens.users.events import Step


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
