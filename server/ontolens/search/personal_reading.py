"""What a profile adds to the reading of a query."""

from ontolens.content.state import State
from ontolens.search.query import Query
from ontolens.users.profiles import Profile


def expansion_by_interest(query: Query, profile: Profile, state: State) -> dict[str, float]:
    return {}
