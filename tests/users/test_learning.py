import pytest

from ontolens.users.events import Step
from ontolens.users.learning import document_weights, learn_interests

VECTORS = {"a": {"x": 3, "y": 4}, "b": {"y": 2}, "c": {"x": 5}, "bare": {}}


@pytest.mark.parametrize(
    ("actions", "weight"),
    [
        ("view view view", 0.3),
        ("view save view", 1),
        ("save irrelevant", -1),
        ("irrelevant view", -1),
        ("irrelevant relevant", 1),
    ],
)
def test_a_document_counts_once(actions, weight):
    assert document_weights(Step("a", action) for action in actions.split()) == {"a": weight}


def test_worked_profile():
    # 1 * (0.6, 0.8) + 0.3 * (0, 1) = (0.6, 1.1)
    history = [Step("a", "save"), Step("b", "view"), Step("bare", "save")]
    assert learn_interests(history, VECTORS.get, 10) == pytest.approx({"y": 1, "x": 0.6 / 1.1})
    assert learn_interests(history, VECTORS.get, 1) == {"y": 1}
    assert learn_interests([*history, Step("c", "irrelevant")], VECTORS.get, 10) == {"y": 1}
    assert learn_interests([], VECTORS.get, 10) == {}
