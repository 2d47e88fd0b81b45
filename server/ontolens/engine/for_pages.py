"""What the pages need of an engine beyond its public methods."""

from collections import Counter
from collections.abc import Iterable, Sequence
from copy import copy
from typing import TypeVar

from ontolens.engine.core import Core
from ontolens.engine.graphs import Graphs, _none_emptied
from ontolens.kb.files import Upload, read_graphs
from ontolens.kb.history import VersionGuard
from ontolens.kb.network import Network
from ontolens.progress import Progress
from ontolens.records import some_of
from ontolens.reports import GraphsReport

AnyEngine = TypeVar("AnyEngine", bound=Core)

_LEVELS = 4
_GROUP = 3
"""How many concepts make a kind worth showing."""


def names_of(engine: Core, concepts: Iterable[str]) -> dict[str, str]:
    with engine._states.view() as view:
        return {concept: view.state.knowledge.name_of(concept) for concept in concepts}


def kinds_of(engine: Core, concepts: Iterable[str]) -> dict[str, str]:
    """The name of each concept's nearest class that several of them share, else of its own class, if it has one."""
    with engine._states.view() as view:
        network = view.state.knowledge.network
        above = {iri: _ancestors(network.number[iri], network) for iri in concepts if iri in network.number}
        shared = Counter(kind for kinds in above.values() for kind in kinds)
        return {
            iri: network.names[next((kind for kind in kinds if shared[kind] >= _GROUP), kinds[0])]
            for iri, kinds in above.items()
            if kinds
        }


def watched_by(engine: AnyEngine, progress: Progress) -> AnyEngine:
    """The same open engine, telling one caller of that caller's work only. Do not close it."""
    twin = copy(engine)
    twin._progress = progress
    return twin


def load_uploads(
    engine: Graphs, uploads: Sequence[Upload], graph: str | None, *, if_version: VersionGuard, preview: bool
) -> GraphsReport:
    """Like `load_graphs`, but no catalog is read, so an upload cannot name the server's files."""
    graphs = read_graphs(uploads, graph, engine.settings.graph_max_mb)
    note = f"uploaded {some_of(upload.name for upload in uploads)}"
    return engine._set_graphs(graphs, note, if_version, preview, _none_emptied)


def _ancestors(concept: int, network: Network) -> list[int]:
    """The nearest first."""
    bounds, parents = network.parents.indptr, network.parents.indices
    found: list[int] = []
    level = [concept]
    for _ in range(_LEVELS):
        level = sorted({int(p) for c in level for p in parents[bounds[c] : bounds[c + 1]]} - {concept, *found})
        found += level
    return found
