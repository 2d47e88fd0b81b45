"""The parts of an opened data folder, which the engine's methods share."""

import os
from collections.abc import Iterator
from pathlib import Path
from types import TracebackType
from typing import Any, Self

from ontolens.content.state import States
from ontolens.content.writer import Writer
from ontolens.inputs import read_lines
from ontolens.kb.workers import Workers
from ontolens.progress import Progress, silent
from ontolens.search.searcher import Searcher
from ontolens.settings import load_settings
from ontolens.storage.folder import DataFolder
from ontolens.users import ontology
from ontolens.users.keys import Keys
from ontolens.users.profiles import Profiles

FilePath = str | os.PathLike[str]


class Core:
    def __init__(self, data: FilePath | None = None, *, progress: Progress = silent, **settings: Any) -> None:
        """`data` defaults to `ONTOLENS_DATA`, then `./ontolens-data`, and is created on first use.

        Long work calls `progress(stage, done, total)`. Other keywords override settings.
        """
        self.path = Path(data or os.environ.get("ONTOLENS_DATA") or "ontolens-data").expanduser().absolute()
        self.settings = load_settings(self.path, settings)
        self._progress = progress
        self._folder = DataFolder(self.path, self.settings.write_wait_seconds)
        self._states = States(self._folder, self.settings)
        self._writer = Writer(self._folder, self._states, self.settings)
        self._workers = Workers(
            self.settings.sparql_workers, self.settings.sparql_timeout_seconds, self.settings.sparql_memory_mb
        )
        self._profiles = Profiles(self._folder.users, self.settings)
        self._user_ontologies = ontology.UserOntologies(self._folder)
        self._searcher = Searcher(self.settings, self._workers, self._profiles, self._folder.users)
        self._keys = Keys(self._folder.users)
        self._writer.repair(progress)

    def close(self) -> None:
        self._workers.close()
        self._states.close()
        self._folder.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.close()

    def _lines(self, path: Path) -> Iterator[str]:
        return read_lines(path, self.settings.record_max_mb, self._progress)
