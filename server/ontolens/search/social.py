"""Mode `social`."""

from ontolens.content.state import State, View
from ontolens.rank.arrays import Floats, Integers
from ontolens.search.query import Query
from ontolens.search.result import SearchResult
from ontolens.search.signals import Blend
from ontolens.search.tag_groups import TagGroup
from ontolens.settings import Settings
from ontolens.storage.database import Database
from ontolens.users.community import Community


class SocialExpansion:
    def __init__(self, users: Database, settings: Settings) -> None:
        pass

    def expand(self, query: Query, user: str | None, community: Community, view: View) -> dict[str, dict[str, float]]:
        return {}


def social_sim(query: Query, community: Community, state: State) -> Blend:
    raise NotImplementedError


def group_by_tag(
    query: Query, rows: Integers, scores: Floats, result: SearchResult, community: Community, state: State
) -> list[TagGroup]:
    return []
