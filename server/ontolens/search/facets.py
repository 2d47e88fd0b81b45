"""Count results by concept, class, tag and date."""

from ontolens.content.state import State
from ontolens.rank.arrays import Integers
from ontolens.search.answer import Answer
from ontolens.search.filter_options import Filters


class Facets(Answer):
    pass


def count_facets(rows: Integers, filters: Filters, state: State) -> Facets:
    return Facets()
