import json
from urllib.parse import quote

import pytest
import rdflib
from jsonschema import Draft202012Validator
from openapi_spec_validator import validate

SEARCH, DOCUMENTS = "/api/v1/search", "/api/v1/documents"
FORM = "application/x-www-form-urlencoded"


def test_every_way_to_search_gives_the_engines_answer(client, engine, countries):
    asked = {"q": "oil & fish", "sparql": countries, "limit": 1, "explain": True}
    expected = engine.search(**asked).model_dump(mode="json")
    assert expected["hits"]
    assert "lambda" in expected
    assert client.get(SEARCH, query_string=asked).json == expected
    assert client.post(SEARCH, json=asked | {"mode": None}).json == expected
    assert client.post(SEARCH, data=json.dumps(asked), content_type=FORM).json == expected
    assert client.post(SEARCH, data=asked).json == expected
    assert client.post(SEARCH, data=asked, content_type="multipart/form-data").json == expected


@pytest.mark.parametrize(
    "written",
    [
        json.dumps,
        lambda items: json.dumps({"documents": items}, indent=2),
        lambda items: "\ufeff" + "".join(json.dumps(item, ensure_ascii=False) + "\r\n" for item in items),
    ],
)
def test_documents_come_as_a_list_an_envelope_or_lines(admin, engine, written):
    response = admin.post(DOCUMENTS, data=written([{"id": "oil"}, {"_id": 7, "text": "a\u2028b"}]), content_type=FORM)
    assert response.json == {"added": 1, "replaced": 1, "warnings": [], "unchanged": 0, "skipped": []}
    assert engine.document("7").text == "a\u2028b"


def test_a_bad_line_is_named_and_nothing_is_stored(admin, engine):
    response = admin.post(DOCUMENTS, data='{"id": "a"}\n\n{"title": "no id"}')
    assert (response.status_code, engine.document_count()) == (400, 3)
    assert "line 3: id" in response.json["message"]


@pytest.mark.parametrize("id_", ["a/b", "/a//b/", "https://example.org/x?y=1#z", "déjà 100%", "a\nb"])
def test_a_document_is_put_read_and_deleted(admin, id_):
    url = f"{DOCUMENTS}/{quote(id_)}"
    assert admin.put(url, json={"text": "🐟 in Norway", "annotations": "mine", "note": None}).json["added"] == 1
    found = admin.get(url).json
    assert found["document"].items() >= {"id": id_, "annotations": "mine", "note": None}.items()
    assert [(a["label"], a["field"], a["start"], a["end"]) for a in found["annotations"]] == [("Norway", "text", 5, 11)]
    assert [admin.delete(url).status_code, admin.get(url).status_code, admin.delete(url).status_code] == [204, 404, 404]


def test_put_refuses_another_id(admin):
    assert "the address names 'a'" in admin.put(f"{DOCUMENTS}/a", json={"_id": "b"}).json["message"]


def test_documents_are_listed_in_pages(client):
    page = client.get(f"{DOCUMENTS}?limit=1&offset=1").json
    assert ([document["id"] for document in page["documents"]], page["total"]) == (["oil"], 3)


@pytest.mark.parametrize("wrapped", [lambda event: event, lambda event: [event], lambda event: {"events": [event]}])
def test_events_teach_a_profile_that_orders_a_search(admin, countries, wrapped):
    for user, document in (("org/a", "oil"), ("b", "fish")):
        event = {"user": user, "document": document, "action": "save"}
        assert admin.post("/api/v1/events", json=wrapped(event)).json["stored"] == 1
        result = admin.post(SEARCH, json={"sparql": countries, "user": user, "personalization": 1}).json
        assert (result["hits"][0]["id"], result["lambda"]) == (document, 1)
    assert admin.get("/api/v1/users/org/a/profile").json["interests"][0]["label"] == "Venezuela"


def test_a_profile_is_negotiated(admin, engine):
    engine.add_events([{"user": "u", "document": "fish", "action": "save"}])
    for media_type in ("text/turtle", "application/rdf+xml", "application/n-triples"):
        response = admin.get("/api/v1/users/u/profile", headers={"Accept": media_type})
        assert response.mimetype == media_type
        graph = rdflib.Graph().parse(data=response.data, format=media_type)
        assert rdflib.URIRef("http://example.org/Norway") in graph.all_nodes()
    assert admin.get("/api/v1/users/u/profile", headers={"Accept": "image/png"}).status_code == 406


def test_the_description_is_valid_and_true(admin, countries):
    spec = admin.get("/openapi.json").json
    validate(spec)
    assert {} in spec["paths"][SEARCH]["get"]["security"]
    assert spec["paths"][DOCUMENTS]["post"]["security"] == [{"bearer": []}, {"basic": []}]
    for path, url in [
        (SEARCH, f"{SEARCH}?explain=1&q=oil&sparql={quote(countries)}"),
        (SEARCH, f"{SEARCH}?sparql=SELEKT"),
        (DOCUMENTS, DOCUMENTS),
        (DOCUMENTS + "/{id}", f"{DOCUMENTS}/oil"),
        (DOCUMENTS + "/{id}", f"{DOCUMENTS}/none"),
        ("/api/v1/users/{id}/profile", "/api/v1/users/u/profile"),
    ]:
        response = admin.get(url)
        schema = spec["paths"][path]["get"]["responses"][str(response.status_code)]["content"]["application/json"]
        validator = Draft202012Validator(schema["schema"] | {"components": spec["components"]})
        validator.validate(response.json)
        assert not validator.is_valid({})
