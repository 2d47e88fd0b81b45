"""The latency of each kind of search, and where its time goes."""

import cProfile
import pstats
import resource
from collections.abc import Callable

from ontolens import Engine

from .corpus import user_name
from .measuring import Times, report, timed

QUERIES, WARM_UP = 200, 20
_ACTIVE_USERS, _TURN = 20, 30
_STAGES = ("interpret", "retrieve", "personalize", "present")

Search = Callable[[int], object]
"""For the query of a number."""


def searches(engine: Engine, words: list[str], patterns: list[str]) -> dict[str, Search]:
    def user(number: int) -> str:
        return user_name(number % _ACTIVE_USERS)

    return {
        "keyword": lambda n: engine.search(words[n], mode="keyword"),
        "keyword, without snippets": lambda n: engine.search(words[-n - 1], mode="keyword", snippets=False),
        "SPARQL with a profile": lambda n: engine.search(sparql=f"SELECT ?x {{ {patterns[n]} }}", user=user(n)),
        "auto with a profile": lambda n: engine.search(words[QUERIES + n], user=user(n)),
    }


def first_search(engine: Engine, words: list[str]) -> Search:
    return lambda n: engine.search(words[n], user=user_name(100 + n))


def page_search(engine: Engine, words: list[str]) -> Search:
    return lambda n: engine.search(words[n], user=user_name(0), explain=True, facets=True, refinements=True)


def measure_search(name: str, search: Search, peer_name: str, peer: Search) -> None:
    for each in (search, peer):
        timed(each, range(WARM_UP))
    for label in (name, "  warm repeats"):
        compare(label, search, peer_name, peer, range(WARM_UP, QUERIES))
    report("  stages", _stages(search))


def compare(name: str, search: Search, peer_name: str, peer: Search, numbers: range) -> None:
    """A machine's speed drifts, so the two take turns; long ones, so that each has the caches to itself."""
    ours, theirs, faults = list[float](), list[float](), 0
    for first in range(0, len(numbers), _TURN):
        theirs += timed(peer, numbers[first : first + _TURN]).all
        faults -= resource.getrusage(resource.RUSAGE_SELF).ru_majflt
        ours += timed(search, numbers[first : first + _TURN]).all
        faults += resource.getrusage(resource.RUSAGE_SELF).ru_majflt
    peer_median = Times(theirs).median
    report(name, Times(ours), f"{Times(ours).median / peer_median:.1f}× {peer_name} ({peer_median:.2f} ms)")
    if faults > len(ours):
        report("  waits for the disk", f"{faults / len(ours):.1f} a search")


def _stages(search: Search) -> str:
    with cProfile.Profile() as profile:
        timed(search, range(WARM_UP, WARM_UP + 2 * _TURN))
    seen = pstats.Stats(profile).get_stats_profile()
    return ", ".join(f"{stage} {seen.func_profiles[stage].cumtime / seen.total_tt:.0%}" for stage in _STAGES)
