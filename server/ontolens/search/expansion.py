"""Concepts added to a query: picked by the user, or found through the graph."""

from ontolens.content.state import State
from ontolens.rank.arrays import Flags
from ontolens.search.method_options import MethodOptions


def expansion_concepts(options: MethodOptions, words: str, state: State) -> dict[str, float]:
    return {}


def pruned_rows(options: MethodOptions, state: State) -> Flags | None:
    return None
