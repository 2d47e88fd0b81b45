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

    page = {"explain": True, "facets": True, "refinements": True}
    return {
        "keyword": lambda n: engine.search(words[n], mode="keyword"),
        "keyword, without snippets": lambda n: engine.search(words[-n - 1], mode="keyword", snippets=False),
        "SPARQL with a profile": lambda n: engine.search(sparql=f"SELECT ?x {{ {patterns[n]} }}", user=user(n)),
        "auto with a profile": lambda n: engine.search(words[QUERIES + n], user=user(n)),
        "the same with all that the page shows": lambda n: engine.search(words[n], user=user(n), **page),
    }


def measure_searches(engine: Engine, words: list[str], patterns: list[str], peer: Search | None) -> None:
    for name, search in searches(engine, words, patterns).items():
        timed(search, range(WARM_UP))
        for label in (name, "  warm repeats"):
            faults = resource.getrusage(resource.RUSAGE_SELF).ru_majflt
            ours, theirs = _by_turns(search, peer)
            ratio = f"{ours.median / theirs.median:.1f}× bm25s ({theirs.median:.2f} ms)" if peer else ""
            report(label, ours, ratio)
            if faults := resource.getrusage(resource.RUSAGE_SELF).ru_majflt - faults:
                report("  waits for the disk", f"{faults / len(ours.all):.1f} a search")
        report("  stages", _stages(search))
    report("auto, a user's first search", timed(lambda n: engine.search(words[n], user=user_name(100 + n)), range(30)))


def _by_turns(search: Search, peer: Search | None) -> tuple[Times, Times]:
    """A machine's speed drifts, so the two take turns; long ones, so that each has the caches to itself."""
    ours, theirs = list[float](), list[float]()
    for first in range(WARM_UP, QUERIES, _TURN):
        theirs += timed(peer, range(first, first + _TURN)).all if peer else []
        ours += timed(search, range(first, first + _TURN)).all
    return Times(ours), Times(theirs)


def _stages(search: Search) -> str:
    with cProfile.Profile() as profile:
        timed(search, range(WARM_UP, WARM_UP + 2 * _TURN))
    seen = pstats.Stats(profile).get_stats_profile()
    return ", ".join(f"{stage} {seen.func_profiles[stage].cumtime / seen.total_tt:.0%}" for stage in _STAGES)
