"""Clocks, a memory watch, and the report's lines."""

import contextlib
import subprocess
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
import psutil

Item = TypeVar("Item")


@dataclass(frozen=True)
class Times:
    """In milliseconds."""

    all: list[float]

    @property
    def median(self) -> float:
        return float(np.median(self.all))

    @property
    def p95(self) -> float:
        return float(np.percentile(self.all, 95))

    def __str__(self) -> str:
        return f"median {self.median:.2f} ms, p95 {self.p95:.2f} ms ({self.p95 / self.median:.1f}× the median)"


def milliseconds(run: Callable[[], object]) -> float:
    start = time.perf_counter()
    run()
    return 1000 * (time.perf_counter() - start)


def timed(run: Callable[[Item], object], items: Iterable[Item]) -> Times:
    return Times([milliseconds(lambda item=item: run(item)) for item in items])  # type: ignore[misc]


def memory_gb(process: psutil.Process) -> tuple[float, float]:
    """Of a process and its children: their own memory, and that with the file pages that they have mapped."""
    own = mapped = 0
    with contextlib.suppress(psutil.NoSuchProcess):
        for member in [process, *process.children(recursive=True)]:
            with contextlib.suppress(psutil.NoSuchProcess):
                memory = member.memory_info()
                own += memory.rss - getattr(memory, "shared", 0)
                mapped = max(mapped, getattr(memory, "shared", 0))
    return own / 2**30, (own + mapped) / 2**30


def run_watched(command: list[str]) -> tuple[float, float]:
    """A command's seconds, and the peak of its processes' own memory."""
    start, peak = time.perf_counter(), 0.0
    with psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        while process.poll() is None:
            peak = max(peak, memory_gb(process)[0])
            time.sleep(0.2)
        if process.returncode:
            raise RuntimeError(process.stderr.read().decode())
    return time.perf_counter() - start, peak


def report(name: str, figure: object, ratio: str = "") -> None:
    print(f"{name:44} {figure}{f'  | {ratio}' if ratio else ''}", flush=True)
