import pytest

from ontolens import Engine
from ontolens.web.app import create_app

GRAPH = """
@prefix : <http://example.org/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
:Venezuela a :Country ; rdfs:label "Venezuela" . :Norway a :Country ; rdfs:label "Norway" .
"""
DOCUMENTS = [
    {"id": "oil", "title": "Oil", "text": "🛢 Venezuela raises its oil output.", "url": "https://example.org/oil"},
    {"id": "fish", "title": "Fish", "text": "Norway sells fish, not oil."},
    {"id": "rain", "title": "Rain", "text": "It rained all day."},
]


@pytest.fixture
def engine(tmp_path):
    (tmp_path / "graph.ttl").write_text(GRAPH)
    with Engine(tmp_path / "data", request_max_mb=1) as engine:
        engine.load_graphs(tmp_path / "graph.ttl")
        engine.add_documents(DOCUMENTS)
        yield engine


@pytest.fixture
def app(engine):
    return create_app(engine)


@pytest.fixture
def client(app):
    return app.test_client()


@pytest.fixture
def admin(app, engine):
    client = app.test_client()
    client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {engine.create_key('admin')}"
    return client


@pytest.fixture
def countries():
    return "SELECT ?c { ?c a <http://example.org/Country> }"
