import os
import threading
from contextlib import ExitStack
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from hypothesis import HealthCheck, settings

from ontolens import Engine
from samples import COUNTRIES, DOCUMENTS

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _no_settings_of_the_developer():
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("ONTOLENS_")]:
            patch.delenv(name)
        yield


@pytest.fixture
def write(tmp_path):
    """Make a file of text or bytes."""

    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def open_engine(tmp_path):
    """Open the test's data folder, as often as wanted."""
    with ExitStack() as stack:
        yield lambda **overrides: stack.enter_context(Engine(tmp_path / "data", **overrides))


@pytest.fixture
def engine(open_engine):
    return open_engine()


@pytest.fixture
def countries(engine, write):
    """An engine with the sample graph and documents."""
    return _with_countries(engine, write("countries.ttl", COUNTRIES))


@pytest.fixture(scope="session")
def shared_countries(tmp_path_factory):
    """The same, for tests that only search: they share its SPARQL worker."""
    folder = tmp_path_factory.mktemp("countries")
    (folder / "countries.ttl").write_text(COUNTRIES)
    with Engine(folder / "data") as engine:
        yield _with_countries(engine, folder / "countries.ttl")


def _with_countries(engine, graph):
    engine.load_graphs(graph)
    engine.add_documents(DOCUMENTS)
    return engine


class _Recorder(BaseHTTPRequestHandler):
    def record(self):
        self.server.requests.append(self.path)
        self.send_error(404)

    do_GET = do_POST = record  # noqa: N815

    def log_message(self, *arguments):
        pass


@pytest.fixture
def other_server():
    """A server on loopback that lists the requests it gets."""
    with HTTPServer(("127.0.0.1", 0), _Recorder) as server:
        server.requests, server.url = [], f"http://127.0.0.1:{server.server_port}/"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture(scope="session", autouse=True)
def _small_indexes_have_several_segments():
    """Else every test's index would be merged into one, and no search would cross a segment's end."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("ontolens.index.merging._TINY_SEGMENT_BYTES", 0)
        patch.setattr("ontolens.index.merging._SIZE_RATIO", 0.5)
        yield
