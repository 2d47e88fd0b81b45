"""The one folder that holds everything, and whose turn it is to write there."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from ontolens.errors import BusyError, StorageError
from ontolens.storage import schema
from ontolens.storage.database import Database
from ontolens.storage.disk import storage_errors, write_atomically


class DataFolder:
    def __init__(self, path: Path, wait_seconds: float) -> None:
        self.path = path
        self._wait_seconds = wait_seconds
        self._format_file = path / "format.json"

        self.content = Database(path / "content.sqlite", wait_seconds)
        self.users = Database(path / "users.sqlite", wait_seconds)
        self.uploads = path / "uploads"

        derived = path / "derived"
        self.snapshots = derived / "graphs"
        self.segments = derived / "segments"
        self.user_ontologies = derived / "users"

        with storage_errors(path):
            path.mkdir(mode=0o700, parents=True, exist_ok=True)
            if not self._format_file.exists():
                self._create()
            self._check_format()
            for folder in (self.uploads, self.snapshots, self.segments):
                folder.mkdir(parents=True, exist_ok=True)

    @contextmanager
    def turn(self, name: str) -> Iterator[None]:
        """Wait until no other thread or process holds the turn of this name, and hold it."""
        lock = FileLock(self.path / f"{name}.lock")
        with storage_errors(self.path):
            try:
                lock.acquire(timeout=self._wait_seconds, poll_interval=0.01)
            except Timeout:
                raise BusyError(
                    f"Another writer has held {self.path} for over {self._wait_seconds:g} s. "
                    "Try again when it is done, or raise write_wait_seconds."
                ) from None
            try:
                yield
            finally:
                lock.release()

    def close(self) -> None:
        self.content.close()
        self.users.close()

    def _create(self) -> None:
        with self.turn("content"):
            if not self._format_file.exists():
                self.content.create(schema.CONTENT)
                self.users.create(schema.USERS)
                write_atomically(self._format_file, json.dumps({"format": schema.FORMAT_VERSION}).encode())

    def _check_format(self) -> None:
        try:
            version = int(json.loads(self._format_file.read_bytes())["format"])
        except (ValueError, KeyError, TypeError):
            raise StorageError(
                f"{self._format_file} does not name an Ontolens format. Is this the right data folder?"
            ) from None
        if version > schema.FORMAT_VERSION:
            raise StorageError(
                f"{self.path} has format {version}, and this Ontolens reads up to {schema.FORMAT_VERSION}. "
                "Upgrade Ontolens."
            )
