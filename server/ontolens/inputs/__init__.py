"""The one place where users' files are opened: gzip, byte-order marks and encodings are dealt with here."""

from ontolens.inputs.files import opened, peeked, plain_name, read_at_most, read_bytes, unpack
from ontolens.inputs.text import ascii_of, decode, read_lines, text_lines

__all__ = [
    "ascii_of",
    "decode",
    "opened",
    "peeked",
    "plain_name",
    "read_at_most",
    "read_bytes",
    "read_lines",
    "text_lines",
    "unpack",
]
