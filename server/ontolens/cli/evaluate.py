"""`ontolens eval`."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

import click

from ontolens.cli.search import MODES
from ontolens.cli.support import FILE, chosen_folder, progress_bar, say, table, warn

if TYPE_CHECKING:
    from ontolens.engine import Engine
    from ontolens.evaluate.collection import Collection
    from ontolens.evaluate.measures import Measured
    from ontolens.evaluate.systems import Run
    from ontolens.progress import Progress

_SIGNIFICANT = 0.05


@click.command("eval")
@click.argument("folder", metavar="DIR", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--mode", "modes", multiple=True, type=MODES, help="Repeat for each. Default: keyword and auto.")
@click.option("--baseline", metavar="NAME", help="The row that the others are tested against. Default: the first.")
@click.option("--qrels", type=FILE, help="Judgments in BEIR or TREC form, instead of those in DIR.")
@click.option("--depth", default=1000, type=click.IntRange(10, 1000), help="Hits for each query; 1,000 by default.")
@click.option("--output", type=click.Path(file_okay=False, path_type=Path), help="A folder for run files and a plot.")
def evaluate(
    folder: Path, modes: tuple[str, ...], baseline: str | None, qrels: Path | None, depth: int, output: Path | None
) -> None:
    """Compare modes on the judged queries in DIR.

    DIR holds queries.jsonl and qrels.tsv. Its corpus.jsonl and kb.* are loaded into a scratch folder;
    without a corpus, the data folder is searched.
    """
    from ontolens.evaluate.collection import read_collection
    from ontolens.evaluate.files import write_files
    from ontolens.evaluate.measures import measure
    from ontolens.evaluate.systems import mode_systems, run_system

    collection = read_collection(folder, qrels)
    warn(collection.warnings)
    systems = mode_systems(list(dict.fromkeys(modes or ("keyword", "auto"))), collection.queries)
    names = [system.name for system in systems]
    if baseline is not None and baseline not in names:
        raise click.BadParameter(f"choose one of {', '.join(names)}.", param_hint="--baseline")
    if output:
        with _writing(output):
            output.mkdir(parents=True, exist_ok=True)

    with progress_bar() as progress, _engine_for(collection, progress) as engine:
        _warn_of_absent_documents(collection, engine)
        runs = [run_system(system, collection.queries, engine.search, depth, progress) for system in systems]
    for run in runs:
        _warn_of_failures(run)
    results = [measure(run, collection.qrels, depth) for run in runs]
    _print_table(results, results[names.index(baseline or names[0])])
    if output:
        with _writing(output):
            write_files(output, results, collection.qrels)
        say(f"Run files, judged.qrels and precision-recall.png are in {output}.")


@contextmanager
def _engine_for(collection: Collection, progress: Progress) -> Iterator[Engine]:
    from ontolens.engine import Engine
    from ontolens.settings import load_settings

    data = Path(chosen_folder() or os.environ.get("ONTOLENS_DATA") or "ontolens-data").expanduser()
    if collection.corpus is None:
        if not data.is_dir():
            raise click.ClickException(f"The collection has no corpus.jsonl, and there is no data folder {data}.")
        if collection.graphs:
            warn([f"Left out {collection.graphs[0].name}: without a corpus, the data folder's graphs are used."])
        with Engine(data, progress=progress) as engine:
            yield engine
        return
    settings = load_settings(data, {}).model_dump()
    with (
        TemporaryDirectory(prefix="ontolens-eval-") as scratch,
        Engine(scratch, progress=progress, **settings) as engine,
    ):
        if collection.graphs:
            warn(engine.load_graphs(*collection.graphs).warnings)
        warn(engine.import_documents(collection.corpus).warnings)
        yield engine


@contextmanager
def _writing(output: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise click.ClickException(f"Cannot write in {output}: {error.strerror}.") from None


def _warn_of_absent_documents(collection: Collection, engine: Engine) -> None:
    from ontolens.errors import NotFoundError
    from ontolens.records import some_of

    absent = []
    for id_ in {id_ for grades in collection.qrels.values() for id_, grade in grades.items() if grade > 0}:
        try:
            engine.document(id_)
        except NotFoundError:
            absent.append(id_)
    if absent:
        warn([f"These relevant documents are not in the corpus, and count as missed: {some_of(absent)}."])


def _warn_of_failures(run: Run) -> None:
    from ontolens.records import some_of

    if run.failures:
        first = min(run.failures)
        warn([f"{run.name} counts 0 for the refused queries {some_of(run.failures)}. {first}: {run.failures[first]}"])


def _print_table(results: Sequence[Measured], baseline: Measured) -> None:
    from ontolens.evaluate.measures import p_values

    others = [result for result in results if result is not baseline]
    chances = p_values(baseline, others)
    rows: list[list[object]] = [["System", *baseline.values, "No results"]]
    for result in results:
        cells = [f"{values.mean():.4f}" for values in result.values.values()]
        if result is not baseline:
            position = next(position for position, other in enumerate(others) if other is result)
            cells = [f"{cell}{_p(chances[name][position])}" for cell, name in zip(cells, chances, strict=True)]
        rows.append([result.run.name, *cells, sum(not ranking for ranking in result.run.rankings.values())])
    table(rows)
    say(f"\nJudged queries: {len(baseline.run.rankings):,}. One without results counts as 0.")
    if others:
        say(f"p: two-sided paired t-test against {baseline.run.name}, Holm-corrected by column. * p < {_SIGNIFICANT}.")


def _p(chance: float) -> str:
    return f"{'*' if chance < _SIGNIFICANT else ' '} ({'p<0.001' if chance < 0.001 else f'p={chance:.3f}'})"
