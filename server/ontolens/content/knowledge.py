"""Everything that is derived from the graphs, in one immutable folder."""

import json
from functools import cached_property
from pathlib import Path

from ontolens.annotate.annotator import Annotator
from ontolens.annotate.labels import local_name, read_labels
from ontolens.annotate.lexicon import Lexicon
from ontolens.annotate.words import language_of
from ontolens.embedding import word_vectors
from ontolens.kb.concepts import find_concepts, find_kinds
from ontolens.kb.namespaces import SEARCH, STANDARD_PREFIXES
from ontolens.kb.network import Network
from ontolens.kb.snapshot import Contents, Snapshot, write_store
from ontolens.kb.triples import Triple, by_predicate, pack, unpack
from ontolens.settings import Settings
from ontolens.storage.disk import pin, sync

_STORE = "store"
_INFERRED = "inferred.nt.z"
_SUMMARY = "summary.json"
_NETWORK = "network"
_LEXICON = "lexicon"


class Knowledge:
    """Parts are read when first needed. Without a folder, it is the knowledge of no graph."""

    def __init__(self, folder: Path | None, settings: Settings) -> None:
        self._folder = folder
        self._settings = settings
        self.language = language_of(settings.language)
        self.embedding = word_vectors(settings.embedding_model)
        if folder is not None:
            pin(folder, self)
            for part in (f"{_STORE}/CURRENT", _INFERRED, _NETWORK, _LEXICON):
                (folder / part).stat()  # a loss must show now, when it can be repaired, and not in some search
        summary = json.loads((folder / _SUMMARY).read_bytes()) if folder else {}
        self.concept_count: int = summary.get("concepts", 0)
        self.inferred_count: int = summary.get("inferred", 0)
        self.snapshot = Snapshot(
            path=str(folder / _STORE) if folder else None,
            graphs=summary.get("graphs", []),
            union=summary.get("union", []),
            prefixes={"search": SEARCH.iri} | summary.get("prefixes", {}) | STANDARD_PREFIXES,
        )

    @cached_property
    def network(self) -> Network:
        return (
            Network.open(self._folder / _NETWORK)
            if self._folder
            else Network.of({}, set(), by_predicate(), by_predicate())
        )

    @cached_property
    def lexicon(self) -> Lexicon:
        if self._folder is None:
            return Lexicon.of([], self.network, self.language, self.embedding)
        return Lexicon.open(self._folder / _LEXICON)

    @cached_property
    def annotator(self) -> Annotator:
        return Annotator(self.lexicon, self.network, self.language, self.embedding)

    def name_of(self, iri: str) -> str:
        number = self.network.number.get(iri)
        return local_name(iri) if number is None else self.network.names[number]

    def successor(
        self, folder: Path, before: dict[str, set[Triple]], after: Contents, prefixes: dict[str, str]
    ) -> "Knowledge":
        """Write the knowledge of `after` to a new folder, given that this is the knowledge of `before`."""
        folder.mkdir()
        previous = None
        if self._folder is not None:
            inferred = set(unpack((self._folder / _INFERRED).read_bytes()))
            previous = (self._folder / _STORE, Contents(before, inferred))
        write_store(folder / _STORE, after, previous)

        implied = by_predicate(*after.union.values(), after.inferred)
        names, labels = read_labels(find_concepts(implied), implied, self.language.code)
        network = Network.of(names, find_kinds(implied), by_predicate(*after.union.values()), implied)
        network.save(folder / _NETWORK)
        Lexicon.of(labels, network, self.language, self.embedding).save(folder / _LEXICON)
        summary = {
            "concepts": len(network),
            "inferred": len(after.inferred),
            "graphs": sorted(after.stated),
            "union": list(after.union),
            "prefixes": prefixes,
        }
        (folder / _SUMMARY).write_text(json.dumps(summary))
        (folder / _INFERRED).write_bytes(pack(after.inferred))
        sync(*folder.iterdir(), folder, folder.parent)
        return Knowledge(folder, self._settings)
