"""The one place where users' files are opened: gzip, byte-order marks and encodings are dealt with here."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import chain
from pathlib import Path
from typing import IO, Any, cast

from ontolens.errors import InvalidInputError, LimitExceededError
from ontolens.progress import Progress, silent
from ontolens.reading import code_pages

_GZIP_MARK = b"\x1f\x8b"
_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it begins with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_SNIFFED_BYTES = 4096
_LINE_END = r"\r\n?|\n"


def plain_name(name: str) -> str:
    """A file's name without the ending of its compression."""
    return name[:-3] if name.lower().endswith(".gz") else name


def read_bytes(path: Path, max_mb: int, setting: str) -> bytes:
    """A file as it is on disk."""
    with _reading(str(path)), path.open("rb") as file:
        return read_at_most(file, str(path), max_mb, setting)


def unpack(content: bytes, name: str, max_mb: int, setting: str) -> bytes:
    with _reading(name):
        return read_at_most(_unpacked(io.BufferedReader(io.BytesIO(content))), name, max_mb, setting)


def decode(content: bytes, name: str, encoding: str | None = None, notes: list[str] | None = None) -> str:
    """A byte-order mark outranks `encoding`. A code page is guessed only where there are `notes` to say so in."""
    known = _encoding(content[:_SNIFFED_BYTES], encoding)
    try:
        return content.decode(known or "utf-8-sig")
    except UnicodeDecodeError as error:
        before = error.object[: error.start]
        place = f"{name}, line {len(re.findall(_LINE_END, before.decode(known or 'utf-8', 'replace'))) + 1}"
        if known:
            raise _not_in(known, place) from None
        start = max(0, error.start - 30)
        sample = error.object[start : start + code_pages.SAMPLE_BYTES]
    return decode(content, name, _guessed(sample, name, place, notes, not before.isascii()))


def read_lines(path: Path, max_line_mb: int, progress: Progress = silent) -> Iterator[str]:
    """Stream a text file's lines with their ends, reporting the bytes read."""
    with opened(path, progress) as file:
        yield from text_lines(file, str(path), max_line_mb)


@contextmanager
def opened(path: Path, progress: Progress = silent) -> Iterator[IO[bytes]]:
    """A file, unpacked, that reports the bytes read."""
    with _reading(str(path)), _ReportingFile(path, progress) as file:
        yield _unpacked(io.BufferedReader(file, 1 << 18))


def text_lines(
    file: IO[bytes], name: str, max_line_mb: int, encoding: str | None = None, notes: list[str] | None = None
) -> Iterator[str]:
    """Stream lines with their ends, decoded as by `decode`."""
    start, stream = peeked(file)
    known = _encoding(start, encoding)
    text = io.TextIOWrapper(stream, known or "utf-8-sig", errors="surrogateescape", newline="")
    lines, only_ascii = _bounded_lines(text, name, max_line_mb), True
    with _reading(name):
        for number, line in lines:
            if not line.isascii():
                try:
                    line.encode()
                except UnicodeEncodeError:
                    if known:
                        raise _not_in(known, f"{name}, line {number}") from None
                    yield from _in_code_page(chain([(number, line)], lines), name, notes, not only_ascii)
                    return
                only_ascii = False
            yield line


def peeked(file: IO[bytes]) -> tuple[bytes, IO[bytes]]:
    """The start of a file, and a stream of the whole of it."""
    start = file.read(_SNIFFED_BYTES)
    return start, io.BufferedReader(_Resumed(start, file), 1 << 16)


def ascii_of(content: bytes) -> str:
    """Enough to recognise a format by: its first ASCII characters, in whichever encoding they came."""
    return content[:_SNIFFED_BYTES].replace(b"\0", b"").decode("ascii", "ignore")


def _bounded_lines(text: IO[str], name: str, max_mb: int) -> Iterator[tuple[int, str]]:
    max_chars = max_mb << 20
    for number, line in enumerate(iter(partial(text.readline, max_chars), ""), 1):
        if len(line) == max_chars:
            raise LimitExceededError(f"{name}, line {number}: longer than record_max_mb ({max_mb}).")
        yield number, line


def _in_code_page(
    lines: Iterator[tuple[int, str]], name: str, notes: list[str] | None, is_mixed: bool
) -> Iterator[str]:
    """The rest of a file, from the first line that is not UTF-8."""
    raw = ((number, line.encode(errors="surrogateescape")) for number, line in lines)
    ahead, size = [], 0
    while size < code_pages.SAMPLE_BYTES and (following := next(raw, None)):
        ahead.append(following)
        size += len(following[1])
    sample = b"".join(line for _, line in ahead)
    start = max(0, len(sample) - len(sample.lstrip(bytes(range(128)))) - 30)
    page = _guessed(
        sample[start : start + code_pages.SAMPLE_BYTES], name, f"{name}, line {ahead[0][0]}", notes, is_mixed
    )
    for number, line in chain(ahead, raw):
        try:
            yield line.decode(page)
        except UnicodeDecodeError:
            raise _not_in(page, f"{name}, line {number}") from None


def _guessed(sample: bytes, name: str, place: str, notes: list[str] | None, is_mixed: bool) -> str:
    if is_mixed:
        raise InvalidInputError(
            f"{place}: the text is not UTF-8, though that before it is. Correct it, or give --encoding."
        )
    if notes is None:
        raise code_pages.undecodable(sample, place)
    page = code_pages.guess(sample, place)
    notes.append(f"{name} is not UTF-8 and was read as {page}. If its letters look wrong, give --encoding.")
    return page


class _Resumed(io.RawIOBase):
    """A file whose start has been looked at. A pipe cannot go back, and the caller's file must stay open."""

    def __init__(self, start: bytes, rest: IO[bytes]) -> None:
        self._start, self._rest = io.BytesIO(start), rest

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return self._rest.seekable()

    def tell(self) -> int:
        return self._rest.tell() - len(self._start.getvalue()) + self._start.tell()

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        if whence == io.SEEK_CUR:
            offset, whence = self.tell() + offset, io.SEEK_SET
        self._start = io.BytesIO()
        return self._rest.seek(offset, whence)

    def readinto(self, buffer: Any) -> int:
        piece = self._start.read(len(buffer)) or self._rest.read(len(buffer))
        buffer[: len(piece)] = piece
        return len(piece)


class _ReportingFile(io.FileIO):
    def __init__(self, path: Path, progress: Progress) -> None:
        super().__init__(path)
        self._report, self._size = partial(progress, f"Reading {path.name}"), path.stat().st_size

    def readinto(self, buffer: Any) -> int | None:
        count = super().readinto(buffer)
        self._report(self.tell() if self.seekable() else 0, self._size)
        return count


def _unpacked(file: io.BufferedReader) -> io.BufferedReader:
    return cast(io.BufferedReader, gzip.GzipFile(fileobj=file)) if file.peek(2).startswith(_GZIP_MARK) else file


def read_at_most(file: IO[bytes], name: str, max_mb: int, setting: str) -> bytes:
    content = io.BytesIO()
    while piece := file.read(1 << 20):
        content.write(piece)
        if content.tell() > max_mb << 20:
            raise LimitExceededError(f"{name} is larger than {setting} ({max_mb}).")
    return content.getvalue()


def _encoding(start: bytes, given: str | None) -> str | None:
    """What the file shows, else what the user said."""
    try:
        given = given and codecs.lookup(given).name
        "a".encode(given or "ascii")  # refuses codecs that are not for text
    except (LookupError, ValueError):
        raise InvalidInputError(f"There is no encoding {given!r}. Usual ones are utf-8, cp1252 and cp1250.") from None
    if marked := next((encoding for mark, encoding in _BYTE_ORDER_MARKS if start.startswith(mark)), None):
        return marked
    # In UTF-16, every second byte of a space, a digit or a Latin letter is zero. One zero alone is a stray.
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > max(1, len(start) / 20, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-16-le" if given == "utf-16" else given


def _not_in(encoding: str, place: str) -> InvalidInputError:
    name = encoding.removesuffix("-sig").replace("utf", "UTF")
    return InvalidInputError(f"{place}: the text is not {name}. Give the right --encoding, or save the file as UTF-8.")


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
