"""Measure runs through ir_measures, and test their differences from a baseline."""

from collections.abc import Sequence
from dataclasses import dataclass

import ir_measures
import numpy as np
from scipy import stats

from ontolens.evaluate.collection import Qrels
from ontolens.evaluate.systems import Run
from ontolens.rank.arrays import Floats

RECALL_LEVELS = [level / 10 for level in range(11)]


@dataclass(frozen=True)
class Measured:
    run: Run
    values: dict[str, Floats]
    """For each measure, its value on each query, in the order of the judgments."""
    precisions: list[float]
    """Mean interpolated precision at each of `RECALL_LEVELS`."""


def measure(run: Run, qrels: Qrels, depth: int) -> Measured:
    named = {
        "nDCG@10": ir_measures.nDCG @ 10,
        "MAP": ir_measures.AP,
        "P@10": ir_measures.P @ 10,
        f"R@{depth}": ir_measures.R @ depth,
    }
    curve = [ir_measures.IPrec @ level for level in RECALL_LEVELS]
    position = {query: position for position, query in enumerate(qrels)}
    values = {kind: np.zeros(len(qrels)) for kind in (*named.values(), *curve)}
    answered = {query: scores for query, scores in run.scored().items() if scores}
    for metric in ir_measures.iter_calc(list(values), qrels, answered):
        values[metric.measure][position[metric.query_id]] = metric.value
    return Measured(
        run, {name: values[kind] for name, kind in named.items()}, [float(values[kind].mean()) for kind in curve]
    )


def p_values(baseline: Measured, others: Sequence[Measured]) -> dict[str, list[float]]:
    """For each measure and each of the others: a two-sided paired t-test, corrected over the others."""
    return {
        name: holm([_paired_p(other.values[name] - values) for other in others])
        for name, values in baseline.values.items()
    }


def holm(chances: Sequence[float]) -> list[float]:
    """p-values adjusted for being several (Holm 1979)."""
    order = np.argsort(chances)
    adjusted = np.empty(len(chances))
    adjusted[order] = np.maximum.accumulate(np.array(chances)[order] * np.arange(len(chances), 0, -1))
    return [min(float(chance), 1.0) for chance in adjusted]


def _paired_p(differences: Floats) -> float:
    if len(differences) < 2 or np.allclose(differences, 0):
        return 1.0
    return 0.0 if np.allclose(differences, differences[0]) else float(stats.ttest_1samp(differences, 0).pvalue)
