import math

import numpy as np
import pytest

from ontolens.rank.prominence import typicality
from samples import NORDIC


def test_typicality_is_a_share_of_the_greatest_logarithm():
    assert typicality(np.array([99.0, 9, 0])) == pytest.approx([1, 0.5, 0])
    assert typicality(np.zeros(2)).tolist() == [0, 0]


def test_prominence_on_the_sample_corpus(shared_countries):
    lengths = {"d1": 5, "d2": 2, "d3": 6}  # without function words; the five documents have 17
    penalty = {id_: 0.9 * (0.6 + 0.4 * length / (17 / 5)) for id_, length in lengths.items()}
    about_norway = (2 / (2 + penalty["d1"])) ** 3 + (1 / (1 + penalty["d3"])) ** 3
    sweden = math.log1p((1 / (1 + penalty["d2"])) ** 3) / math.log1p(about_norway)
    mentions = {"d1": 2, "d2": sweden, "d3": 1}

    hits = shared_countries.search(sparql=NORDIC, explain=True).hits

    found = {
        hit.id: signal.value for hit in hits for signal in hit.explanation.sim_signals if signal.name == "prominence"
    }
    assert found == pytest.approx({id_: count / (count + penalty[id_]) for id_, count in mentions.items()})
