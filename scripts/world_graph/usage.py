"""How the addresses use a phrase: the evidence for keeping or dropping a label."""

import re
from collections import defaultdict
from collections.abc import Iterable

_TOKEN = re.compile(r"\w+|[^\w\s]|\n")
_BEFORE_A_SENTENCE = frozenset('.?!:"\n')
_TITLES = frozenset({"President", "General", "Chairman", "Secretary", "Premier", "Minister", "Marshal"})


class Usage:
    """A concordance of the corpus."""

    def __init__(self, texts: Iterable[str]) -> None:
        self._tokens: list[str] = _TOKEN.findall("\n" + "\n".join(texts) + "\n")
        self._positions: defaultdict[str, list[int]] = defaultdict(list)
        for position, token in enumerate(self._tokens):
            self._positions[token].append(position)

    def count(self, phrase: str) -> int:
        """How often the phrase occurs with exactly these capitals."""
        return len(self._starts(phrase))

    def count_with_plural(self, phrase: str) -> int:
        plural = f"{phrase[:-1]}ies" if phrase.endswith("y") else f"{phrase}s"
        return self.count(phrase) + self.count(plural)

    def share_inside_longer_names(self, word: str) -> float:
        """How often the word has another name beside it, as "Jackson" in "Scoop Jackson"."""
        starts = self._starts(word)
        inside = sum(self._is_name(start - 1) or self._is_name(start + 1) for start in starts)
        return inside / len(starts) if starts else 0.0

    def _is_name(self, position: int) -> bool:
        token = self._tokens[position]
        if token == ".":
            initial = self._tokens[position - 1]
            return len(initial) == 1 and initial.isupper()
        opens_sentence = self._tokens[position - 1] in _BEFORE_A_SENTENCE
        return token.istitle() and token not in _TITLES and not opens_sentence

    def _starts(self, phrase: str) -> list[int]:
        wanted: list[str] = _TOKEN.findall(phrase)
        starts = self._positions.get(wanted[0], [])
        return [start for start in starts if self._tokens[start : start + len(wanted)] == wanted]
