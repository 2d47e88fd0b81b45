import numpy as np
import pytest

from ontolens.rank import topics

RELATED = np.array([[1, 0.8, 0.2], [0.8, 1, 0], [0.2, 0, 1]])


def test_topics_overlap_by_degrees():
    first, second, third = found = topics.partition(RELATED)
    assert first == second != third
    assert topics.closeness(RELATED, found)[:, [first, third]] == pytest.approx(np.array([[1, 0.2], [1, 0], [0.1, 1]]))


def test_worked_interests():
    # {0, 1}: 4 annotations, K = 0.8, since the last document is not its own. {2}: 1/4 * 1. Unclustered {3}: 1/4 * 0.5.
    degrees = np.array([[1, 0.5, 0, 0.5], [0, 0.8, 0, 0], [0.1, 0, 1, 0]])
    found = topics.interests(np.array([1, 0.5, 1, 1]), degrees, RELATED)
    assert found == pytest.approx([0.8 + 0.2 * 0.25, 0.5 * 0.8, 0.1 * 0.8 + 0.25, 0.125])
