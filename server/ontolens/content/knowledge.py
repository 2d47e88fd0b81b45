"""Everything that is derived from the graphs, in one immutable folder."""

import json
from functools import cached_property
from pathlib import Path
from typing import Any

from ontolens.annotate.annotator import Annotator
from ontolens.annotate.labels import local_name, read_labels
from ontolens.annotate.lexicon import Lexicon
from ontolens.annotate.words import Language
from ontolens.kb.concepts import find_concepts
from ontolens.kb.namespaces import STANDARD_PREFIXES
from ontolens.kb.snapshot import Contents, Snapshot, write_store
from ontolens.kb.triples import Triple, by_predicate, pack, unpack
from ontolens.storage.disk import pin, sync

_STORE = "store"
_INFERRED = "inferred.nt.z"
_SUMMARY = "summary.json"
_NAMES = "names.json"
_LEXICON = "lexicon.json"


class Knowledge:
    """Parts are read when first needed. Without a folder, it is the knowledge of no graph."""

    def __init__(self, folder: Path | None, language: Language) -> None:
        self._folder = folder
        self.language = language
        if folder is not None:
            pin(folder, self)
        summary = self._json(_SUMMARY)
        self.concept_count: int = summary.get("concepts", 0)
        self.inferred_count: int = summary.get("inferred", 0)
        self.snapshot = Snapshot(
            path=str(folder / _STORE) if folder else None,
            graphs=summary.get("graphs", []),
            union=summary.get("union", []),
            prefixes=summary.get("prefixes", {}) | STANDARD_PREFIXES,
        )

    @cached_property
    def names(self) -> dict[str, str]:
        """What to call each concept."""
        return self._json(_NAMES)

    def name_of(self, iri: str) -> str:
        return self.names.get(iri) or local_name(iri)

    @cached_property
    def lexicon(self) -> Lexicon:
        return Lexicon(self._json(_LEXICON))

    @cached_property
    def annotator(self) -> Annotator:
        return Annotator(self.lexicon, self.language)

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

        relations = by_predicate(*after.union.values(), after.inferred)
        concepts = find_concepts(relations)
        names, labels = read_labels(concepts, relations, self.language.code)
        summary = {
            "concepts": len(concepts),
            "inferred": len(after.inferred),
            "graphs": sorted(after.stated),
            "union": list(after.union),
            "prefixes": prefixes,
        }
        files = {
            _INFERRED: pack(after.inferred),
            _SUMMARY: json.dumps(summary).encode(),
            _NAMES: json.dumps(names).encode(),
            _LEXICON: Lexicon.of(labels, self.language).to_json(),
        }
        for name, content in files.items():
            (folder / name).write_bytes(content)
        sync(*(folder / name for name in files), folder / _STORE, folder, folder.parent)
        return Knowledge(folder, self.language)

    def _json(self, name: str) -> dict[str, Any]:
        return dict(json.loads((self._folder / name).read_bytes())) if self._folder else {}
