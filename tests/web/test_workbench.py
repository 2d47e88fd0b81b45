import csv
import io

import pytest


def run(client, query, path="/workbench", **options):
    return client.get(path, query_string={"query": query, **options})


def test_a_select_shows_its_rows_beside_its_documents(client, countries):
    page = run(client, countries).text
    assert "2 rows" in page
    assert "/concept?iri=http://example.org/Norway" in page
    assert "/documents/fish" in page
    assert "/documents/rain" not in page


@pytest.mark.parametrize(
    ("query", "shown"),
    [
        ("ASK { :Norway a :Country }", ">Yes<"),
        ("ASK { :Norway a :Fish }", ">No<"),
        ("DESCRIBE :Norway", "2 triples"),
        ("SELECT ?x ?y { VALUES ?x { %s } }" % " ".join(map(str, range(250))), "The first 200 are shown"),  # noqa: UP031
        ("SELECT * {}", "1 row"),
        ('SELECT ?x { VALUES ?x { "<b>" <javascript:alert(1)> } }', "&lt;b&gt;"),
    ],
)
def test_every_kind_of_result_is_shown(client, query, shown):
    page = run(client, query).text
    assert shown in page
    assert 'href="javascript' not in page


def test_the_switch_holds_for_rows_and_documents(client, engine):
    engine.update("INSERT DATA { :Country rdfs:subClassOf :Place . :Norway a :Place }")
    query = "SELECT ?p { ?p a :Place }"
    assert "/documents/oil" in run(client, query, inference=["false", "true"]).text
    stated = run(client, query, inference="false").text
    assert "/documents/fish" in stated
    assert "Venezuela" not in stated


def test_a_syntax_error_shows_its_place(client):
    response = run(client, "SELECT ?x {\n ?x ?y }")
    assert response.status_code == 400
    assert 'data-line="2"' in response.text


@pytest.mark.parametrize(("format", "delimiter"), [("csv", ","), ("tsv", "\t")])
def test_no_cell_becomes_a_formula(client, format, delimiter):
    query = 'SELECT ?x { VALUES ?x { "=1+1" " @A1" "-1+1" -5 "é" } }'
    sheet = run(client, query, "/workbench/download", format=format).data.decode("utf-8-sig")
    cells = [cell for (cell,) in csv.reader(io.StringIO(sheet), delimiter=delimiter)]
    assert cells == ["x", "'=1+1", "' @A1", "'-1+1", "-5", "é"]


@pytest.mark.parametrize("format", ["json", "xml", "turtle", "rdfxml", "ntriples", "jsonld"])
def test_downloads(client, countries, format):
    response = run(
        client, countries if format in ("json", "xml") else "DESCRIBE :Norway", "/workbench/download", format=format
    )
    assert response.headers["Content-Disposition"].startswith("attachment")
    assert "Norway" in response.text


@pytest.mark.parametrize(
    ("typed", "first"),
    [
        ({"namespace": "http://example.org/", "start": "cou"}, "Country"),
        ({"start": "venez"}, "Venezuela"),
        ({"start": "subc"}, "subClassOf"),
    ],
)
def test_terms_are_completed(client, typed, first):
    assert client.get("/workbench/terms", query_string=typed).json["terms"][0]["iri"].endswith(first)
