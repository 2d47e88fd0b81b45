"""Documents from files with many records: JSON, JSON Lines, CSV, TSV and xlsx."""

from collections.abc import Iterator
from typing import IO

from ontolens.reading.options import ReadOptions
from ontolens.records import Record
from ontolens.settings import Settings


def document_records(
    file: IO[bytes], name: str, options: ReadOptions, settings: Settings, notes: list[str]
) -> Iterator[Record]:
    """`file` is unpacked and can seek. What the user should know of how it was read is added to `notes`."""
    from pathlib import Path

    from ontolens.inputs import decode
    from ontolens.records import from_json_lines

    return from_json_lines(decode(file.read(), name).split("\n"), Path(name))
