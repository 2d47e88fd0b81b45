"""The engine's methods for completing words."""

from pydantic import ValidationError

from ontolens.engine.core import Core
from ontolens.errors import InvalidInputError, describe
from ontolens.query.suggest import Suggestion, SuggestRequest, suggest


class Suggesting(Core):
    def suggest(self, q: str, *, limit: int = 10, user: str | None = None) -> list[Suggestion]:
        """The concepts that complete the last words of `q`, best first. A user's interests lift them."""
        try:
            asked = SuggestRequest(q=q, limit=limit, user=user)
        except ValidationError as error:
            raise InvalidInputError(f"Bad request for suggestions: {describe(error)}") from None
        with self._states.view() as view:
            interests = self._profiles.of(asked.user, view.state).interests if asked.user else {}
            return suggest(asked.q, asked.limit, interests, view.state)
