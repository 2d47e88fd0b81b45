"""Against a real Virtuoso."""

import gzip
import json
from pathlib import Path

import pyoxigraph as ox
import pytest

from endpoints import Virtuoso
from ontolens import InvalidQueryError, LimitExceededError, UnavailableError
from ontolens.kb.remote.endpoint import COPY
from samples import COUNTRIES, DOCUMENTS, EX, PREFIXES, by_concepts, event, ids

REUTERS = Path(__file__).resolve().parents[4] / "shared" / "data" / "reuters"
GRAPH = "urn:test:graph"
NORDIC = f"SELECT ?c {{ ?c a <{EX}Nordic> }}"
TURTLE = f'{COUNTRIES} ex:Perú rdfs:label "déjà \\"vu\\"\\n"@fr ; ex:founded "1821-07-28"^^xsd:date ; ex:area 1.5 .'


def triples(content, syntax):
    return {quad.triple for quad in ox.parse(content, syntax)}


@pytest.fixture(scope="module")
def virtuoso(tmp_path_factory):
    with Virtuoso(tmp_path_factory.mktemp("virtuoso"), cap=2) as server:
        server.load(TURTLE, GRAPH)
        yield server


def opened(open_engine, url, **settings):
    engine = open_engine(endpoint_url=url, endpoint_graphs=[GRAPH], **settings)
    engine.sync_graph()
    return engine


def test_its_row_cap_loses_nothing(virtuoso, open_engine):
    engine = opened(open_engine, virtuoso.url)
    engine.add_documents(DOCUMENTS)
    assert triples(engine.export_graph(COPY), ox.RdfFormat.TURTLE) == triples(TURTLE, ox.RdfFormat.TURTLE)
    assert by_concepts(engine, NORDIC) == by_concepts(open_engine(), NORDIC)
    assert by_concepts(engine, f"SELECT ?c FROM <{GRAPH}> {{ ?c a <{EX}Nordic> }}").interpretation.tuples == 3
    for query in (NORDIC, "CONSTRUCT WHERE { ?s ?p ?o }"):
        with pytest.raises(LimitExceededError, match="cuts its results"):
            engine.query(query)


def test_every_form_of_query(virtuoso, open_engine):
    engine = open_engine(endpoint_url=virtuoso.url, endpoint_graphs=[GRAPH])
    assert [engine.query(f"ASK {{ <{EX}{name}> a <{EX}Nordic> }}") for name in ("Norway", "Peru")] == [True, False]
    label = ox.Literal('déjà "vu"\n', language="fr")
    assert engine.query(f"SELECT ?name {{ <{EX}Perú> rdfs:label ?name }}") == [{"name": label}]
    assert [triple.object for triple in engine.query(f"CONSTRUCT WHERE {{ <{EX}Perú> rdfs:label ?name }}")] == [label]
    assert engine.query(NORDIC, default_graphs=["urn:test:none"]) == []
    with pytest.raises(InvalidQueryError, match="transitive start not given"):
        engine.query("SELECT * { ?a rdfs:subClassOf+ ?b }")


def test_rows_that_only_virtuoso_tells_apart(virtuoso, open_engine):
    twins = f'{PREFIXES} ex:a ex:first 1 ; ex:name "a", "a"^^xsd:string ; ex:size 48.8566123e0, 48.8566124e0 .'
    virtuoso.load(twins, "urn:test:twins")
    engine = open_engine(endpoint_url=virtuoso.url, endpoint_graphs=["urn:test:twins"])
    report = engine.sync_graph()
    assert (report.graphs[0].triples, report.warnings) == (3, [])
    assert not engine.search(sparql="SELECT ?p ?o { ?s ?p ?o }").incomplete


def test_a_search_within_a_query(virtuoso, open_engine):
    engine = opened(open_engine, virtuoso.url)
    engine.add_documents(DOCUMENTS)
    search = "SERVICE search:documents { ?d search:words %r ; search:score ?score ; search:concept ?c }"
    query = f"SELECT ?name {{ {search} ?c rdfs:label ?name }}"
    assert engine.query(query % "timber") == [{"name": ox.Literal("Sweden")}]
    assert engine.query(query % "zzz") == []


def test_digest_sign_in(virtuoso, open_engine):
    virtuoso.sql("DB.DBA.USER_CREATE('reader', 'secret'); GRANT SPARQL_SELECT TO \"reader\"")
    url, account = f"{virtuoso.url}-auth", {"endpoint_auth": "digest", "endpoint_user": "reader"}
    assert opened(open_engine, url, **account, endpoint_password="secret").query("ASK { ?s ?p ?o }") is True
    for wrong in ({}, account | {"endpoint_password": "wrong"}):
        with pytest.raises(UnavailableError, match="refuses the sign-in"):
            opened(open_engine, url, **wrong)


def test_when_it_is_stopped(tmp_path, open_engine):
    with Virtuoso(tmp_path, cap=1000) as server:
        server.load(COUNTRIES, GRAPH)
        engine = opened(open_engine, server.url)
    engine.add_documents(DOCUMENTS)
    assert set(ids(engine.search("nordic"))) == {"d1", "d2", "d3"}
    result = engine.search("copper", sparql=NORDIC)
    assert (set(ids(result)), result.incomplete) == ({"d1", "d2", "d3", "d4"}, True)
    assert "cannot be reached (Connection refused)" in result.interpretation.notices[0]


@pytest.mark.skipif(not REUTERS.is_dir(), reason="needs the Reuters collection beside the checkout")
def test_the_reuters_queries_rank_as_in_the_embedded_store(tmp_path, open_engine):
    turtle = gzip.decompress((REUTERS / "kb.ttl.gz").read_bytes()).decode()
    with Virtuoso(tmp_path, cap=50_000) as server:
        server.load(turtle, GRAPH)
        remote = opened(open_engine, server.url, endpoint_page_rows=100_000)
        # The copy is the whole file, so the same folder without an endpoint is the embedded store with that file.
        embedded = open_engine()
        assert triples(embedded.export_graph(COPY), ox.RdfFormat.TURTLE) == triples(turtle, ox.RdfFormat.TURTLE)
        remote.import_documents(REUTERS / "corpus.jsonl.gz")
        remote.add_events([event("ann", hit.id) for hit in remote.search("coffee").hits])
        for line in (REUTERS / "queries.jsonl").read_text().splitlines():
            for mode in ("auto", "concept"):
                asked = {"sparql": json.loads(line)["sparql"], "mode": mode, "user": "ann", "limit": 1000}
                expected = embedded.search(**asked, snippets=False)
                assert expected.total > 100
                assert remote.search(**asked, snippets=False) == expected
