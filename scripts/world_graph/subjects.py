"""Chooses the commodities, weapons and topics: common nouns, where the risk is a word's other meanings."""

from world_graph.individual import Individual
from world_graph.selection import Selection
from world_graph.usage import Usage
from world_graph.wordnet import Synset, WordNet

LEAST_SHARE_OF_USES = 0.75
FEWEST_USES_OF_A_NARROWER_SUBJECT = 2
SHORTEST_WORD_LETTERS = 3  # shorter ones are chemical symbols


def choose_subjects(wordnet: WordNet, usage: Usage, selection: Selection) -> list[Individual]:
    listed_words = {subject.word for subject in selection.subjects}
    taken = listed_words | selection.refused_labels | selection.class_labels | set(selection.assigned_labels)

    def labels_of(synset: Synset) -> list[str]:
        return [
            word
            for word in synset.words
            if word not in taken
            and len(word) >= SHORTEST_WORD_LETTERS
            and not (word.endswith("s") and wordnet.senses(word[:-1]))  # "spirits" would match "spirit"
            and wordnet.share_of_uses(word, synset) >= LEAST_SHARE_OF_USES
            and usage.count_with_plural(word)
        ] + [label for label, owner in selection.assigned_labels.items() if owner == synset]

    chosen = {
        subject.synset: Individual(subject.synset, subject.upper_class, subject.word, set(labels_of(subject.synset)))
        for subject in selection.subjects
        if subject.word not in selection.class_labels  # the class itself stands for it
    }
    for subject in selection.subjects:
        for synset in wordnet.descendants(subject.synset) if subject.with_narrower else []:
            labels = sorted(labels_of(synset), key=usage.count_with_plural, reverse=True)
            if sum(map(usage.count_with_plural, labels)) >= FEWEST_USES_OF_A_NARROWER_SUBJECT:
                chosen.setdefault(synset, Individual(synset, subject.upper_class, labels[0], set(labels[1:])))
    return list(chosen.values())
