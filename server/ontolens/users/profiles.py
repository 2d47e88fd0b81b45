"""Each user's current profile: learned when first needed after their history or the index changed."""

from dataclasses import dataclass

from ontolens.content.state import State
from ontolens.index.concepts import Vector
from ontolens.recent import Recent
from ontolens.storage.database import Database
from ontolens.users.events import EventLog
from ontolens.users.learning import learn_interests

_REMEMBERED_PROFILES = 2048


@dataclass(frozen=True)
class Profile:
    user: str
    revision: str
    """Names the history and the state that it was learned from."""
    interests: dict[str, float]
    """u, by concept IRI, strongest first."""
    seen: list[int]
    """The rows of the documents that the user has had to do with."""


class Profiles:
    def __init__(self, database: Database, size: int) -> None:
        self._database = database
        self._size = size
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

        profile = Profile(user, revision, learn_interests(history, vector_of, self._size), list(rows.values()))
        return self._remembered.put(user, profile)
