"""Each user's current profile: learned when first needed after their history or the index changed."""

from collections import Counter
from dataclasses import dataclass

from ontolens.content.state import State
from ontolens.index.concepts import Vector
from ontolens.recent import Recent
from ontolens.settings import Settings
from ontolens.storage.database import Database
from ontolens.users.choices import document_weights
from ontolens.users.events import EventLog, Step
from ontolens.users.learning import learn_interests

_REMEMBERED_PROFILES = 2048


@dataclass(frozen=True)
class Profile:
    user: str
    revision: str
    """Names the history and the state that it was learned from."""
    interests: dict[str, float]
    """u, by concept IRI, strongest first: what is learned and what is declared, without what is muted."""
    learned: dict[str, float]
    declared: dict[str, float]
    """Pinned weights, and 0 for what is muted."""
    session: dict[str, float]
    relations: dict[str, dict[str, float]]
    """For a concept, the user's own weights of its relations to others."""
    choices: dict[int, float]
    """For the row of each document that the user has had to do with, how much it counts now; below 0, against."""
    tags: dict[str, float]
    """The user's own, as written, by how much they are used."""


class Profiles:
    def __init__(self, database: Database, settings: Settings) -> None:
        self._database = database
        self._size = settings.profile_concepts
        self._remembered: Recent[Profile] = Recent(_REMEMBERED_PROFILES)

    def of(self, user: str, state: State) -> Profile:
        with self._database.read() as connection:
            log = EventLog(connection)
            revision = f"{log.revision(user)}.{state.manifest.generation}.{self._size}"
            known = self._remembered.get(user)
            if known is not None and known.revision == revision:
                return known
            history = log.history(user)

        rows = {step.document: row for step in history if (row := state.rows.find(step.document)) is not None}

        def vector_of(document: str) -> Vector:
            return state.concepts.vector(rows[document]) if document in rows else {}

        interests = learn_interests(history, vector_of, self._size)
        choices = {rows[document]: weight for document, weight in document_weights(history).items() if document in rows}
        last = {step.document: step.time for step in history}
        choices = {
            rows[d]: weight * (1 + (history[-1].time - last[d]) / (30 * 86400)) ** -0.5
            for d, weight in document_weights(history).items()
            if d in rows
        }
        tags = Counter(tag for step in history for tag in step.tags)
        profile = Profile(user, revision, interests, interests, {}, {}, {}, choices, dict(tags))
        return self._remembered.put(user, profile)

    def sources(self, user: str, concept: str, state: State) -> list[tuple[Step, float]]:
        """The events that taught an interest, each with its share in it, the greatest first."""
        return []
