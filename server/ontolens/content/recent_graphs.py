"""The stated triples as the last edit left them, since reading them from the history is half of a small edit."""

from ontolens.content.derivation import Graphs

_MOST_TRIPLES = 1_000_000


class RecentGraphs:
    """Known by their snapshot's name, which is never used twice: a failed or foreign change is thus a miss."""

    def __init__(self) -> None:
        self._snapshot: str | None = None
        self._graphs: Graphs = {}

    def keep(self, snapshot: str, graphs: Graphs) -> None:
        fits = sum(map(len, graphs.values())) <= _MOST_TRIPLES
        self._snapshot, self._graphs = (snapshot, dict(graphs)) if fits else (None, {})

    def of(self, snapshot: str | None) -> Graphs | None:
        """The sets are shared: replace one, and never change it."""
        return dict(self._graphs) if snapshot is not None and snapshot == self._snapshot else None
