"""Narrower searches to suggest."""

from ontolens.content.state import State
from ontolens.rank.arrays import Integers
from ontolens.search.answer import Answer
from ontolens.search.query import Query
from ontolens.storage.database import Database

REFINED_FROM = 200


class Refinement(Answer):
    pass


def suggest_refinements(query: Query, best_rows: Integers, state: State, users: Database) -> list[Refinement]:
    return []
