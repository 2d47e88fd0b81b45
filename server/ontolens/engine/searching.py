"""The engine's methods for searching."""

from typing import Any

from ontolens.content.state import View
from ontolens.engine.core import Core
from ontolens.search.in_sparql import inline_searches
from ontolens.search.request import checked_request
from ontolens.search.result import SearchResult


class Searching(Core):
    def search(self, q: str | None = None, **options: Any) -> SearchResult:
        """Search by words, `sparql=` or both. The options are those of `/api/v1/search`."""
        request = checked_request({"q": q, **options})
        with self._states.view(for_sparql=bool(request.sparql)) as view:
            return self._searcher.search(request, view)

    def _inline_searches(self, text: str, view: View) -> str:
        return inline_searches(text, view, self._searcher, self._workers)
