"""Mode `spread`."""

from ontolens.content.state import State
from ontolens.rank.arrays import Flags
from ontolens.search.query import Query
from ontolens.search.signals import Blend
from ontolens.settings import Settings


def spread_sim(query: Query, allowed: Flags, state: State, settings: Settings) -> Blend:
    raise NotImplementedError
