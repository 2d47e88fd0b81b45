import shutil
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO

import pytest
import requests

from live_server import live_server

IRI = "urn:ontolens:graph:graph.ttl"
OWN, NEW = f"/graphs?graph={IRI}", "/graphs?graph=urn:new"
TRIPLE = '<urn:s> <urn:p> "o" .\n'
RAIN = '<http://example.org/Rainland> a <http://example.org/Country> ; <http://xmlns.com/foaf/0.1/name> "Rain" .'
PROTEGE = "application/rdf+xml, application/xml; q=0.7, text/xml; q=0.6, text/plain; q=0.1, */*; q=0.09"


@pytest.mark.parametrize(
    ("url", "accept", "kind"),
    [
        (OWN, "*/*", "text/turtle"),
        (OWN, "application/ld+json;profile=x, text/turtle;q=0.5", "application/ld+json"),
        (f"{OWN}&format=nquads", "text/turtle", "application/n-quads"),
        ("/ontologies/graph", PROTEGE, "application/rdf+xml"),
        ("/ontologies/graph.ttl", PROTEGE, "text/turtle"),
    ],
)
def test_negotiation(client, url, accept, kind):
    response = client.get(url, headers={"Accept": accept})
    assert (response.mimetype, "Venezuela" in response.text) == (kind, True)


def test_what_xml_cannot_hold_comes_in_the_next_syntax(admin):
    admin.put(NEW, data='<urn:s> <http://example.org/p> "\\u0001" .')
    assert admin.get(NEW, headers={"Accept": PROTEGE}).mimetype == "text/plain"
    assert admin.get(NEW, headers={"Accept": "application/rdf+xml"}).status_code == 406


@pytest.mark.parametrize(
    ("method", "url", "sent", "status"),
    [
        ("GET", OWN, {"headers": {"Accept": "image/png"}}, 406),
        ("GET", NEW, {}, 404),
        ("GET", f"{OWN}&version=9", {}, 404),
        ("GET", "/ontologies/none", {}, 404),
        ("GET", "/graphs?default", {}, 200),
        ("GET", f"{OWN}&default", {}, 400),
        ("DELETE", NEW, {}, 404),
        ("DELETE", "/graphs", {}, 400),
        ("DELETE", "/graphs?default", {}, 204),
        ("POST", OWN, {}, 204),
        ("PUT", OWN, {}, 400),
        ("PUT", OWN, {"data": "a,b", "content_type": "text/csv"}, 415),
        ("PUT", OWN, {"data": f"{TRIPLE}<urn:s>", "content_type": "text/turtle"}, 400),
        ("PUT", OWN, {"data": "--x\r\nbroken", "content_type": "multipart/form-data; boundary=x"}, 400),
        ("PUT", NEW, {"data": f"{TRIPLE} <{IRI}> {{ {TRIPLE} }}"}, 400),
        ("PUT", "/graphs?graph=relative", {"data": TRIPLE}, 400),
        ("PUT", "/graphs?graph=urn:ontolens:internal:x", {"data": TRIPLE}, 400),
        ("PUT", OWN, {"data": TRIPLE, "headers": {"If-None-Match": "*"}}, 412),
        ("PUT", NEW, {"data": TRIPLE, "headers": {"If-Match": "*"}}, 412),
        ("PUT", f"{OWN}&preview", {"data": TRIPLE}, 200),
        ("POST", OWN, {"data": TRIPLE, "headers": {"If-Match": '"1"'}}, 412),
        ("DELETE", OWN, {"headers": {"If-Match": '"1"'}}, 412),
    ],
)
def test_what_changes_nothing(admin, engine, method, url, sent, status):
    assert admin.open(url, method=method, **sent).status_code == status
    assert len(engine.graph_history()) == 1


def test_post_merges_with_fresh_blank_nodes(admin):
    statuses = [admin.post(NEW, data='_:a <urn:p> "o" .').status_code for _ in range(3)]
    assert (statuses, admin.get(f"{NEW}&format=ntriples").text.count("\n")) == ([201, 200, 200], 3)


def test_an_emptied_graph_stays_and_the_warning_is_returned(admin):
    assert "is empty" in admin.put(OWN, content_type="text/turtle").json["warnings"][0]
    assert admin.get(f"{OWN}&format=ntriples").text == ""


def test_etags(admin):
    tag = admin.get(OWN).headers["ETag"]
    assert admin.get(OWN, headers={"If-None-Match": tag}).status_code == 304
    assert admin.get(f"{OWN}&format=rdfxml", headers={"If-None-Match": tag}).status_code == 200
    assert admin.put(OWN, data=TRIPLE, headers={"If-Match": f"W/{tag}"}).status_code == 412
    changed = admin.put(OWN, data=TRIPLE, headers={"If-Match": tag})
    assert admin.get(OWN, headers={"If-None-Match": tag}).status_code == 200
    assert admin.get(OWN, headers={"If-Match": tag}).status_code == 412
    assert admin.get("/api/v1/graphs").json["graphs"][0]["etag"] == changed.headers["ETag"]
    assert admin.delete(OWN, headers={"If-Match": changed.headers["ETag"]}).status_code == 204


def test_history_original_and_rollback(admin):
    content = b"\xef\xbb\xbf# as it came\r\n" + TRIPLE.encode()
    admin.put(OWN, data={"file": (BytesIO(content), "mine.nt")})
    admin.delete(OWN)
    assert admin.post("/api/v1/graphs/rollback", json={"graph": IRI}).json["graphs"][0]["triples"] == 1
    assert admin.get(f"/api/v1/graphs/original?graph={IRI}").data == content
    assert [each["triples"] for each in admin.get("/api/v1/graphs/history").json["versions"]] == [1, None, 1, 4]
    assert "Norway" in admin.get(f"{OWN}&version=1").text
    assert admin.get("/api/v1/graphs").json["graphs"][0]["url"] == "http://localhost/ontologies/graph"


@pytest.mark.skipif(not shutil.which("curl"), reason="curl is absent")
def test_an_edit_changes_the_search_while_searches_go_on_and_one_curator_wins(engine, countries):
    key, done = engine.create_key("curator"), threading.Event()
    with live_server(engine.path) as server, ThreadPoolExecutor() as pool:

        def call(method, path, **sent):
            with requests.Session() as http:
                http.trust_env = False
                return http.request(method, server.url + path, **sent)

        def total():
            return call("GET", "/api/v1/search", params={"sparql": countries}).json()["total"]

        def keep_searching():
            totals = [total()]
            while not done.is_set():
                totals.append(total())
            return totals

        def put(number):
            edited = f"{before.text} {RAIN} <urn:s> <urn:p> {number} ."
            command = ["curl", "-sS", "--noproxy", "*", "-u", f":{key}", "-X", "PUT", "--data-binary", "@-"]
            command += ["-H", f"If-Match: {before.headers['ETag']}", "-w", "%{http_code}", server.url + OWN]
            return subprocess.run(command, input=edited, text=True, capture_output=True).stdout[-3:]

        before = call("GET", OWN)
        assert total() == 2
        searches = pool.submit(keep_searching)
        try:
            assert sorted(pool.map(put, range(3))) == ["200", "412", "412"]
            assert total() == 3
        finally:
            done.set()
        assert set(searches.result()) <= {2, 3}
        assert searches.result() == sorted(searches.result())
