"""The one place where scores of different origin are brought to one scale and added."""

from dataclasses import dataclass

import numpy as np

from ontolens.rank.arrays import Floats, Integers


@dataclass(frozen=True)
class Signal:
    name: str
    values: Floats
    factor: float


@dataclass(frozen=True)
class Blend:
    """`total` is the sum of each signal's values times its factor, and its best is 1 unless all are 0."""

    total: Floats
    signals: list[Signal]

    def at(self, positions: Integers) -> "Blend":
        return Blend(self.total[positions], [Signal(s.name, s.values[positions], s.factor) for s in self.signals])


def blend(size: int, shares: dict[str, tuple[Floats, float]]) -> Blend:
    """Add signals up by their shares, each divided by its own best."""
    total, factors = np.zeros(size), {}
    for name, (values, share) in shares.items():
        best = float(values.max(initial=0))
        factors[name] = share / best if best > 0 else 0.0
        total += factors[name] * values
    best = float(total.max(initial=0)) or 1.0
    return Blend(total / best, [Signal(name, values, factors[name] / best) for name, (values, _) in shares.items()])
