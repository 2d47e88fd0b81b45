"""The engine's methods for searching."""

from typing import Any

from pydantic import ValidationError

from ontolens.engine.core import Core
from ontolens.errors import InvalidInputError, describe
from ontolens.search.request import SearchRequest
from ontolens.search.result import SearchResult


class Searching(Core):
    def search(self, q: str | None = None, **options: Any) -> SearchResult:
        """Search by words, `sparql=` or both. The options are those of `/api/v1/search`."""
        try:
            request = SearchRequest(q=q, **options)
        except ValidationError as error:
            raise InvalidInputError(f"Bad search: {describe(error)}") from None
        with self._states.view() as view:
            return self._searcher.search(request, view)
