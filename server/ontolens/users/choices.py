"""How much each document of a history counts."""

from collections.abc import Iterable

from ontolens.users.events import Step

ACTION_WEIGHTS = {
    "save": 1.0,
    "bookmark": 1.0,
    "relevant": 1.0,
    "print": 0.8,
    "copy": 0.6,
    "view": 0.3,
    "irrelevant": -0.5,
}


def document_weights(history: Iterable[Step]) -> dict[str, float]:
    """Each document counts once, by the strongest action on it. The latest verdict overrules what came before."""
    weights: dict[str, float] = {}
    for step in history:
        weight, before = ACTION_WEIGHTS[step.action], weights.get(step.document, 0)
        if weight < 0:
            weights[step.document] = weight
        elif before >= 0 or weight == 1:
            weights[step.document] = max(weight, before)
    return weights
