"""Indexing and searching on Dask workers, beside one process that searches the same folder."""

import os
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np
import psutil
from distributed import Client, SubprocessCluster

from ontolens import Engine

from .corpus import Source, user_name
from .graph import concept_patterns
from .indexing import indexed
from .measuring import memory_gb, report, timed
from .searching import QUERIES, WARM_UP, Search, compare, searches

_TIMED = range(WARM_UP, WARM_UP + 90)


@contextmanager
def _running(workers: int) -> Iterator[list[psutil.Process]]:
    """Processes of their own on loopback, with a thread each. Engines opened meanwhile use them."""
    with (
        patch.dict(os.environ, PATH=f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"),
        SubprocessCluster(
            "127.0.0.1",
            dashboard_address="127.0.0.1:0",
            n_workers=workers,
            threads_per_worker=1,
            worker_kwargs={"memory_limit": 0, "dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
        patch.dict(os.environ, ONTOLENS_CLUSTER_SCHEDULER=cluster.scheduler_address),
    ):
        client.wait_for_workers(workers)
        yield list(map(psutil.Process, client.run(os.getpid).values()))


def measure_cluster(source: Source, corpus: Path, workers: int) -> None:
    print(f"\nworkers: {workers}")
    words = source.word_queries(3 * QUERIES)
    with (
        _running(workers) as processes,
        indexed(source, corpus) as (engine, _),
        Engine(engine.path, cluster_scheduler="") as alone,
    ):
        report("the workers' processor time", f"{_busy_seconds(processes):.0f} s")
        patterns = concept_patterns(alone, QUERIES)
        for name, search in searches(engine, words, patterns).items():
            if "without snippets" in name:
                continue
            peer = searches(alone, words, patterns)[name]
            for each in (search, peer):
                timed(each, range(WARM_UP))
            compare(name, search, "one process", peer, _TIMED)
            _report_costs(search, processes)
        report("the workers' own memory", f"{sum(memory_gb(process)[0] for process in processes):.2f} GB")
        _report_agreement(engine, alone, words, patterns)
    shutil.rmtree(engine.path)


def _busy_seconds(processes: list[psutil.Process]) -> float:
    return sum(sum(process.cpu_times()[:2]) for process in processes)


def _report_costs(search: Search, processes: list[psutil.Process]) -> None:
    numbers, ours, theirs = range(_TIMED.stop, QUERIES), time.process_time(), _busy_seconds(processes)
    results = np.mean([search(number).total for number in numbers])  # type: ignore[attr-defined]
    front, workers = (1000 * s / len(numbers) for s in (time.process_time() - ours, _busy_seconds(processes) - theirs))
    report("  mean processor time", f"{front:.1f} ms in front, {workers:.1f} ms on workers, {results:,.0f} results")


def _report_agreement(engine: Engine, alone: Engine, words: list[str], patterns: list[str]) -> None:
    equal, overlaps = 0, []
    for number in _TIMED:
        both = [partial(each.search, user=user_name(number % WARM_UP)) for each in (engine, alone)]
        one, other = (search(sparql=f"SELECT ?x {{ {patterns[number]} }}", mode="concept") for search in both)
        equal += (one.hits, one.lambda_) == (other.hits, other.lambda_)
        ours, theirs = ({hit.id for hit in search(words[number]).hits} for search in both)
        overlaps.append(len(ours & theirs) / len(theirs))
    report("equal concept scores and λ", f"{equal} of {len(_TIMED)} queries")
    report("overlap of auto's top tens", f"{np.mean(overlaps):.1%}")
