"""The engine's methods for backups."""

from pathlib import Path

from ontolens.engine.core import Core, FilePath, data_path
from ontolens.errors import InvalidInputError
from ontolens.progress import Progress, silent
from ontolens.storage.backup import write_backup
from ontolens.storage.restoring import restore_backup


class BackingUp(Core):
    def backup(self, file: FilePath) -> None:
        """Write all that cannot be derived to one new file, for its owner's eyes only. Others may write meanwhile."""
        target = Path(file).expanduser().absolute()
        if target.resolve().is_relative_to(self.path.resolve()):
            raise InvalidInputError(f"A backup inside {self.path} would be lost with it. Name a file elsewhere.")
        self._progress("Backing up", 0, 0)
        write_backup(self.path, target)

    @staticmethod
    def restore(
        file: FilePath, data: FilePath | None = None, *, force: bool = False, progress: Progress = silent
    ) -> None:
        """Make a data folder of a backup. Nobody may have it open, and only `force` replaces data that is there."""
        progress("Checking the backup", 0, 0)
        restore_backup(
            Path(file).expanduser(), data_path(data), force, lambda draft: Core(draft, progress=progress).close()
        )
