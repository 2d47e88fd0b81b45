"""Text as words with offsets, and each word in the forms that labels and keywords are compared in."""

import re
import threading
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import accumulate

import Stemmer

from ontolens.annotate import english

# `\w` lacks the combining marks of decomposed accents, Hebrew, Arabic, the Indic scripts and Thai.
_MARKS = r"\u0300-\u036f\u0591-\u05bd\u064b-\u065f\u0900-\u0963\u0966-\u0dff\u0e31-\u0e4e\u3099\u309a"
_SOFT_HYPHEN = "\u00ad"
_IDEOGRAPHS = r"\u3400-\u9fff"
_LETTER = rf"[^\W_{_IDEOGRAPHS}]"
_WORD = re.compile(
    rf"""(
        [A-Za-z] (?:\.[A-Za-z]\b)+                                                # U.S.A
      | {_LETTER}+ (?:[{_MARKS}{_SOFT_HYPHEN}]+ {_LETTER}*)* (?:(?:\+\+|\#)(?!\w))?  # déjà, C++
      | [{_IDEOGRAPHS}]                                                           # written without spaces
    )""",
    re.VERBOSE,
)
_DROPPED = re.compile(rf"[\u0300-\u036f.{_SOFT_HYPHEN}]")
_UNDECOMPOSED = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "æ": "ae", "œ": "oe", "\u0131": "i"})
_REMEMBERED_WORDS = 500_000


def fold(word: str) -> str:
    """The word without case, accents and dots."""
    if word.isascii():
        return word.lower().replace(".", "")
    return _DROPPED.sub("", unicodedata.normalize("NFKD", word).casefold()).translate(_UNDECOMPOSED)


def split_words(text: str) -> list[str]:
    """What stands before the first word, then each word and what follows it, by turns."""
    return _WORD.split(text)


def word_end(text: str, start: int) -> int:
    word = _WORD.match(text, start)
    return word.end() if word else start


def find_words(text: str) -> list[str]:
    return _WORD.findall(text)


def plain_words(text: str) -> str:
    """The text as it is compared with a title: its folded words, and nothing between them but spaces."""
    return " ".join(map(fold, find_words(text)))


@dataclass(frozen=True, slots=True)
class Words:
    text: str
    words: list[str]
    starts: list[int]
    ends: list[int]

    @classmethod
    def of(cls, text: str) -> "Words":
        pieces = split_words(text)
        offsets = list(accumulate(map(len, pieces)))
        return cls(text, pieces[1::2], offsets[:-1:2], offsets[1::2])


class _Memory(dict[str, str]):
    """A word function's results. Mapping a text through a dict is several times faster than through a cache."""

    def __init__(self, function: Callable[[str], str]) -> None:
        self._function = function

    def __missing__(self, word: str) -> str:
        if len(self) > _REMEMBERED_WORDS:
            self.clear()
        self[word] = form = self._function(word)
        return form


class Language:
    """Gives each word a *key*, under which labels match, and a coarser *term*, under which keywords do.

    English keys join only singular and plural, for a stem would take "university" for "universe".
    A term depends on the key alone, so the keyword index can find every text that a label may match.
    """

    def __init__(self, code: str) -> None:
        self.code = code
        self._is_english = code == "en"
        self._stemmer = Stemmer.Stemmer(code, 0)
        self._stemmer_lock = threading.Lock()
        self.stop_words = english.STOP_WORDS if self._is_english else frozenset()
        self._keys = _Memory(self._key)
        self._terms = _Memory(lambda word: self.term_of_key(self._keys[word]))

    def keys(self, words: list[str]) -> list[str]:
        return list(map(self._keys.__getitem__, words))

    def terms(self, words: list[str]) -> list[str]:
        return list(map(self._terms.__getitem__, words))

    def phrase_key(self, text: str) -> str:
        return " ".join(self.keys(find_words(text)))

    def term_of_key(self, key: str) -> str:
        return self._stem(key) if self._is_english and key not in self.stop_words else key

    def query_terms(self, text: str) -> list[str]:
        """The terms to search for: without function words, unless those are all there is."""
        words = find_words(text)
        capitals_tell = not text.isupper()
        telling = [
            word
            for word in words
            if fold(word) not in self.stop_words or (capitals_tell and len(word) > 1 and word.isupper())
        ]
        return self.terms(telling or words)

    def _key(self, word: str) -> str:
        folded = fold(word)
        return english.singular(folded) if self._is_english else self._stem(folded)

    def _stem(self, word: str) -> str:
        with self._stemmer_lock:
            return str(self._stemmer.stemWord(word))


@cache
def language_of(code: str) -> Language:
    return Language(code)
