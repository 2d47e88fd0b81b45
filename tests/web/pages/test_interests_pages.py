from itertools import combinations

import pytest

from ontolens.users.reports import ProfileEntry
from ontolens.web.app import create_app
from ontolens.web.pages.interests import treemap
from page_client import post

NORWAY = "http://example.org/Norway"
MARKUP = "<img src=x onerror=alert(1)>"


def user_of(client):
    client.get("/interests")
    with client.session_transaction() as session:
        return session["user"]


def test_pin_mute_and_clear(client, engine):
    user = user_of(client)
    assert f'value="{NORWAY}"' in client.get("/interests?name=norw").text
    assert "Unpin Norway" in post(client, "/interests/declare", concept=NORWAY, weight="0.5").text
    assert engine.profile(user).interests[0] == ProfileEntry(NORWAY, "Norway", 0.5, "declared")
    assert "Unmute Norway" in post(client, "/interests/declare", concept=NORWAY, weight="0").text
    assert "No interests yet" in post(client, "/interests/declare", concept=NORWAY, weight="").text
    assert engine.profile(user).muted == []


@pytest.mark.parametrize(
    "fields",
    [{}, {"concept": "a b", "weight": "1"}, {"concept": "urn:x", "weight": "1"}, {"concept": NORWAY, "weight": "nan"}],
)
def test_a_bad_declaration_is_told_on_the_page(client, engine, fields):
    assert "flash problem" in post(client, "/interests/declare", **fields).text
    assert engine.profile(user_of(client)).interests == []


def test_only_its_owner_sees_and_forgets_an_event(app, client, engine):
    user = user_of(client)
    engine.add_events([{"user": user, "document": "fish", "action": "bookmark", "query": MARKUP, "tags": [MARKUP]}])
    for url in ("/interests/history", f"/interests/why?concept={NORWAY}"):
        page = client.get(url).text
        assert "Forget Fish" in page
        assert MARKUP not in page
        assert "Forget Fish" not in app.test_client().get(url).text
    number = engine.user_history(user).events[0].number
    assert "flash problem" in post(app.test_client(), "/interests/forget", number=number).text
    assert "No history" in post(client, "/interests/forget", number=number).text


def test_a_label_stays_text(client, engine, write):
    engine.load_graphs(write("x.ttl", f'<urn:x> a <urn:K> ; <http://www.w3.org/2000/01/rdf-schema#label> "{MARKUP}" .'))
    page = post(client, "/interests/declare", concept="urn:x", weight="1").text
    assert "&lt;img" in page
    assert "<img src=x" not in page


def test_download_edit_and_upload(client, engine):
    post(client, "/interests/declare", concept=NORWAY, weight="1")
    text = client.get("/interests/download").text
    added = "[] user:concept <http://example.org/Venezuela> ."
    assert "1 pinned" in post(client, "/interests/upload", [("me.ttl", text + added)]).text
    assert "flash problem" in post(client, "/interests/upload", [("me.ttl", text + "<oops")]).text
    assert len(engine.profile(user_of(client)).interests) == 2


def test_pause_and_erase(client, engine):
    user = user_of(client)
    post(client, "/interests/declare", concept=NORWAY, weight="1")
    post(client, "/interests/learning", paused="yes")
    client.get("/interests/erase")
    assert engine.profile(user).paused
    post(client, "/interests/erase")
    assert (engine.profile(user).paused, engine.profile(user).interests) == (False, [])
    assert user_of(client) != user


def test_sample_readers_are_read_only_and_only_in_the_demo(client, engine):
    engine.pin_interest("sample-trade", NORWAY)
    assert client.get("/interests?reader=sample-trade").status_code == 400
    demo = create_app(engine, is_demo=True).test_client()
    page = demo.get("/interests?reader=sample-trade").text
    assert "Norway" in page
    assert 'method="post"' not in page
    assert "not changed" in post(demo, "/interests/erase", reader="sample-trade").text
    assert engine.profile("sample-trade").interests


def test_tiles_follow_the_weights_and_do_not_overlap():
    interests = [ProfileEntry(str(n), f"Thing {n}", 1 / n, "learned") for n in range(1, 13)]
    groups = treemap.grouped(interests, {str(n): f"kind {n % 8}" for n in range(1, 12)})
    tiles = list(treemap.lay_out(groups, 4000, 2000))
    assert len(tiles) == len(interests)
    total = sum(interest.weight for interest in interests)
    for tile in tiles:
        assert tile.box.width * tile.box.height / 8e6 == pytest.approx(tile.interest.weight / total, rel=0.08)
    for a, b in combinations([tile.box for tile in tiles], 2):
        assert a.x + a.width <= b.x or b.x + b.width <= a.x or a.y + a.height <= b.y or b.y + b.height <= a.y
