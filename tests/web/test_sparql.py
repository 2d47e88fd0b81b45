import json
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest
import rdflib
import SPARQLWrapper as wrapper  # noqa: N813
from rdflib.plugins.stores.sparqlstore import SPARQLUpdateStore

from live_server import live_server, run_cli
from ontolens import Engine

DATA = """INSERT DATA {
    GRAPH <u:one> { <u:x> a <u:Cat> ; <u:name> "Zoë" . <u:Cat> rdfs:subClassOf <u:Pet> . <u:y> <u:bell> "\\u0007" }
    GRAPH <u:two> { <u:x> a <u:Cat> . <u:z> <u:n> 1 } <u:d> <u:n> 2 }"""
NAME, GRAPH = "SELECT ?n { ?x <u:name> ?n }", "CONSTRUCT WHERE { ?x <u:name> ?n }"
LIMITS = {"TIMEOUT_SECONDS": "2", "MAX_ROWS": "1000", "MAX_RESULT_MB": "1"}


def joined(count):
    return " ".join(f"?s{n} ?p{n} ?o{n} ." for n in range(count))


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sparql")
    with Engine(folder) as engine:
        engine.update(DATA)
        engine.add_documents([{"id": "d", "text": "Zoë"}])
        engine.add_events([{"user": "secret-reader", "document": "d", "action": "view"}])
        keys = {role: engine.create_key(role) for role in ("curator", "app")}
    env = {f"ONTOLENS_SPARQL_{name}": value for name, value in LIMITS.items()} | {"ONTOLENS_SERVER_PROCESSES": "1"}
    with live_server(folder, env=env) as server:
        server.endpoint, server.keys, server.folder = f"{server.url.rstrip('/')}/sparql", keys, folder
        yield server


def ask(server, query, accept="*/*", **fields):
    return server.http.post(server.endpoint, data={"query": query, **fields}, headers={"Accept": accept})


def rows(server, query, **fields):
    return ask(server, query, **fields).json()["results"]["bindings"]


@pytest.mark.parametrize("method", ["GET", "POST", "DIRECT"])
@pytest.mark.parametrize(
    ("query", "syntax"),
    [(NAME, syntax) for syntax in (wrapper.JSON, wrapper.XML, wrapper.CSV, wrapper.TSV)]
    + [(GRAPH, syntax) for syntax in (wrapper.XML, wrapper.RDFXML, wrapper.TURTLE, wrapper.N3, wrapper.JSONLD)],
)
@pytest.mark.filterwarnings("error::RuntimeWarning", "ignore::DeprecationWarning")
def test_sparqlwrapper_reads_every_format(server, method, query, syntax):
    client = wrapper.SPARQLWrapper(server.endpoint, returnFormat=syntax)
    client.setMethod("GET" if method == "GET" else "POST")
    client.setRequestMethod(wrapper.POSTDIRECTLY if method == "DIRECT" else wrapper.URLENCODED)
    client.setQuery(query)
    result = client.queryAndConvert()
    if isinstance(result, rdflib.Graph):
        result = list(result.objects())
    assert "Zoë" in (result.decode() if isinstance(result, bytes) else getattr(result, "toxml", result.__str__)())


def test_sparqlwrapper_updates_with_a_curators_key(server):
    client = wrapper.SPARQLWrapper(server.endpoint)
    client.setMethod("POST")
    client.setQuery("INSERT DATA { GRAPH <u:wrapper> { <u:w> <u:w> 1 } }")
    with pytest.raises(wrapper.SPARQLExceptions.Unauthorized):
        client.query()
    assert server.http.post(server.endpoint, {"update": "DROP ALL"}, auth=("", server.keys["app"])).status_code == 403
    client.setCredentials("curator", server.keys["curator"])
    client.query()
    assert len(rows(server, "SELECT * { <u:w> ?p 1 }")) == 1


def test_rdflib_uses_it_as_a_store(server):
    store = SPARQLUpdateStore(server.endpoint, server.endpoint, auth=("curator", server.keys["curator"]))
    graph = rdflib.Graph(store, identifier=rdflib.URIRef("u:rdflib"))
    triple = (rdflib.URIRef("u:r"), rdflib.RDFS.comment, rdflib.Literal('a "b"\n{c};', lang="en"))
    graph.add(triple)
    assert (list(graph), len(graph)) == ([triple], 1)
    graph.remove((triple[0], None, None))
    assert len(graph) == 0


@pytest.mark.skipif(not shutil.which("curl"), reason="curl is absent")
def test_curl(server):
    def curl(*arguments):
        return subprocess.check_output(["curl", "-sSf", "--noproxy", "*", *arguments, server.endpoint], text=True)

    update = ["-H", "Content-Type: application/sparql-update", "-d", "INSERT DATA { <u:curl> <u:n> 7 }"]
    assert json.loads(curl("-u", f":{server.keys['curator']}", *update))["graphs"][0]["added"] == 1
    query = ["-G", "--data-urlencode", "query=SELECT ?n { <u:curl> ?p ?n }"]
    assert curl("-H", "Accept: text/csv", *query).split() == ["n", "7"]


def test_the_command_line_changes_what_the_server_sees(server):
    assert run_cli(server.folder, "kb", "update", "INSERT DATA { <u:cli> <u:n> 8 }").returncode == 0
    assert len(rows(server, "SELECT * { <u:cli> ?p 8 }")) == 1
    assert run_cli(server.folder, "kb", "query", NAME).stdout == '?n\n"Zoë"\n'


def test_the_default_graph_is_the_union_with_inferences_unless_switched_off(server):
    query = "SELECT ?c { <u:x> a ?c } ORDER BY ?c"
    assert [row["c"]["value"] for row in rows(server, query)] == ["u:Cat", "u:Pet"]
    assert [row["c"]["value"] for row in rows(server, query, inference="false")] == ["u:Cat"]
    assert ask(server, query, inference="perhaps").status_code == 400


def test_neither_internal_graphs_nor_users_can_be_reached(server):
    rest = "urn:ontolens:internal:rest"
    anywhere = "{ { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }"
    assert rows(server, f"SELECT * {{ GRAPH <{rest}> {{ ?s ?p ?o }} }}") == []
    assert rows(server, f"SELECT * FROM <{rest}> FROM NAMED <{rest}> {anywhere}") == []
    assert rows(server, f"SELECT * {anywhere}", **{"default-graph-uri": rest, "named-graph-uri": rest}) == []
    everything = ask(server, f"SELECT * {anywhere}").text
    assert "Zoë" in everything
    assert "urn:ontolens" not in everything
    assert "secret-reader" not in everything


@pytest.mark.parametrize(
    ("query", "accept", "expected"),
    [
        (NAME, "text/csv;q=0.5, application/sparql-results+xml", "application/sparql-results+xml"),
        (NAME, "text/turtle, */*;q=0.1", "application/sparql-results+json"),
        (GRAPH, "*/*", "text/turtle"),
        (GRAPH, "application/n-triples; charset=utf-8", "application/n-triples"),
        (NAME, "text/turtle", 406),
        (GRAPH, "text/csv", 406),
        ("SELECT * { ?s <u:bell> ?o }", "application/sparql-results+xml", 406),
    ],
)
def test_negotiation(server, query, accept, expected):
    response = ask(server, query, accept)
    assert (response.headers["Content-Type"].partition(";")[0] if response.ok else response.status_code) == expected


def test_a_syntax_error_has_its_place(server):
    problem = ask(server, "SELECT * {\n?x a a b }").json()
    assert (problem["status"], problem["line"], problem["column"]) == (400, 2, 6)


@pytest.mark.parametrize(
    ("query", "message"),
    [
        (f"SELECT ?s0 {{ {joined(12)} }}", "sparql_max_rows"),
        (f"CONSTRUCT {{ [] ?p0 ?o0 }} {{ {joined(12)} }}", "sparql_max_rows"),
        (f"SELECT ('{'x' * 20_000}' AS ?x) {{ {joined(3)} }}", "sparql_max_result_mb"),
        (f"ASK {{ FILTER({'(' * 5000}1{')' * 5000}) }}", "sparql_max_nesting_levels"),
        (f"ASK {{ FILTER({'?a||' * 200_000}1) }}", "too complex|sparql_timeout_seconds"),
        (f"ASK {{ {'{?a ?b ?c} UNION ' * 50_000} {{}} }}", "too complex|sparql_timeout_seconds"),
        (f"ASK {{ {'<< ' * 50_000} ?a {'?b ?c >> ' * 50_000} ?b ?c }}", "too complex|sparql_timeout_seconds"),
    ],
    ids=["rows", "triples", "bytes", "nesting", "or", "union", "quoted"],
)
def test_a_limit_refuses_and_the_next_query_works(server, query, message):
    response = ask(server, query)
    assert response.status_code == 422
    assert any(part in response.json()["message"] for part in message.split("|"))
    assert len(rows(server, NAME)) == 1


def test_others_are_answered_while_a_query_and_an_update_run_into_the_limit(server):
    subjects = ", ".join(f"STR(?s{n})" for n in range(12))
    endless = f"{{ {joined(12)} OPTIONAL {{ ?s0 ?p ?s11 }} FILTER NOT EXISTS {{ FILTER(CONCAT({subjects}) != '') }} }}"
    with ThreadPoolExecutor() as pool:
        slow = [
            pool.submit(server.http.post, server.endpoint, fields, auth=("", server.keys["curator"]))
            for fields in ({"query": f"SELECT * {endless}"}, {"update": f"DELETE {{ ?s0 ?p0 ?o0 }} WHERE {endless}"})
        ]
        assert len(rows(server, NAME)) == 1
        assert all("sparql_timeout_seconds" in each.result().json()["message"] for each in slow)
