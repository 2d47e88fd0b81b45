"""Three made-up readers and their reading histories, to show one query ordered three ways."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from itertools import cycle

from ontolens.demo.corpus import passages

PASSAGES_PER_READER = 24
_ACTIONS = ("save", "relevant", "bookmark", "view")
_FIRST_EVENT = datetime(2026, 3, 2, 9, tzinfo=UTC)
_BETWEEN_EVENTS = timedelta(hours=7)


@dataclass(frozen=True)
class Reader:
    """A sample user, who has read the passages that use the most of `keywords`."""

    user: str
    name: str
    description: str
    keywords: tuple[str, ...]


READERS: tuple[Reader, ...] = (
    Reader(
        user="sample-trade",
        name="Trade historian (made up)",
        description="Reads about tariffs, exports and farm produce.",
        keywords=("tariff", "export", "import", "reciprocity", "sugar", "wool", "cotton", "wheat", "coffee"),
    ),
    Reader(
        user="sample-arms-control",
        name="Arms control analyst (made up)",
        description="Reads about nuclear weapons, NATO and the Soviet Union.",
        keywords=("Soviet", "NATO", "nuclear weapon", "missile", "arms control", "disarmament", "Cold War"),
    ),
    Reader(
        user="sample-central-america",
        name="Central America scholar (made up)",
        description="Reads about Central America and the canal between the oceans.",
        keywords=("Central America", "Nicaragua", "Panama", "Costa Rica", "Honduras", "Guatemala", "canal"),
    ),
)


def events() -> Iterator[dict[str, object]]:
    """Yield every reader's history, the same on every run."""
    corpus = [(str(passage["id"]), str(passage["text"]).lower()) for passage in passages()]
    for reader in READERS:
        history = zip(_favorites(reader, corpus), cycle(_ACTIONS))
        for step, (document, action) in enumerate(history):
            time = _FIRST_EVENT + step * _BETWEEN_EVENTS
            yield {"user": reader.user, "document": document, "action": action, "time": time.isoformat()}


def _favorites(reader: Reader, corpus: Sequence[tuple[str, str]]) -> list[str]:
    keywords = [keyword.lower() for keyword in reader.keywords]
    # The substring test is a fast filter; the pattern keeps "import" from matching "important".
    patterns = [(keyword, re.compile(rf"\b{re.escape(keyword)}s?\b")) for keyword in keywords]
    matches = {
        document: sum(1 for keyword, pattern in patterns if keyword in text and pattern.search(text))
        for document, text in corpus
    }
    return sorted(matches, key=lambda document: (-matches[document], document))[:PASSAGES_PER_READER]
