"""Correct words that no document has to near ones that some have."""

import re

from rapidfuzz import process
from rapidfuzz.distance import OSA

from ontolens.annotate.words import Words, fold
from ontolens.content.state import State

_LETTERS_FOR_ONE_EDIT, _LETTERS_FOR_TWO_EDITS = 5, 9
_MOST_WORDS = 5
_MOST_KNOWN_WORDS = 10  # a long query does well without one word, and worse with a wrong guess at it
_DOUBLED = re.compile(r"(.)(?=\1)")  # "tarrif" is one slip, though two edits
_ACRONYM = re.compile(r"[A-Z]{2,6}s?")


def correct_typos(text: str, state: State) -> str:
    language, words = state.knowledge.language, Words.of(text)
    unknown = [
        (start, end, word)
        for start, end, word, term in zip(
            words.starts, words.ends, words.words, language.terms(words.words), strict=True
        )
        if len(word) >= _LETTERS_FOR_ONE_EDIT and word.isalpha() and not state.keywords.document_count(term)
    ]
    if len(words.words) - len(unknown) > _MOST_KNOWN_WORDS:
        return text
    for start, end, word in reversed(unknown[:_MOST_WORDS]):
        if not _is_meant(word, state) and (nearest := _nearest(fold(word), state)):
            text = text[:start] + (nearest.capitalize() if word.istitle() else nearest) + text[end:]
    return text


def _is_meant(word: str, state: State) -> bool:
    """An acronym, a word of general English and a word that the graph knows are no typos, in any corpus."""
    knowledge = state.knowledge
    return (
        bool(_ACRONYM.fullmatch(word))
        or knowledge.embedding.are_common([fold(word)])[0]
        or knowledge.language.keys([word])[0] in knowledge.vocabulary
    )


def _nearest(word: str, state: State) -> str | None:
    """The fewest edits win, then the most documents. People seldom get the first letter wrong and another too."""
    most_edits = 2 if len(word) >= _LETTERS_FOR_TWO_EDITS else 1
    undoubled = _DOUBLED.sub("", word)
    near = {
        (edits, other)
        for part in state.rows.parts
        for other, edits, _ in process.extract(
            word, part.segment.words, scorer=OSA.distance, score_cutoff=2, limit=None
        )
        if edits == 1 or (other[0] == word[0] and (most_edits == 2 or _DOUBLED.sub("", other) == undoubled))
    }
    counted = (
        (edits, -state.keywords.document_count(state.knowledge.language.terms([other])[0]), other)
        for edits, other in near
    )
    return min((candidate for candidate in counted if candidate[1]), default=(0, 0, None))[2]
