import pytest

from samples import event

RESULTS = [{"id": "oil"}, {"id": "nowhere"}, {"title": "Fjords", "text": "A trip to Norway."}, {"id": "fish"}]


@pytest.fixture(autouse=True)
def _ann_likes_norway(engine):
    engine.add_events([event("ann", "fish")])


def test_a_fixed_lambda_mixes_ranks_with_the_profile(admin, engine):
    answer = admin.post("/api/v1/rerank", json={"results": RESULTS, "user": "ann", "personalization": 0.5}).json
    assert [result["position"] for result in answer["results"]] == [2, 3, 0, 1]
    assert [result["score"] for result in answer["results"][:2]] == pytest.approx([0.75, 0.625])
    assert "nowhere" in answer["notices"][0]
    assert engine.search("fjords", correct=False).total == 0


def test_the_dynamic_lambda_spares_a_clear_best(engine):
    def first(*scores):
        results = [result | {"score": score} for result, score in zip(RESULTS, scores, strict=True)]
        return engine.rerank(results, q="oil", user="ann")

    exact, vague = first(9, 1, 1, 1), first(9, 8.9, 8.8, 8.7)
    assert exact.results[0].id == "oil"
    assert vague.specificity < exact.specificity


def test_without_a_profile_the_order_stays(client, engine):
    answer = client.post("/api/v1/rerank", json={"results": RESULTS}).json
    assert [result["position"] for result in answer["results"]] == [0, 1, 2, 3]
    assert engine.rerank(RESULTS, user="ann", personalization="off").model_dump() == answer
    assert engine.rerank([], user="ann").results == []
    assert client.post("/api/v1/rerank", json={"results": RESULTS, "user": "ann"}).status_code == 401


@pytest.mark.parametrize(
    ("results", "cause"),
    [
        ([{}], "give an id"),
        ([{"id": "a", "score": 1}, {"id": "b"}], "every result"),
        ([{"id": "a", "score": 1}, {"id": "b", "score": 2}], "best first"),
    ],
)
def test_bad_results_are_refused(client, results, cause):
    response = client.post("/api/v1/rerank", json={"results": results})
    assert (response.status_code, cause in response.text) == (400, True)
