"""Chooses the named places, people, organizations and events, and the labels that are safe for each."""

import re
from collections.abc import Iterator

from world_graph.individual import PEOPLE, Individual
from world_graph.selection import Selection
from world_graph.usage import Usage
from world_graph.wordnet import COMMUNICATION_FILE, PERSON_FILE, Synset, WordNet

# These classes are listed in full, so that they are complete as answers. The rest must be in the corpus.
KEPT_UNMENTIONED = frozenset({"Country", "USState", "USPresident", "CapitalCity", "InternationalOrganization"})
# A shared name goes to the first of these, whatever WordNet's order of senses: Jordan is not the river.
FIRST_CLAIM = ("Country", "USState", "Continent")
# WordNet puts a formal or local name first for these: "Warszawa".
NAMED_AS_IN_THE_CORPUS = frozenset({"InternationalOrganization", "CapitalCity", "City", "Region"})
NEVER_BY_ONE_WORD = frozenset({"Person", "MilitaryLeader"})
MOST_LOWER_CASE_USES_PER_NAME_USE = 0.5
MOST_SHARE_INSIDE_LONGER_NAMES = 0.5
FEWEST_USES_OF_A_BARE_NAME = 2

_DESCRIPTION = re.compile(r"^the |\bcapital\b")  # "the States", "French capital"


class NameChooser:
    """Gives each name to one thing at most, and to nothing if the corpus uses it for something else."""

    def __init__(self, wordnet: WordNet, usage: Usage, selection: Selection) -> None:
        self._wordnet = wordnet
        self._usage = usage
        self._selection = selection

    def individuals(self) -> Iterator[Individual]:
        for synset, upper_class in self._selection.names.items():
            assigned = [label for label, owner in self._selection.assigned_labels.items() if owner == synset]
            names = [word for word in synset.words if self._is_safe(word, synset)] + assigned
            is_mentioned = any(map(self._usage.count_with_plural, names))
            if assigned or is_mentioned or (names and upper_class in KEPT_UNMENTIONED):
                label = self._preferred(names, synset)
                yield Individual(synset, upper_class, label, {*names, *self._adjectives(synset)} - {label})

    def _is_safe(self, name: str, synset: Synset) -> bool:
        if name.islower() or _DESCRIPTION.search(name) or self._is_decided(name) or self._owner(name) != synset:
            return False
        uses = self._usage.count_with_plural(name)
        if self._usage.count_with_plural(name.lower()) > MOST_LOWER_CASE_USES_PER_NAME_USE * uses:
            return False  # "Grant", "WHO"
        if self._selection.names[synset] in PEOPLE and not self._names_one_person(name):
            return False
        if name.isupper():
            return len(name.replace(".", "")) > 2  # shorter ones are also initials and postal codes
        return " " in name or self._is_safe_alone(name, synset)

    def _names_one_person(self, name: str) -> bool:
        bearers = [sense for sense in self._wordnet.senses(name) if sense.lexicographer_file == PERSON_FILE]
        return len(bearers) == 1 and not name.startswith(("St. ", "Saint "))  # saints lend theirs to places

    def _is_safe_alone(self, name: str, synset: Synset) -> bool:
        upper_class = self._selection.names[synset]
        if upper_class in FIRST_CLAIM:
            return True
        if upper_class in NEVER_BY_ONE_WORD:
            return False
        is_embedded = self._usage.share_inside_longer_names(name) > MOST_SHARE_INSIDE_LONGER_NAMES
        if is_embedded and upper_class != "NativeNation":  # "Cherokee Nation" is still the Cherokee
            return False
        if self._usage.count_with_plural(name) >= FEWEST_USES_OF_A_BARE_NAME:
            return True
        return upper_class == "CapitalCity" and len(self._wordnet.senses(name)) == 1

    def _is_decided(self, label: str) -> bool:
        selection = self._selection
        return (
            label in selection.refused_labels
            or label in selection.assigned_labels
            or label.lower() in selection.class_labels
        )

    def _owner(self, name: str) -> Synset:
        senses = [sense for sense in self._wordnet.senses(name) if name in sense.words]
        claims = (s for wanted in FIRST_CLAIM for s in senses if self._selection.names.get(s) == wanted)
        # A people's language often comes first, but the addresses mean the people.
        things = (sense for sense in senses if sense.lexicographer_file != COMMUNICATION_FILE)
        return next(claims, None) or next(things, senses[0])

    def _preferred(self, names: list[str], synset: Synset) -> str:
        upper_class = self._selection.names[synset]
        if self._selection.assigned_labels.get(synset.words[0]) == synset:
            return synset.words[0]
        if upper_class in PEOPLE:
            names = [name for name in names if " " in name and not name.startswith("President ")] or names
        elif synset.words[0] in names and upper_class not in NAMED_AS_IN_THE_CORPUS:
            return synset.words[0]
        return max(names, key=self._usage.count)

    def _adjectives(self, synset: Synset) -> list[str]:
        """Nationality adjectives, which WordNet may hang on a namesake: Cuba the island, not the country."""
        if self._selection.names[synset] not in ("Country", "Continent"):
            return []
        name = synset.words[0]
        namesakes = self._wordnet.senses(name) if self._owner(name) == synset else [synset]
        return [
            adjective
            for namesake in namesakes
            if namesake.words[0] == name
            for adjective in self._wordnet.adjectives(namesake)
            if adjective[0].isupper() and not self._is_decided(adjective)
        ]
