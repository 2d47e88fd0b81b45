"""Find the concepts that a text mentions."""

import re
from functools import lru_cache
from typing import NamedTuple

from ontolens.annotate.lexicon import Lexicon
from ontolens.annotate.spelling import Casing, fit
from ontolens.annotate.words import Language, Words

_SENTENCE_BREAK = re.compile(r"""[.!?:\n"“•]""")
_RIVAL_SHARE = 0.6
_REMEMBERED_SPELLINGS = 200_000

Senses = tuple[tuple[str, float], ...]
"""The concepts that a stretch of text may mean, each with its confidence."""


class Mention(NamedTuple):
    start: int
    end: int
    senses: Senses


class Annotator:
    def __init__(self, lexicon: Lexicon, language: Language) -> None:
        self.language = language
        self._lexicon = lexicon
        self._senses = lru_cache(_REMEMBERED_SPELLINGS)(self._weigh_senses)

    def mentions(self, words: Words, is_title: bool = False) -> list[Mention]:
        """From left to right, the longest label that fits; mentions never overlap."""
        if not self._lexicon:
            return []
        text, starts, ends = words.text, words.starts, words.ends
        overall = Casing.UPPER if text.isupper() else Casing.LOWER if text.islower() else None
        mentions, free_from = [], 0
        for first, candidates in self._lexicon.matches(self.language.keys(words.words)):
            if first < free_from:
                continue
            start = starts[first]
            opens = (
                is_title
                or not first
                or (text[start].isupper() and _SENTENCE_BREAK.search(text, ends[first - 1], start))
            )
            casing = overall or (Casing.INITIAL if opens else Casing.TELLING)
            for after, key in candidates:
                if senses := self._senses(key, text[start : ends[after - 1]], casing):
                    mentions.append(Mention(start, ends[after - 1], senses))
                    free_from = after
                    break
        return mentions

    def _weigh_senses(self, key: str, written: str, casing: Casing) -> Senses:
        """The senses that fit about as well as the best share its fit between them."""
        fits: dict[str, float] = {}
        for label in self._lexicon.labels(key):
            fits[label.concept] = max(fits.get(label.concept, 0), fit(label, written, casing, self.language.stop_words))
        best = max(fits.values())
        rivals = {concept: value for concept, value in fits.items() if value > _RIVAL_SHARE * best}
        return tuple((concept, best * value / sum(rivals.values())) for concept, value in rivals.items())
