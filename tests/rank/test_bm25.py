from math import log

import bm25s
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ontolens import Engine
from ontolens.rank import bm25
from samples import by_keywords

WORDS = st.sampled_from(["fish", "timber", "tea", "copper", "rain"])


def test_worked_term_score():
    # Twice in a document of twice the mean length, and in 2 documents of 9.
    penalty = bm25.length_penalty(np.array([20.0]), 10, k1=1.5, b=0.75)
    assert penalty == pytest.approx([2.625])
    assert bm25.saturation(np.array([2.0]), penalty) == pytest.approx([2 / 4.625])
    assert bm25.term_rarities(np.array([2]), 9) == pytest.approx([log(4)])


@settings(max_examples=15)
@given(st.lists(st.lists(WORDS, min_size=1, max_size=9), min_size=1, max_size=12), st.lists(WORDS, min_size=1))
def test_scores_equal_those_of_bm25s(tmp_path_factory, texts, query):
    reference = bm25s.BM25(method="lucene", k1=1.2, b=0.6)
    reference.index(texts, show_progress=False)
    expected = {str(number): score for number, score in enumerate(reference.get_scores(query).tolist()) if score}
    with Engine(tmp_path_factory.mktemp("bm25"), bm25_k1=1.2, bm25_b=0.6) as engine:
        engine.add_documents({"id": number, "text": " ".join(text)} for number, text in enumerate(texts))
        hits = by_keywords(engine, " ".join(query), limit=20, explain=True).hits
    assert {hit.id: hit.explanation.keywords.value for hit in hits} == pytest.approx(expected, rel=1e-5)
    scaled = {id_: score / max(expected.values()) for id_, score in expected.items()}
    assert {hit.id: hit.score for hit in hits} == pytest.approx(scaled, rel=1e-5)
