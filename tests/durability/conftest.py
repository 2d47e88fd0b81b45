import itertools
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from ontolens import Engine
from samples import COUNTRIES, DOCUMENTS, event


@pytest.fixture(scope="session")
def in_child():
    """Make calls of the engine in a real process, and learn how far it came."""
    command = [sys.executable, Path(__file__).with_name("nursery.py")]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as nursery:

        def in_child(data, calls, **order):
            print(json.dumps({"data": data, "calls": calls, **order}, default=str), file=nursery.stdin, flush=True)
            outcome = json.loads(nursery.stdout.readline())
            assert "crash" not in outcome, outcome["crash"]
            assert outcome["exit"] in (0, -9)
            return outcome

        yield in_child


@pytest.fixture(scope="session")
def new_folder(tmp_path_factory):
    """A closed data folder with the samples, as often as wanted."""
    home, numbers = tmp_path_factory.mktemp("folders"), itertools.count()
    (home / "countries.ttl").write_text(COUNTRIES)
    with Engine(home / "original") as engine:
        engine.load_graphs(home / "countries.ttl")
        engine.add_documents(DOCUMENTS)
        engine.add_events([event("ann", "d3", time="2024-01-01T00:00:00Z")])
    return lambda: shutil.copytree(home / "original", home / str(next(numbers)))


@pytest.fixture(scope="session")
def seen():
    """What a user can see of a data folder on its next opening, which must leave no stray file."""

    def seen(data):
        with Engine(data) as engine:
            result = engine.search("Norway Peru wool tea", user="ann", limit=50)
            found = {
                "status": engine.status(),
                "graphs": [sorted(engine.export_graph(g.graph, "ntriples").splitlines()) for g in engine.graphs()],
                "documents": [(d, engine.annotations(d.id)) for d in engine.documents(20)],
                "ranking": [(hit.id, round(hit.score, 6)) for hit in result.hits],
                "keys": len(engine.keys()),
            }
            with engine._states.view() as view:
                manifest = view.state.manifest
        assert {path.name for path in data.glob("derived/*/*") if path.parent.name != "users"} == {
            manifest.snapshot,
            *manifest.segments,
        }
        assert not list(data.glob(".*")) + list(data.glob("uploads/.*"))
        return found

    return seen
