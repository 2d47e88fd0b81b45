"""One node of the world graph, and the groups of upper classes that the rules tell apart."""

import re
from dataclasses import dataclass, field

from world_graph.wordnet import Synset

LAND = frozenset({"Country", "USState", "Continent", "CapitalCity", "City", "Island", "Region"})
WATER = frozenset({"Sea", "River", "BodyOfWater"})
EVENTS = frozenset({"War", "Battle", "Event"})
PEOPLE = frozenset({"USPresident", "PoliticalLeader", "MilitaryLeader", "Person"})
ORGANIZATIONS = frozenset(
    {"InternationalOrganization", "GovernmentBody", "PoliticalParty", "MilitantGroup", "Organization"}
)


@dataclass
class Individual:
    """A synset with its class and labels; `links` holds (property, local name) pairs."""

    synset: Synset
    upper_class: str
    label: str
    other_labels: set[str]
    links: set[tuple[str, str]] = field(default_factory=set)

    @property
    def local_name(self) -> str:
        words: list[str] = re.findall(r"[A-Za-z0-9]+", self.label.replace("'", ""))
        return "".join(word[0].upper() + word[1:] for word in words)
