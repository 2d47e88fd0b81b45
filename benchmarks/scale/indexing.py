"""A data folder, made by the command line as a user would make it."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ontolens import Engine

from .corpus import Source, events
from .measuring import Cost, report, run_watched
from .serving import COMMAND


@dataclass(frozen=True)
class Costs:
    loading: Cost
    indexing: Cost
    size_gb: float


def write_corpus(source: Source, documents: int, work: Path) -> Path:
    corpus = work / f"corpus-{documents}.jsonl"
    with corpus.open("w") as file:
        file.writelines(f"{json.dumps(document)}\n" for document in source.documents(documents))
    return corpus


@contextmanager
def indexed(source: Source, corpus: Path) -> Iterator[tuple[Engine, Costs]]:
    data = corpus.with_suffix("")
    loading = run_watched([*COMMAND, "kb", "load", "--data", str(data), *map(str, source.graphs)])
    report("loading the graph", loading)
    indexing = run_watched([*COMMAND, "docs", "add", "--data", str(data), str(corpus)])
    report("indexing", indexing)
    size_gb = sum(path.stat().st_size for path in data.rglob("*") if path.is_file()) / 2**30
    report("size", f"{size_gb:.2f} GB, of {corpus.stat().st_size / 2**30:.2f} GB of documents")
    with Engine(data, sparql_timeout_seconds=120) as engine:
        engine.add_events(events(engine.document_count()))
        report("contents", engine.status())
        yield engine, Costs(loading, indexing, size_gb)
