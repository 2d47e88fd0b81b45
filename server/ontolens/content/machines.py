"""Where the index is built and scanned: on this machine, or on a cluster."""

from pathlib import Path
from typing import Protocol

from ontolens.index.crew import Crew, LocalCrew
from ontolens.index.rows import Rows
from ontolens.index.shards import Shards
from ontolens.settings import Settings


class Machines(Protocol):
    def crew(self) -> Crew: ...

    def shards_of(self, rows: Rows) -> Shards: ...

    def close(self) -> None: ...


class ThisMachine:
    def __init__(self, processes: int) -> None:
        self._processes = processes

    def crew(self) -> Crew:
        return LocalCrew(self._processes)

    def shards_of(self, rows: Rows) -> Shards:
        return Shards(rows)

    def close(self) -> None:
        """Each crew ends with its change."""


def machines_for(settings: Settings, segments: Path) -> Machines:
    if not settings.cluster_scheduler:
        return ThisMachine(settings.index_processes)
    from ontolens.cluster.machines import ClusterMachines  # Dask is an extra

    return ClusterMachines(settings, segments)
