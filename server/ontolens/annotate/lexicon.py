"""Labels by the keys of their words, for finding them in text."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

from ontolens.annotate.labels import Label
from ontolens.annotate.words import Language


class Lexicon:
    def __init__(self, entries: dict[str, list[list[Any]]]) -> None:
        self._entries = entries  # as JSON gives them: most are never looked at, so they become Labels late

    @classmethod
    def of(cls, labels: Iterable[Label], language: Language) -> "Lexicon":
        entries = defaultdict(list)
        for label in labels:
            if key := language.phrase_key(label.text):
                entries[key].append(list(label))
        return cls(dict(entries))

    def to_json(self) -> bytes:
        return json.dumps(self._entries).encode()

    def __bool__(self) -> bool:
        return bool(self._entries)

    def labels(self, key: str) -> list[Label]:
        return [Label(*entry) for entry in self._entries.get(key, ())]

    def changed_keys(self, other: "Lexicon") -> set[str]:
        """The keys under which the two lexicons differ."""
        mine, theirs = self._entries, other._entries
        return {key for key in mine.keys() | theirs.keys() if mine.get(key) != theirs.get(key)}

    def matches(self, keys: list[str]) -> Iterator[tuple[int, list[tuple[int, str]]]]:
        """Each word that labels start at, with the (end, key) of those labels, longest first."""
        entries, beginnings, count = self._entries, self._beginnings, len(keys)
        for start, key in enumerate(keys):
            found = [(start + 1, key)] if key in entries else []
            end = start + 1
            while key in beginnings and end < count:
                key = f"{key} {keys[end]}"
                end += 1
                if key in entries:
                    found.insert(0, (end, key))
            if found:
                yield start, found

    @cached_property
    def _beginnings(self) -> set[str]:
        beginnings = set()
        for key in self._entries:
            while key := key.rpartition(" ")[0]:
                beginnings.add(key)
        return beginnings
