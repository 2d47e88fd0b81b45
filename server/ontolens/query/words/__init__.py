"""Read plain words as a query over whatever graph is loaded."""

from collections.abc import Mapping
from dataclasses import dataclass

from ontolens.content.state import State


@dataclass(frozen=True)
class Reading:
    sparql: str
    """Answers the question."""
    concepts_sparql: str
    """Selects the concepts to search documents for."""
    concepts: dict[str, int]
    """What that selects."""
    keywords: str
    """The telling words that it leaves over."""


@dataclass(frozen=True)
class Understanding:
    readings: list[Reading]
    """Best first."""
    is_sure: bool


def understand(words: str, state: State, senses: Mapping[str, str | None]) -> Understanding:
    return Understanding([], False)
