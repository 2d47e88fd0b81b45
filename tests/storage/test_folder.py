import json
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from ontolens import BusyError, Engine, StorageError
from samples import COUNTRIES, by_concepts, by_keywords, event, ids


@pytest.mark.parametrize(("content", "message"), [('{"format": 999}', "Upgrade"), ("[]", "right data folder")])
def test_a_newer_or_foreign_format_is_refused_untouched(open_engine, write, content, message):
    path = write("data/format.json", content)
    with pytest.raises(StorageError, match=message):
        open_engine()
    assert list(path.parent.iterdir()) == [path]


def test_a_file_is_no_data_folder(write):
    with pytest.raises(StorageError, match="Cannot use"):
        Engine(write("file", ""))


@pytest.mark.parametrize(
    "lost",
    [
        "derived",
        "derived/segments/*",
        "derived/graphs/*",
        "derived/users/*/*/CURRENT",
        "derived/graphs/*/store",
        "derived/graphs/*/network",
    ],
)
def test_lost_derived_files_are_rebuilt(countries, open_engine, lost):
    countries.add_events([event("ann", "d3")])
    before = by_concepts(countries, user="ann", explain=True)
    countries.export_profile("ann")
    countries.close()
    (path,) = countries.path.glob(lost)
    shutil.rmtree(path) if path.is_dir() else path.unlink()
    engine = open_engine()
    assert by_concepts(engine, user="ann", explain=True) == before
    assert b"Kenya" in engine.export_profile("ann")


def test_a_writer_holds_up_other_writers_but_no_search_or_event(countries, open_engine):
    other = open_engine(write_wait_seconds=0.05)

    def documents():
        yield {"id": "new", "text": "Wool."}
        assert ids(by_keywords(other, "wool copper")) == ["d4"]
        assert other.add_events([event("ann", "d1")]).stored == 1
        with pytest.raises(BusyError, match="write_wait_seconds"):
            other.remove_documents("d1")

    countries.add_documents(documents())
    assert ids(by_keywords(other, "wool")) == ["new"]


def test_threads_write_and_search_at_once(countries, write):
    def work(name):
        for number in range(4):
            countries.add_documents({"id": f"{name}{number}{half}", "text": "Wool from Iceland."} for half in "ab")
            countries.add_events([event(name, f"{name}{number}a")])
            countries.load_graphs(write(f"{name}.ttl", f"{COUNTRIES} ex:Peru ex:visitor '{name}{number}' ."))
            found = ids(by_concepts(countries, user=name, limit=100))
            assert f"{name}{number}b" in found
            assert len(found) % 2 == 1  # the samples' three, and whole pairs

    with ThreadPoolExecutor() as pool:
        list(pool.map(work, "xyz"))
    assert (countries.document_count(), countries.status().events) == (29, 12)


def test_processes_write_while_another_searches(countries, write):
    writers = []
    for name in "xy":
        lines = "\n".join(json.dumps({"id": f"{name}{number}", "text": "Wool."}) for number in range(50))
        command = [sys.executable, "-m", "ontolens", "--data", countries.path, "docs", "add", write(name, lines)]
        writers.append(subprocess.Popen(command))
    totals = set()
    while any(writer.poll() is None for writer in writers):
        totals.add(by_keywords(countries, "wool").total)
    assert [writer.returncode for writer in writers] == [0, 0]
    assert totals <= {0, 50, 100}
    assert by_keywords(countries, "wool").total == 100


def test_a_killed_import_leaves_no_trace(countries):
    script = (
        "import os, sys, ontolens\n"
        "ontolens.Engine(sys.argv[1]).add_documents({'id': n} if n < 6000 else os._exit(9) for n in range(7000))"
    )
    assert subprocess.run([sys.executable, "-c", script, countries.path], check=False).returncode == 9
    countries.remove_documents("d5")
    assert [document.id for document in countries.documents()] == ["d1", "d2", "d3", "d4"]
    assert ids(by_concepts(countries)) == ["d2", "d1", "d3"]
