"""Publish changes whole or not at all, one writer at a time.

New files are written and forced to disk first. Then one SQLite commit stores the changed sources together
with the manifest that names those files. A crash before it leaves only files that nothing names.
"""

from collections.abc import Iterator
from contextlib import closing, contextmanager

from ontolens.content.change import Change
from ontolens.content.state import DamagedIndexError, States
from ontolens.index.crew import Crew, cpu_count
from ontolens.kb.history import GraphHistory
from ontolens.progress import Progress
from ontolens.settings import Settings
from ontolens.storage.disk import remove_unless_pinned
from ontolens.storage.folder import DataFolder
from ontolens.storage.manifest import read_manifest

_MOST_PROCESSES = 8
_DERIVATION_VERSION = 3
"""Raise it when annotation or a derived file changes: folders then rebuild themselves on opening."""


class Writer:
    def __init__(self, folder: DataFolder, states: States, settings: Settings) -> None:
        self._folder = folder
        self._states = states
        self._settings = settings
        self._recipe = f"{_DERIVATION_VERSION} {settings.language} {settings.title_weight} {settings.embedding_model}"

    @contextmanager
    def change(self, progress: Progress) -> Iterator[Change]:
        with self._folder.turn("content"):
            if self._needs_repair():
                self._rebuild(progress)
            with self._transaction(progress, afresh=False) as change:
                yield change

    def rebuild(self, progress: Progress) -> None:
        """Derive everything again from the graphs and documents."""
        with self._folder.turn("content"):
            self._rebuild(progress)

    def repair(self, progress: Progress) -> None:
        """Rebuild if derived files are lost, or were made by other code or with other settings."""
        if self._needs_repair():
            with self._folder.turn("content"):
                if self._needs_repair():
                    self._rebuild(progress)

    def _needs_repair(self) -> bool:
        try:
            with self._states.view() as view:
                manifest = view.state.manifest
        except DamagedIndexError:
            return True
        return manifest.generation > 0 and manifest.recipe != self._recipe

    def _rebuild(self, progress: Progress) -> None:
        with self._transaction(progress, afresh=True) as change:
            change.derive_everything()

    @contextmanager
    def _transaction(self, progress: Progress, afresh: bool) -> Iterator[Change]:
        try:
            crew = Crew(self._settings.index_processes or min(cpu_count(), _MOST_PROCESSES))
            with self._folder.content.write() as connection, closing(crew):
                state = self._states.empty() if afresh else self._states.at(connection)
                change = Change(self._folder, connection, state, self._settings, progress, crew)
                yield change
                change.publish(self._recipe)
        finally:
            _remove_unnamed_files(self._folder)


def _remove_unnamed_files(folder: DataFolder) -> None:
    """Earlier generations' files, and whatever a failed or killed change left."""
    with folder.content.read() as connection:
        manifest, uploads = read_manifest(connection), GraphHistory(connection).upload_digests()
    for directory, named in ((folder.segments, manifest.segments.keys()), (folder.uploads, uploads)):
        for path in directory.iterdir():
            if path.name not in named:
                path.unlink()
    for path in folder.snapshots.iterdir():
        if path.name != manifest.snapshot:
            remove_unless_pinned(path)
