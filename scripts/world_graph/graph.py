"""Assembles the graph: individuals, their relations, then the corrections."""

from collections import Counter

from world_graph.individual import Individual
from world_graph.names import NameChooser
from world_graph.relations import RelationFinder
from world_graph.selection import Selection
from world_graph.subjects import choose_subjects
from world_graph.usage import Usage
from world_graph.wordnet import WordNet


def build_individuals(wordnet: WordNet, usage: Usage, selection: Selection) -> list[Individual]:
    named = NameChooser(wordnet, usage, selection).individuals()
    # Subjects come last so that they win where WordNet also files one among the names.
    chosen = {found.synset: found for found in (*named, *choose_subjects(wordnet, usage, selection))}
    names = Counter(individual.local_name for individual in chosen.values())
    if clashes := sorted(name for name, count in names.items() if count > 1):
        raise ValueError(f"Several individuals would be named {clashes}: settle it in selection.toml.")

    relations = RelationFinder(wordnet, chosen)
    for individual in chosen.values():
        individual.links = {(predicate, target.local_name) for predicate, target in relations.links(individual)}
    for source, predicate, target in selection.removed_facts:
        chosen[source].links.remove((predicate, chosen[target].local_name))
    for source, predicate, target in selection.added_facts:
        chosen[source].links.add((predicate, chosen[target].local_name))
    return list(chosen.values())
