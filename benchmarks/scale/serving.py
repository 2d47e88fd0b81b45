"""The real server on loopback: its start, its memory, and sixteen clients while documents and events are written."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from http.client import HTTPConnection
from itertools import count
from pathlib import Path
from urllib.parse import urlencode

import psutil
import pyoxigraph as ox

from ontolens import Engine

from .corpus import Source, user_name
from .measuring import memory_gb, report, timed

COMMAND = [sys.executable, "-m", "ontolens"]
_CLIENTS, _LOAD_SECONDS, _SECONDS_BETWEEN_DOCUMENTS = 16, 20, 5


class Client:
    def __init__(self, port: int, key: str) -> None:
        self._connection, self._key = HTTPConnection("127.0.0.1", port, timeout=120), key

    def succeeds(self, path: str, body: object = None) -> bool:
        headers = {"Authorization": f"Bearer {self._key}", "Content-Type": "application/json"}
        try:
            self._connection.request("POST" if body else "GET", path, json.dumps(body) if body else None, headers)
            response = self._connection.getresponse()
            response.read()
        except OSError:
            self._connection.close()
            return False
        return response.status == 200


@contextmanager
def served(data: Path, processes: int) -> Iterator[tuple[int, psutil.Process]]:
    settings = {"ONTOLENS_SERVER_PROCESSES": str(processes), "ONTOLENS_LOG_LEVEL": "warning"}
    command = [*COMMAND, "serve", "--data", str(data), "--port", "0"]
    with psutil.Popen(command, env=os.environ | settings, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield int(server.stdout.readline().rpartition("127.0.0.1:")[2].split()[0]), server
        finally:
            server.terminate()


def measure_serving(engine: Engine, source: Source, words: list[str], patterns: list[str]) -> None:
    key, rates = engine.create_key("admin"), []
    for processes in (2, 1):
        start = time.perf_counter()
        with served(engine.path, processes) as (port, server):
            if not Client(port, key).succeeds("/api/v1/search", {"q": words[0]}):
                raise RuntimeError("The first search failed.")
            report(f"start to first answer, {processes} processes", f"{time.perf_counter() - start:.1f} s")
            report("  memory then", "{:.2f} GB own, {:.2f} GB with mapped files".format(*memory_gb(server)))
            if processes == 2:
                _sparql_overhead(engine, Client(port, key), patterns)
            _load(port, key, source, words, _LOAD_SECONDS / 4)
            rate, errors = _load(port, key, source, words, _LOAD_SECONDS)
            rates.append(rate)
            report(f"  {_CLIENTS} clients, with writes", f"{rate:.1f} searches/s, {errors} errors")
            report("  memory then", "{:.2f} GB own, {:.2f} GB with mapped files".format(*memory_gb(server)))
    report("two processes against one", f"{rates[0] / rates[1]:.2f}×")


def _load(port: int, key: str, source: Source, words: list[str], seconds: float) -> tuple[float, int]:
    deadline, numbers = time.monotonic() + seconds, count()

    def search(client_number: int) -> list[bool]:
        client, outcomes = Client(port, key), []
        while time.monotonic() < deadline:
            asked = {"q": words[next(numbers) % len(words)], "user": user_name(client_number)}
            outcomes.append(client.succeeds("/api/v1/search", asked))
        return outcomes

    def write() -> list[bool]:
        client, outcomes, documents = Client(port, key), [], source.documents(1000, time.time_ns())
        for tick in range(int(seconds)):
            event = {"user": user_name(500 + tick), "document": f"0-{tick}", "action": "view"}
            outcomes.append(client.succeeds("/api/v1/events", event))
            if tick % _SECONDS_BETWEEN_DOCUMENTS == 0:
                outcomes.append(client.succeeds("/api/v1/documents", next(documents)))
            time.sleep(max(min(deadline - seconds + tick + 1, deadline) - time.monotonic(), 0))
        return outcomes

    with ThreadPoolExecutor(_CLIENTS + 1) as threads:
        writes = threads.submit(write)
        searches = [outcome for outcomes in threads.map(search, range(_CLIENTS)) for outcome in outcomes]
        elapsed = time.monotonic() - deadline + seconds
    return len(searches) / elapsed, (searches + writes.result()).count(False)


def _sparql_overhead(engine: Engine, client: Client, patterns: list[str]) -> None:
    queries = [f"SELECT ?x {{ {pattern} }}" for pattern in patterns[::2]]
    with engine._states.view() as view:
        snapshot = view.state.knowledge.snapshot
        store = ox.Store.read_only(snapshot.path or "")

    def bare(query: str) -> object:
        results = store.query(query, prefixes=snapshot.prefixes, use_default_graph_as_union=True)
        return results.serialize(format=ox.QueryResultsFormat.JSON)  # type: ignore[arg-type]

    def over_http(query: str) -> None:
        if not client.succeeds(f"/sparql?{urlencode({'query': query})}"):
            raise RuntimeError(f"/sparql refused {query}")

    for run in (bare, over_http):
        timed(run, queries[:10])
    theirs, ours = timed(bare, queries[10:]), timed(over_http, queries[10:])
    report("  /sparql on small queries", ours, f"{ours.median - theirs.median:.2f} ms over pyoxigraph")
