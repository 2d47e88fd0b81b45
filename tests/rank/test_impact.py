import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ontolens.rank.impact import dynamic_lambda, impact_curve, stop_probabilities, target_impact


def test_stop_probabilities():
    # The 20% who pass two pages stop at ranks 21 and 22, in the ratio 1/441 to 1/484.
    expected = [0.06] * 10 + [0.02] * 10 + [0.2 * 484 / 925, 0.2 * 441 / 925]
    assert stop_probabilities([0.6, 0.2], 22) == pytest.approx(expected)


def test_stop_probabilities_without_a_tail_still_add_up_to_one():
    assert stop_probabilities([0.6, 0.2], 20) == pytest.approx([0.075] * 10 + [0.025] * 10)


def test_worked_curve_and_lambda():
    # a = 1 - l, b = 0.8 - 0.21 l, c = 0.1 + 0.9 l. b passes a at 0.253; c passes a at 0.474 and b at 0.631.
    # Order b a c differs in the top 1: 2 * 0.5 / 10. Orders b c a and c b a also in the top 2: + 2 * 0.3 / 10.
    sim, prm = np.array([1, 0.8, 0.1]), np.array([0, 0.59, 1])
    curve = impact_curve(sim, prm, np.arange(3), np.array([0.5, 0.3, 0.2]), documents=10)
    assert curve == pytest.approx([0] * 6 + [0.1] * 4 + [0.16] * 11)
    assert target_impact(curve, 0.25) == pytest.approx(0.12)
    assert [dynamic_lambda(curve, specificity) for specificity in (1, 0.5, 0.375, 0.25, 0)] == [
        0.25,
        0.25,
        0.45,  # a target of 0.1 is met, not exceeded
        0.45,
        1,
    ]


def test_lambda_stops_at_the_first_excess_of_a_curve_that_falls_again():
    assert dynamic_lambda(np.array([0, 0.1, 0.2, 0.9] + [0.3] * 16 + [1]), 0.5) == 0.1


def test_an_empty_profile_moves_nothing():
    curve = impact_curve(np.array([0.2, 1, 0.5]), np.zeros(3), np.arange(3), np.array([0.5, 0.5]), 3)
    assert curve.tolist() == [0] * 21
    assert dynamic_lambda(curve, 0) == 0


def literal_curve(sim, prm, keys, stops, documents):
    def ranking(level):
        return sorted(range(len(sim)), key=lambda d: (level * prm[d] + (1 - level) * sim[d], sim[d], keys[d]))[::-1]

    plain = ranking(0)
    return [
        sum(p * len(set(plain[:k]) ^ set(other[:k])) for k, p in enumerate(stops, 1)) / documents
        for other in (ranking(i / 20) for i in range(21))
    ]


def literal_lambda(curve, specificity):
    if curve[20] == 0:
        return 0
    for i, gamma in enumerate(curve):
        if gamma > (1 - specificity) * curve[20] + 1e-13:
            return (i - 1) / 20
    return 1


@pytest.mark.parametrize("sizes", [(0, 12), (49, 300)], ids=["few", "more than four times the depth"])
@pytest.mark.parametrize("levels", [2, 5, 1000], ids="{} distinct scores".format)
@given(seed=st.integers(0, 2**32), depth=st.integers(1, 12), specificity=st.sampled_from([0, 0.1, 0.5, 0.77, 1]))
def test_fast_curve_and_lambda_equal_the_literal_ones(sizes, levels, seed, depth, specificity):
    random = np.random.default_rng(seed)
    size = random.integers(*sizes)
    sim, prm = random.integers(1, levels + 1, size) / levels, random.integers(0, levels, size) / levels
    keys, stops = random.permutation(size), random.dirichlet(np.ones(depth))
    expected = literal_curve(sim.tolist(), prm.tolist(), keys.tolist(), stops.tolist(), size + 3)
    curve = impact_curve(sim, prm, keys, stops, size + 3)
    assert curve == pytest.approx(expected, abs=1e-12)
    assert dynamic_lambda(curve, specificity) == literal_lambda(expected, specificity)
