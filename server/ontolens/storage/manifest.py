"""Which immutable files make up the current state. Replacing the manifest publishes a change."""

import json
from dataclasses import dataclass, field
from sqlite3 import Connection

from ontolens.storage.seals import Seals


@dataclass(frozen=True)
class Manifest:
    generation: int = 0
    recipe: str = ""
    """The code version and settings that the derived files were built with."""
    snapshot: str | None = None
    segments: dict[str, list[int]] = field(default_factory=dict)
    """Each segment's file name, with its rows that were since removed or replaced."""
    seals: Seals = field(default_factory=dict)


def read_generation(connection: Connection) -> int:
    row = connection.execute("SELECT generation FROM manifest").fetchone()
    return row[0] if row else 0


def read_manifest(connection: Connection) -> Manifest:
    row = connection.execute("SELECT body FROM manifest").fetchone()
    return Manifest(**json.loads(row[0])) if row else Manifest()


def write_manifest(connection: Connection, manifest: Manifest) -> None:
    connection.execute("REPLACE INTO manifest VALUES (1, ?, ?)", (manifest.generation, json.dumps(vars(manifest))))
