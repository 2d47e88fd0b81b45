"""After kill -9, a folder shows what was acknowledged, or that and the one call under way, and nothing between."""

import random
import shutil
import time

import psutil
import pytest

from ontolens import Engine
from samples import COUNTRIES, event

WOOL = [{"id": f"w{number}", "text": f"Wool from Norway, bale {number}."} for number in range(4)]


def calls_of(kind, write, new_folder):
    if kind == "restore":
        with Engine(new_folder()) as engine:
            engine.add_documents(WOOL)
            engine.create_key("app")
            engine.backup(backup := write("unused", "").with_name("backup"))
        return [["restore", backup]]
    edited = write("countries.ttl", COUNTRIES.replace('"Kenya"', '"tea"') + "ex:Chad a ex:Nordic .")
    return {
        "graph": [["load_graphs", edited]],
        "documents": [["add_documents", WOOL], ["remove_documents", "d1", "w0"]],
        "reindex": [["reindex"]],
        "events": [["add_events", [event(u, f"d{n}", time=f"2024-02-0{n}") for u in ("ann", "bo")]] for n in (1, 2, 4)],
    }[kind]


@pytest.mark.parametrize("kind", ["graph", "documents", "reindex", "events", "restore"])
def test_a_kill_at_any_point_leaves_what_was_acknowledged(kind, in_child, new_folder, seen, write):
    calls = calls_of(kind, write, new_folder)
    expected = [seen(new_folder())]
    for count in range(1, len(calls) + 1):
        whole = in_child(data := new_folder(), calls[:count])
        assert whole["acknowledged"] == count, whole
        shutil.rmtree(data / "derived")  # so the survivors are compared with a fresh derivation
        expected.append(seen(data))
    assert kind == "reindex" or expected[0] != expected[-1]

    chance, steps = random.Random(kind), whole["steps"]
    stride = max(steps // 6, 1)
    points = {chance.randint(start, min(start + stride - 1, steps)) for start in range(1, steps + 1, stride)}
    if kind == "restore":  # its last steps are the replacement itself
        points = {*sorted(points)[::3], *range(steps, steps - 48, -7)}
    kills = [{"kill_at_step": point} for point in sorted({*points, steps})]
    kills += [{"kill_after_seconds": chance.uniform(0, whole["seconds"])} for _ in range(2)]
    reached = set()
    for kill in kills:
        outcome = in_child(data := new_folder(), calls, **kill)
        done, found = outcome["acknowledged"], seen(data)
        assert found in expected[done : done + 2], kill
        if outcome["exit"] == -9:
            reached.add(expected.index(found))
    assert len(reached) >= (1 if kind == "reindex" else 2), "kills must fall on both sides of a commit"


def is_running(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_indexing_processes_end_with_a_killed_import(in_child, new_folder, seen):
    before, data = seen(new_folder()), new_folder()
    documents = [{"id": f"w{number}", "text": "Wool from Norway. " * 100} for number in range(4000)]
    outcome = in_child(data, [["add_documents", documents]], processes=2, batch=50, kill_at_segments=4)
    assert (outcome["exit"], outcome["acknowledged"]) == (-9, 0)
    assert len(outcome["children"]) >= 2
    with Engine(data, write_wait_seconds=1) as engine:  # while they may still be writing
        engine.reindex()
    deadline = time.monotonic() + 20  # below the time after which idle ones end anyway
    while any(map(is_running, outcome["children"])):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    assert seen(data) == before
