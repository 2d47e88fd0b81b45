"""Turns WordNet's pointers, and the countries that its definitions name, into upper-ontology relations."""

import re
from collections.abc import Iterator

from world_graph.individual import EVENTS, LAND, ORGANIZATIONS, PEOPLE, WATER, Individual
from world_graph.wordnet import BROADER, MEMBER_OF, PART_OF, REGION, Synset, WordNet

Link = tuple[str, Individual]


def _containment(place: Individual, whole: Individual) -> str:
    if place.upper_class == "CapitalCity" and whole.upper_class == "Country":
        return "up:capitalOf"
    is_enclave = place.upper_class == "Country" and whole.upper_class in ("Country", "CapitalCity")
    is_same_element = (place.upper_class in LAND) == (whole.upper_class in LAND)
    return "up:partOf" if is_same_element and not is_enclave else "up:locatedIn"


class RelationFinder:
    """Finds the links among the chosen individuals."""

    def __init__(self, wordnet: WordNet, chosen: dict[Synset, Individual]) -> None:
        self._wordnet = wordnet
        self._chosen = chosen
        self._countries = {
            label: country
            for country in chosen.values()
            if country.upper_class == "Country"
            for label in (country.label, *country.other_labels)
        }
        longest_first = sorted(self._countries, key=len, reverse=True)
        self._country_name = re.compile(rf"\b(?:{'|'.join(map(re.escape, longest_first))})\b")

    def links(self, individual: Individual) -> Iterator[Link]:
        if individual.upper_class in LAND | WATER:
            return self._place_links(individual)
        if individual.upper_class in EVENTS:
            return self._event_links(individual)
        if individual.upper_class in PEOPLE:
            return self._person_links(individual)
        if individual.upper_class in ORGANIZATIONS:
            return self._organization_links(individual)
        return self._subject_links(individual)

    def _place_links(self, place: Individual) -> Iterator[Link]:
        # Some countries have a continent only through their kind, such as "Scandinavian country".
        kinds = self._wordnet.follow(place.synset, BROADER) if place.upper_class == "Country" else []
        for synset in (place.synset, *kinds):
            for whole in self._nearest(synset, PART_OF, LAND | WATER):
                yield _containment(place, whole), whole
        for organization in self._nearest(place.synset, MEMBER_OF, ORGANIZATIONS):
            yield "up:memberOf", organization

    def _event_links(self, event: Individual) -> Iterator[Link]:
        for whole in self._nearest(event.synset, PART_OF, EVENTS):
            yield "up:partOf", whole
        for place in self._nearest(event.synset, REGION, LAND | WATER):
            yield "up:tookPlaceIn", place
        for name in self._country_name.findall(event.synset.definition):
            yield "up:involves", self._countries[name]

    def _person_links(self, person: Individual) -> Iterator[Link]:
        if person.upper_class == "USPresident":
            yield "up:presidentOf", self._countries["United States"]
        elif opening := self._country_name.match(person.synset.definition):  # "French general who ..."
            yield "up:nationality", self._countries[opening.group()]

    def _organization_links(self, organization: Individual) -> Iterator[Link]:
        for whole in self._nearest(organization.synset, PART_OF, ORGANIZATIONS):
            yield "up:partOf", whole
        for place in self._nearest(organization.synset, REGION, LAND):
            yield "up:locatedIn", place

    def _subject_links(self, subject: Individual) -> Iterator[Link]:
        for broader in self._nearest(subject.synset, BROADER, frozenset({subject.upper_class})):
            yield "skos:broader", broader

    def _nearest(self, synset: Synset, symbols: tuple[str, ...], classes: frozenset[str]) -> Iterator[Individual]:
        """Follow pointers, stepping over synsets that were left out so that no chain is broken."""
        seen = {synset}
        waiting = self._wordnet.follow(synset, symbols)
        while waiting:
            target = waiting.pop()
            if target in seen:
                continue
            seen.add(target)
            if target not in self._chosen:
                waiting += self._wordnet.follow(target, symbols)
            elif self._chosen[target].upper_class in classes:
                yield self._chosen[target]
