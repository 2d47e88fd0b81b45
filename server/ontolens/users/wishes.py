"""The source of truth for what users have asked for: pins, mutes, pauses, and being forgotten."""

from collections.abc import Mapping
from sqlite3 import Connection

_LAST_NUMBER = 2**63 - 1


class Wishes:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def declare(self, user: str, weights: Mapping[str, float | None]) -> None:
        """A weight pins, 0 mutes, and None clears either."""
        for concept, weight in weights.items():
            if weight is None:
                self._connection.execute(
                    "DELETE FROM declared_interests WHERE user = ? AND concept = ?", (user, concept)
                )
            else:
                self._connection.execute("REPLACE INTO declared_interests VALUES (?, ?, ?)", (user, concept, weight))

    def is_paused(self, user: str) -> bool:
        return self._connection.execute("SELECT 1 FROM paused_users WHERE user = ?", (user,)).fetchone() is not None

    def set_paused(self, user: str, paused: bool) -> None:
        statement = "REPLACE INTO paused_users VALUES (?)" if paused else "DELETE FROM paused_users WHERE user = ?"
        self._connection.execute(statement, (user,))

    def forget(self, user: str, number: int) -> bool:
        """Whether the user had that event."""
        return 0 < number <= _LAST_NUMBER and bool(self._delete_events("user = ? AND number = ?", user, number))

    def erase(self, user: str) -> int:
        """Returns how many events there were."""
        self._connection.execute("DELETE FROM declared_interests WHERE user = ?", (user,))
        self.set_paused(user, False)
        return self._delete_events("user = ?", user)

    def _delete_events(self, condition: str, *values: object) -> int:
        deleted = self._connection.execute(f"DELETE FROM events WHERE {condition}", values).rowcount
        if deleted:
            self._connection.execute(
                "INSERT INTO erasures VALUES (1, 1) ON CONFLICT (only) DO UPDATE SET count = count + 1"
            )
        return deleted
