"""File operations that hold across a crash, and that let readers and a cleaner share folders."""

import fcntl
import os
import shutil
import sqlite3
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from uuid import uuid4

from ontolens.errors import BusyError, StorageError


def new_name() -> str:
    return uuid4().hex[:16]


def sync(*paths: Path) -> None:
    """Force files or folders to disk."""
    for path in paths:
        descriptor = os.open(path, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def make_folder(path: Path) -> None:
    """With its parents, and so that a power cut does not take it away with all that is written into it."""
    missing = [folder for folder in (path, *path.parents) if not folder.exists()]
    path.mkdir(mode=0o700, parents=True, exist_ok=True)
    sync(*(folder.parent for folder in missing))


@contextmanager
def replaced(path: Path) -> Iterator[Path]:
    """Gives a path to write to, which takes the place of `path` if the block ends well."""
    draft = path.with_name(f".{path.name}.{new_name()}")
    try:
        yield draft
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def write_atomically(path: Path, content: bytes) -> None:
    with replaced(path) as draft:
        draft.write_bytes(content)
        sync(draft)
    sync(path.parent)


def pin(folder: Path, owner: object) -> None:
    """Keep `remove_unless_pinned`, in any process, away from a folder for as long as `owner` lives."""
    descriptor = os.open(folder, os.O_RDONLY)
    weakref.finalize(owner, os.close, descriptor)
    fcntl.flock(descriptor, fcntl.LOCK_SH)
    folder.stat()  # raises if the cleaner got there first


def remove_unless_pinned(folder: Path) -> None:
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        shutil.rmtree(folder)
    except BlockingIOError:
        pass  # a later clean-up takes it
    finally:
        os.close(descriptor)


@contextmanager
def storage_errors(where: Path) -> Iterator[None]:
    """Turn a full disk, a missing permission or a damaged database into an error that says so."""
    try:
        yield
    except sqlite3.DatabaseError as error:
        if getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_BUSY:
            raise BusyError(f"Another process keeps {where} busy. Try again later.") from error
        raise StorageError(f"Cannot use {where}: {error}. Nothing was changed.") from error
    except OSError as error:
        raise StorageError(f"Cannot use {where}: {error.strerror or error}. Nothing was changed.") from error
