"""Clocks, a memory watch, and the report's lines."""

import contextlib
import resource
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


@dataclass(frozen=True)
class Cost:
    seconds: float
    processor_seconds: float
    peak_gb: float
    """Of its processes' own memory."""
    read_gb: float

    def __str__(self) -> str:
        return (
            f"{self.seconds:.1f} s, {self.processor_seconds:.0f} s of processor time, "
            f"{self.peak_gb:.2f} GB of memory, {self.read_gb:.1f} GB read from disk"
        )


def run_watched(command: list[str]) -> Cost:
    start, peak, before = time.perf_counter(), 0.0, resource.getrusage(resource.RUSAGE_CHILDREN)
    with psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        while process.poll() is None:
            peak = max(peak, memory_gb(process)[0])
            time.sleep(0.2)
        if process.returncode:
            raise RuntimeError(process.stderr.read().decode())
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    busy = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return Cost(time.perf_counter() - start, busy, peak, (after.ru_inblock - before.ru_inblock) * 512 / 2**30)


def report(name: str, figure: object, ratio: str = "") -> None:
    print(f"{name:44} {figure}{f'  | {ratio}' if ratio else ''}", flush=True)
