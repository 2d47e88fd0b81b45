import pytest
from lxml import html


@pytest.fixture
def results(client):
    return lambda: html.fromstring(client.get("/?q=oil").text)


@pytest.fixture
def mark(client, results):
    token = results().xpath("//meta[@name='csrf-token']/@content")[0]
    return lambda **fields: client.post("/feedback", data={"csrf_token": token, "id": "oil", "q": "oil", **fields})


@pytest.fixture
def user(client, mark):
    with client.session_transaction() as session:
        return session["user"]


@pytest.fixture
def history(engine, user):
    return lambda: [(event.action, event.tags) for event in engine.user_history(user).events]


def test_a_verdict_replaces_the_last_and_can_be_undone(mark, history, results):
    assert results().xpath("//li/@data-id") == ["oil", "fish"]
    mark(mark="relevant")
    mark(mark="irrelevant")
    assert history() == [("irrelevant", [])]
    assert results().xpath("//li/@data-id") == ["fish", "oil"]
    mark(mark=results().xpath("//button[@aria-pressed='true']/@value")[0])
    assert history() == []


def test_a_bookmarks_tags_can_be_changed_and_stay_text(mark, history, results):
    mark(mark="bookmark", tags="old")
    mark(mark="bookmark", tags='"><img src=x>, fuel,')
    assert history() == [("bookmark", ['"><img src=x>', "fuel"])]
    assert not results().xpath("//main//img")
    mark(mark="no-bookmark")
    assert history() == []


def test_nothing_is_lost_while_learning_is_paused(engine, user, mark, history, results):
    mark(mark="bookmark", tags="old")
    engine.pause_learning(user)
    mark(mark="bookmark", tags="new")
    assert history() == [("bookmark", ["old"])]
    assert "learning is paused" in results().text_content()


def test_only_the_visitors_own_link_records_a_view(client, history, results):
    assert client.get("/open?id=oil").location == "/documents/oil"
    assert history() == []
    assert client.get(results().xpath("//h3/a/@href")[0]).location.startswith("/documents/oil")
    assert history() == [("view", [])]


def test_a_copied_link_is_good_for_nothing_else(app, client, mark, history, results):
    link = results().xpath("//h3/a/@href")[0]
    assert "csrf" not in link
    assert mark(mark="relevant", csrf_token=link.partition("token=")[2]).status_code == 400
    for browser, address in ((app.test_client(), link), (client, link.replace("id=oil", "id=fish"))):
        assert browser.get(address).status_code == 303
    assert history() == []


def test_bad_marks_store_nothing(client, mark, history):
    assert mark(mark="relevant", id="missing").status_code == 404
    assert mark(mark="print").status_code == mark(mark="relevant", csrf_token="").status_code == 400
    assert mark(mark="no-verdict", next="//example.org").location == "/documents/oil"
    assert history() == []
