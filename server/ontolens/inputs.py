"""The one place where users' files are opened: gzip, byte-order marks and encodings are dealt with here."""

import codecs
import gzip
import io
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, cast

from ontolens.errors import InvalidInputError, LimitExceededError
from ontolens.progress import Progress, silent

_GZIP_MARK = b"\x1f\x8b"
_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it begins with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_LINES_PER_REPORT = 200


def plain_name(name: str) -> str:
    """A file's name without the ending of its compression."""
    return name[:-3] if name.lower().endswith(".gz") else name


def read_bytes(path: Path, max_mb: int, setting: str) -> bytes:
    """A file as it is on disk."""
    with _reading(str(path)), path.open("rb") as file:
        return _read_at_most(file, str(path), max_mb, setting)


def unpack(content: bytes, name: str, max_mb: int, setting: str) -> bytes:
    with _reading(name):
        return _read_at_most(_unpacked(io.BufferedReader(io.BytesIO(content))), name, max_mb, setting)


def decode(content: bytes, name: str) -> str:
    encoding = _encoding(content)
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        line = error.object[: error.start].decode(encoding, "replace").count("\n") + 1
        raise _undecodable(name, line) from None


def read_lines(path: Path, max_line_mb: int, progress: Progress = silent) -> Iterator[str]:
    """Stream a text file's lines with their ends, reporting the bytes read."""
    name, max_chars = str(path), max_line_mb << 20
    with _reading(name), path.open("rb") as file:
        size = path.stat().st_size if file.seekable() else 0
        stream = _unpacked(file)
        text = io.TextIOWrapper(stream, _encoding(stream.peek(4)), errors="surrogateescape", newline="")
        for number, line in enumerate(iter(lambda: text.readline(max_chars), ""), 1):
            if len(line) == max_chars:
                raise LimitExceededError(f"{name}, line {number}: longer than record_max_mb ({max_line_mb}).")
            if not line.isascii():
                try:
                    line.encode()
                except UnicodeEncodeError:
                    raise _undecodable(name, number) from None
            if size and number % _LINES_PER_REPORT == 0:
                progress(f"Reading {path.name}", file.tell(), size)
            yield line
        progress(f"Reading {path.name}", size, size)


def _unpacked(file: io.BufferedReader) -> io.BufferedReader:
    return cast(io.BufferedReader, gzip.GzipFile(fileobj=file)) if file.peek(2).startswith(_GZIP_MARK) else file


def _read_at_most(file: IO[bytes], name: str, max_mb: int, setting: str) -> bytes:
    content = io.BytesIO()
    while piece := file.read(1 << 20):
        content.write(piece)
        if content.tell() > max_mb << 20:
            raise LimitExceededError(f"{name} is larger than {setting} ({max_mb}).")
    return content.getvalue()


def _encoding(start: bytes) -> str:
    return next((encoding for mark, encoding in _BYTE_ORDER_MARKS if start.startswith(mark)), "utf-8-sig")


def _undecodable(name: str, line: int) -> InvalidInputError:
    return InvalidInputError(f"{name}, line {line}: the text is not UTF-8. Save the file as UTF-8.")


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        yield
    except (gzip.BadGzipFile, zlib.error, EOFError) as error:
        raise InvalidInputError(f"{name} is a damaged or unfinished gzip file: {error}.") from None
    except UnicodeError as error:
        raise InvalidInputError(f"{name} is not in the encoding that it begins with: {error}.") from None
    except OSError as error:
        raise InvalidInputError(f"Cannot read {name}: {error.strerror or error}.") from None
