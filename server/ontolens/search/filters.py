"""The documents that pass a search's filters."""

from ontolens.content.state import State
from ontolens.rank.arrays import Flags
from ontolens.search.filter_options import Filters


def filtered_rows(filters: Filters, state: State) -> Flags | None:
    return None
