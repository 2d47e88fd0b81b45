"""Reads selection.toml, which says what to take from WordNet and where it goes in the upper ontology."""

import tomllib
from dataclasses import dataclass
from pathlib import Path

from rdflib import OWL, RDF, RDFS, SKOS, Graph

from world_graph.individual import ORGANIZATIONS
from world_graph.wordnet import Synset, WordNet

Fact = tuple[Synset, str, Synset]


@dataclass(frozen=True)
class Subject:
    """A common noun chosen for the graph."""

    upper_class: str
    word: str
    synset: Synset
    with_narrower: bool


@dataclass(frozen=True)
class Selection:
    """The file's tables, with each sense looked up."""

    names: dict[Synset, str]
    subjects: list[Subject]
    assigned_labels: dict[str, Synset]
    refused_labels: frozenset[str]
    class_labels: frozenset[str]
    added_facts: list[Fact]
    removed_facts: list[Fact]


def load_selection(wordnet: WordNet, upper_ontology: Path) -> Selection:
    tables = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))

    def facts(key: str) -> list[Fact]:
        return [(wordnet.sense(s), predicate, wordnet.sense(o)) for s, predicate, o in tables["facts"][key]]

    return Selection(
        names=_classify_names(wordnet, tables["names"]),
        subjects=[
            Subject(upper_class, name.rpartition(".")[0], wordnet.sense(name.rstrip("+")), name.endswith("+"))
            for upper_class, names in tables["subjects"].items()
            for name in names
        ],
        assigned_labels={label: wordnet.sense(name) for label, name in tables["labels"]["assigned"].items()},
        refused_labels=frozenset(tables["labels"]["refused"]),
        class_labels=_class_labels(upper_ontology),
        added_facts=facts("added"),
        removed_facts=facts("removed"),
    )


def _classify_names(wordnet: WordNet, senses_by_class: dict[str, list[str]]) -> dict[Synset, str]:
    entries = [(name, upper_class) for upper_class, names in senses_by_class.items() for name in names]
    classes = {wordnet.sense(name): upper_class for name, upper_class in entries if not name.endswith("+")}
    for name, upper_class in entries:
        for synset in wordnet.descendants(wordnet.sense(name[:-1])) if name.endswith("+") else []:
            if _is_proper_name(synset, upper_class):
                classes.setdefault(synset, upper_class)
    return classes


def _is_proper_name(synset: Synset, upper_class: str) -> bool:
    # WordNet files peoples and most organizations as kinds, not instances, so only capitals give them away.
    is_capitalized = synset.words[0].split()[-1][0].isupper()
    if upper_class == "NativeNation":
        return is_capitalized and not synset.is_instance
    return synset.is_instance or (is_capitalized and upper_class in ORGANIZATIONS)


def _class_labels(upper_ontology: Path) -> frozenset[str]:
    graph = Graph().parse(upper_ontology)
    return frozenset(
        str(label).lower()
        for upper_class in graph.subjects(RDF.type, OWL.Class)
        for label in graph.objects(upper_class, RDFS.label | SKOS.altLabel)
    )
