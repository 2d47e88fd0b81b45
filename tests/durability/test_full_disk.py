"""A limit on the size of files stands in for a full disk: writes past it fail, in every library and child."""

import random

import pytest

from ontolens import Engine
from ontolens.content import writer
from samples import COUNTRIES, EX, by_keywords, event, ids

LARGE_GRAPH = COUNTRIES + "".join(f"ex:a{number} ex:b ex:c{number % 7} .\n" for number in range(1500))


def words(count):
    chance = random.Random(count)
    return " ".join("".join(chance.choices("abcdefghijklmnop", k=7)) for _ in range(count))


@pytest.mark.parametrize(
    ("call", "file_bytes"),
    [
        (["add_documents", [{"id": "new", "text": "Wool."}]], 100),  # a segment
        (["add_documents", [{"id": "new", "text": "." * 900_000}]], 200_000),  # SQLite's log
        (["remove_documents", "d1"], 100),
        (["load_graphs", LARGE_GRAPH], 100),  # the upload
        (["load_graphs", LARGE_GRAPH], 100_000),  # Oxigraph
        (["block_label", "Peru"], 100),
        (["reindex"], 2_000),
        (["add_events", [event("bob", "d1")]], 100),
        (["pin_interest", "ann", f"{EX}Peru"], 100),
        (["create_key", "app"], 100),
        (["erase_user", "ann"], 100),
        (["export_profile", "ann"], 100),
        (["backup"], 20_000),
        (["restore"], 20_000),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else value,
)
def test_a_full_disk_is_named_and_leaves_the_old_state(call, file_bytes, in_child, new_folder, seen, write, tmp_path):
    data, backup = new_folder(), tmp_path / "backup"
    before = seen(data)
    if call[0] == "load_graphs":
        call = [call[0], write("countries.ttl", call[1])]
    if call[0] in ("backup", "restore"):
        call = [call[0], backup]
    if call[0] == "restore":
        with Engine(tmp_path / "empty") as engine:
            engine.backup(backup)
    files = set(tmp_path.iterdir())
    error = in_child(data, [call], file_bytes=file_bytes).get("error", "")
    assert error.startswith("StorageError"), error
    assert "Nothing was changed" in error
    assert seen(data) == before
    assert set(tmp_path.iterdir()) == files


def test_a_full_disk_in_an_indexing_process(in_child, new_folder, seen):
    before, data = seen(new_folder()), new_folder()
    documents = [{"id": f"w{number}", "text": words(3000 + number)} for number in range(4)]
    outcome = in_child(data, [["add_documents", documents]], processes=2, batch=2, file_bytes=100_000)
    assert "File too large. Nothing was changed" in outcome["error"]
    assert seen(data) == before


def test_a_failed_clean_up_does_not_deny_the_change(countries, monkeypatch, caplog):
    def fail(_):
        raise PermissionError("read-only")

    monkeypatch.setattr(writer, "remove_unless_pinned", fail)
    countries.reindex()
    countries.add_documents([{"id": "new", "text": "Wool."}])
    assert ids(by_keywords(countries, "wool")) == ["new"]
    assert "could not be removed: read-only" in caplog.text
