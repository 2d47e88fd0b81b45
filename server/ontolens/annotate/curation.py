"""Curators' decisions, which overrule the annotator and outlast any reload of graphs or documents."""

from sqlite3 import Connection
from typing import NamedTuple


class Block(NamedTuple):
    """A label that is not to annotate: one concept, or any where `concept` is None."""

    label: str
    concept: str | None


class Correction(NamedTuple):
    """What some words mean throughout one document; None for no concept.

    It names words and not offsets, so that it still holds when the document is edited.
    """

    words: str
    concept: str | None


Blocks = frozenset[Block]


class Curation:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def blocks(self) -> Blocks:
        rows = self._connection.execute("SELECT label, nullif(concept, '') FROM blocked_labels")
        return frozenset(map(Block._make, rows))

    def set_blocks(self, blocks: Blocks) -> None:
        self._connection.execute("DELETE FROM blocked_labels")
        self._connection.executemany("INSERT INTO blocked_labels VALUES (?, coalesce(?, ''))", blocks)

    def corrections(self, document: str) -> list[Correction]:
        rows = self._connection.execute(
            "SELECT words, concept FROM corrections WHERE document = ? ORDER BY words", (document,)
        )
        return list(map(Correction._make, rows))

    def set_corrections(self, document: str, corrections: list[Correction]) -> None:
        self._connection.execute("DELETE FROM corrections WHERE document = ?", (document,))
        self._connection.executemany("INSERT INTO corrections VALUES (?, ?, ?)", [(document, *c) for c in corrections])

    def documents_corrected_to(self, concepts: set[str]) -> set[str]:
        rows = self._connection.execute("SELECT document, concept FROM corrections")
        return {document for document, concept in rows if concept in concepts}
