from click.testing import CliRunner

from ontolens.cli.ask import ask

GRAPH = """@prefix : <https://example.org/> . :Oslo a :Town ; :partOf :Norway . :Lund a :Town ; :partOf :Sweden ."""


def test_answers_by_post_and_get(client, engine, write):
    engine.load_graphs(write("towns.ttl", GRAPH))
    posted = client.post("/api/v1/ask", json={"q": "towns in Norway"}).json
    assert posted["answers"] == [{"value": "https://example.org/Oslo", "label": "Oslo"}]
    assert [row["x"].value for row in engine.query(posted["sparql"])] == ["https://example.org/Oslo"]
    assert client.get("/api/v1/ask?q=towns+in+Norway").json == posted


def test_words_that_are_not_understood_are_no_error(client):
    response = client.post("/api/v1/ask", json={"q": '" } DROP ALL'})
    assert (response.status_code, response.json["answers"]) == (200, [])
    assert response.json["message"]


def test_naming_a_user_needs_a_key(client):
    assert client.post("/api/v1/ask", json={"q": "towns", "user": "u"}).status_code == 401


def test_the_command_prints_the_answers(engine, write, monkeypatch):
    engine.load_graphs(write("towns.ttl", GRAPH))
    monkeypatch.setenv("ONTOLENS_DATA", str(engine.path))
    assert CliRunner().invoke(ask, ["towns", "in", "Sweden"]).stdout == "Lund\n"
