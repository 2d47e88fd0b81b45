"""Mode `adapt`."""

from ontolens.content.state import State
from ontolens.search.method_options import MethodOptions
from ontolens.search.query import Query
from ontolens.search.signals import Blend


def adapted_sim(options: MethodOptions, query: Query, state: State) -> Blend:
    raise NotImplementedError
