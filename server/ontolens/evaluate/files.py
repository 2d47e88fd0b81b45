"""What an evaluation leaves in its output folder."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import cycle
from pathlib import Path
from urllib.parse import quote

from ontolens.evaluate.collection import Qrels
from ontolens.evaluate.measures import RECALL_LEVELS, Measured
from ontolens.evaluate.personal import Point

_BREAKS_A_LINE = re.compile(r"\s|%(?=[0-9A-F]{2})")


def write_files(folder: Path, results: Sequence[Measured], qrels: Qrels) -> None:
    for run in (result.run for result in results):
        _write_rows(
            folder / f"{run.name}.run",
            (
                (query, "Q0", document, rank, score, run.name)
                for query, scores in run.scored().items()
                for rank, (document, score) in enumerate(scores.items(), 1)
            ),
        )
    judgments = ((query, 0, document, grade) for query, grades in qrels.items() for document, grade in grades.items())
    _write_rows(folder / "judged.qrels", judgments)
    _plot(folder / "precision-recall.png", results, len(qrels))


def _write_rows(path: Path, rows: Iterable[Sequence[object]]) -> None:
    """TREC's columns end at any space, so those within ids are percent-encoded."""
    with path.open("w", encoding="utf-8") as file:
        for row in rows:
            print(*(_BREAKS_A_LINE.sub(lambda found: quote(found[0]), str(cell)) for cell in row), file=file)


def _plot(path: Path, results: Sequence[Measured], queries: int) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7.5, 4.5), layout="constrained")
    axes = figure.subplots()
    for result, marker in zip(results, cycle("osD^vPX"), strict=False):
        axes.plot(RECALL_LEVELS, result.precisions, marker=marker, markersize=4, label=result.run.name, clip_on=False)
    axes.set(xlabel="Recall", ylabel="Interpolated precision", xlim=(0, 1), ylim=(0, 1))
    axes.set_title(f"Precision and recall, mean of {queries:,} {'query' if queries == 1 else 'queries'}")
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.3)
    figure.legend(loc="outside right center", frameon=False)
    figure.savefig(path, dpi=130)


def plot_lambdas(path: Path, points: Sequence[Point], groups: Mapping[str, Sequence[str]]) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 4.2), layout="constrained")
    axes = figure.subplots()
    for group, ids in groups.items():
        wanted = set(ids)
        chosen = [point for point in points if point.query in wanted]
        label = f"{group or 'all'} ({len(chosen):,} queries)".replace("$", r"\$")
        axes.scatter([p.specificity for p in chosen], [p.lambda_ for p in chosen], s=16, alpha=0.25, label=label)
    axes.plot([0, 1], [1, 0], color="grey", linestyle=":", label="1 − specificity, for comparison")
    axes.set(xlabel="Specificity", ylabel="Dynamic λ", xlim=(-0.03, 1.03), ylim=(-0.03, 1.03))
    axes.legend(loc="upper right", frameon=False)
    figure.savefig(path, dpi=110)
