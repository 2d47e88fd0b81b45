"""python -m benchmarks.scale COLLECTION [--documents N] [--work DIR] [--alone]

COLLECTION is a folder with corpus.jsonl and kb.*, either of them gzipped or not.
"""

import argparse
import json
import random
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from ontolens import Engine

from . import peers
from .corpus import PAPER_DOCUMENTS, Source, events, user_name
from .graph import concept_patterns
from .measuring import Times, milliseconds, report, run_watched, timed
from .searching import QUERIES, WARM_UP, measure_searches
from .serving import COMMAND, measure_serving

_AGGREGATED_QUERIES, _EDITS = 20, 7


def measure_peers(corpus: Path, words: list[str]) -> tuple[float, Callable[[int], object]]:
    """The seconds that bm25s takes to index, and its search for the query of a number."""
    for name, build in (("tantivy", peers.with_tantivy), ("bm25s", peers.with_bm25s)):
        start = time.perf_counter()
        search = build(corpus)
        seconds = time.perf_counter() - start
        timed(search, words[:WARM_UP])
        report(f"{name}: indexing", f"{seconds:.1f} s")
        report(f"{name}: top ten", timed(search, words[WARM_UP:QUERIES]))
    return seconds, lambda number: search(words[number])


def measure_indexing(data: Path, collection: Path, corpus: Path, peer_seconds: float | None) -> float:
    """The seconds of a rebuild."""
    loading = run_watched([*COMMAND, "kb", "load", "--data", str(data), *map(str, collection.glob("kb.*"))])
    report("loading the graph", loading)
    indexing = run_watched([*COMMAND, "docs", "add", "--data", str(data), str(corpus)])
    report("indexing", indexing, f"{indexing.seconds / peer_seconds:.1f}× bm25s" if peer_seconds else "")
    size = sum(path.stat().st_size for path in data.rglob("*") if path.is_file())
    report("size", f"{size / 2**30:.2f} GB, of {corpus.stat().st_size / 2**30:.2f} GB of documents")
    return loading.seconds + indexing.seconds


def measure_aggregate(engine: Engine, patterns: list[str], work: Path) -> None:
    aggregate = peers.with_aggregate(engine, patterns, work / "aggregate")
    theirs = timed(aggregate, patterns)
    ours = timed(lambda pattern: engine.search(sparql=f"SELECT ?x {{ {pattern} }}", user=user_name(0)), patterns)
    for name, some in (("all", slice(None)), ("narrow", slice(0, None, 2)), ("broad", slice(1, None, 2))):
        ratio = Times(theirs.all[some]).median / Times(ours.all[some]).median
        report(f"SPARQL aggregate, {name} queries", Times(theirs.all[some]), f"{ratio:.1f}× Ontolens")
    rankings = (
        (aggregate(p), [hit.id for hit in engine.search(sparql=f"SELECT ?x {{ {p} }}", mode="concept").hits])
        for p in patterns
    )
    report("  same top ten as mode concept", f"{sum(set(a) == set(b) for a, b in rankings)} of {len(patterns)}")


def measure_edits(engine: Engine, source: Source, patterns: list[str], rebuild_seconds: float) -> None:
    graph, concepts = (
        engine.graphs()[0].graph,
        [pattern.split()[-1] for pattern in random.Random(4).sample(patterns, _EDITS)],
    )
    edits: dict[str, list[Callable[[], object]]] = {
        "one document": [partial(engine.add_documents, [document]) for document in source.documents(_EDITS, seed=1)],
        "one label": [
            partial(engine.update, f'INSERT DATA {{ GRAPH <{graph}> {{ {concept} skos:altLabel "synonym {n}" }} }}')
            for n, concept in enumerate(concepts)
        ],
        "one event": [partial(engine.add_events, [event]) for event, _ in zip(events(9), range(_EDITS), strict=False)],
    }
    for name, changes in edits.items():
        costs, afterwards = [], []
        for change in changes:
            costs.append(milliseconds(change))
            afterwards.append(milliseconds(lambda: engine.search("market prices", user=user_name(0))))
        report(f"adding {name}", Times(costs), f"{Times(costs).median / rebuild_seconds / 1000:.2%} of a rebuild")
        report("  the next search", Times(afterwards))


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("collection", type=Path)
    parser.add_argument("--documents", type=int, default=PAPER_DOCUMENTS)
    parser.add_argument("--work", type=Path, help="where to make the scratch folder")
    parser.add_argument("--alone", action="store_true", help="only indexing and latency, without peers")
    asked = parser.parse_args()

    source = Source(asked.collection)
    words = source.word_queries(3 * QUERIES)
    with TemporaryDirectory(dir=asked.work) as scratch:
        work = Path(scratch)
        corpus = work / "corpus.jsonl"
        with corpus.open("w") as file:
            file.writelines(f"{json.dumps(document)}\n" for document in source.documents(asked.documents))
        peer_seconds, peer = (None, None) if asked.alone else measure_peers(corpus, words)
        rebuild_seconds = measure_indexing(work / "data", asked.collection, corpus, peer_seconds)
        with Engine(work / "data", sparql_timeout_seconds=120) as engine:
            engine.add_events(events(asked.documents))
            report("contents", engine.status())
            patterns = concept_patterns(engine, QUERIES + _AGGREGATED_QUERIES)
            measure_searches(engine, words, patterns, peer)
            if not asked.alone:
                measure_aggregate(engine, patterns[-_AGGREGATED_QUERIES:], work)
                measure_serving(engine, source, words, patterns)
                measure_edits(engine, source, patterns, rebuild_seconds)


main()
