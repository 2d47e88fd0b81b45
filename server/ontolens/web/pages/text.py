"""Users' text on a page. Nothing here makes markup: the templates do, and they escape."""

import re
from collections.abc import Iterable, Iterator

from ontolens.search.result import Highlight

_WEB_ADDRESS = re.compile(r"https?://[^\s/\\]\S*", re.IGNORECASE)


def stretches(text: str, highlights: Iterable[Highlight]) -> Iterator[tuple[str, Highlight | None]]:
    """The whole text in order, each stretch with the highlight that covers it."""
    position = 0
    for highlight in sorted(highlights, key=lambda highlight: (highlight.start, -highlight.end)):
        start = max(highlight.start, position)
        if start < highlight.end:
            yield text[position:start], None
            yield text[start : highlight.end], highlight
            position = highlight.end
    yield text[position:], None


def is_web_address(url: str | None) -> bool:
    return bool(url and _WEB_ADDRESS.fullmatch(url))
