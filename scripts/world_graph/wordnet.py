"""A reader for WordNet's database files, whose format is in the manual page wndb(5)."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

BROADER = ("@", "@i")
NARROWER = ("~", "~i")
PART_OF = ("#p",)
MEMBER_OF = ("#m",)
REGION = (";r",)
_PERTAINS_TO = "\\"

# Lexicographer files, numbered as in lexnames(5).
COMMUNICATION_FILE = 10
PERSON_FILE = 18


@dataclass(frozen=True, order=True)
class Synset:
    """One meaning, with the words that can express it."""

    offset: str
    words: tuple[str, ...] = field(compare=False)
    sense_keys: tuple[str, ...] = field(compare=False)
    noun_pointers: tuple[tuple[str, str], ...] = field(compare=False)
    definition: str = field(compare=False)
    examples: tuple[str, ...] = field(compare=False)
    lexicographer_file: int = field(compare=False)

    @property
    def is_instance(self) -> bool:
        return any(symbol == "@i" for symbol, _ in self.noun_pointers)


class WordNet:
    """WordNet's nouns, and what the other parts of speech reveal about them."""

    def __init__(self, folder: Path) -> None:
        self._nouns = _read_synsets(folder / "data.noun")
        self._noun_senses = _read_index(folder / "index.noun")
        self._other_words = {*_read_index(folder / "index.adj"), *_read_index(folder / "index.verb")}

        self._sense_tags: Counter[str] = Counter()
        self._word_tags: Counter[str] = Counter()
        for line in _lines(folder / "cntlist.rev"):
            key, _, count = line.split()
            self._sense_tags[key] += int(count)
            self._word_tags[key.partition("%")[0].replace("_", " ")] += int(count)

        self._adjectives: defaultdict[str, list[str]] = defaultdict(list)
        for adjective in _read_synsets(folder / "data.adj").values():
            for symbol, noun in adjective.noun_pointers:
                if symbol == _PERTAINS_TO:
                    self._adjectives[noun].extend(adjective.words)

    def nouns(self) -> list[Synset]:
        return list(self._nouns.values())

    def tag_count(self, word: str, synset: Synset) -> int:
        """How often the word has this meaning in WordNet's sense-tagged texts."""
        return self._sense_tags[synset.sense_keys[synset.words.index(word)]]

    def senses(self, word: str) -> list[Synset]:
        """The word's meanings as a noun, commonest first."""
        return [self._nouns[offset] for offset in self._noun_senses.get(word.lower(), [])]

    def sense(self, name: str) -> Synset:
        """Look up a name such as "bank.2", the second meaning of the noun "bank"."""
        word, _, number = name.rpartition(".")
        return self.senses(word)[int(number) - 1]

    def follow(self, synset: Synset, symbols: tuple[str, ...]) -> list[Synset]:
        return [self._nouns[offset] for symbol, offset in synset.noun_pointers if symbol in symbols]

    def descendants(self, root: Synset) -> list[Synset]:
        """Every kind and instance below the root."""
        found: set[Synset] = set()
        frontier = {root}
        while frontier:
            frontier = {child for parent in frontier for child in self.follow(parent, NARROWER)} - found
            found |= frontier
        return sorted(found)

    def adjectives(self, synset: Synset) -> list[str]:
        """The adjectives that pertain to a noun: "Cuban" for Cuba."""
        return list(dict.fromkeys(self._adjectives.get(synset.offset, [])))

    def share_of_uses(self, word: str, synset: Synset) -> float:
        """Estimate how often the word, in any part of speech, has this meaning."""
        lower = word.lower()
        if total := self._word_tags[lower]:
            return self.tag_count(word, synset) / total
        return 1 / (len(self.senses(word)) + (lower in self._other_words))


def _lines(path: Path) -> Iterator[str]:
    # The license at the top of each file is indented.
    return (line for line in path.read_text(encoding="utf-8").splitlines() if not line.startswith(" "))


def _read_index(path: Path) -> dict[str, list[str]]:
    rows = (line.split() for line in _lines(path))
    return {row[0].replace("_", " "): row[-int(row[2]) :] for row in rows}


def _read_synsets(path: Path) -> dict[str, Synset]:
    return {synset.offset: synset for synset in map(_parse_synset, _lines(path))}


def _parse_synset(line: str) -> Synset:
    head, _, gloss = line.partition(" | ")
    offset, lexicographer_file, _, word_count, *rest = head.split()
    words_end = 2 * int(word_count, 16)
    words, lexical_ids, pointers = rest[:words_end:2], rest[1:words_end:2], rest[words_end + 1 :]
    return Synset(
        offset=offset,
        words=tuple(word.partition("(")[0].replace("_", " ") for word in words),
        sense_keys=tuple(
            f"{word.lower()}%1:{lexicographer_file}:{int(lexical_id, 16):02}::"
            for word, lexical_id in zip(words, lexical_ids, strict=True)
        ),
        noun_pointers=tuple(
            (pointers[at], pointers[at + 1]) for at in range(0, len(pointers), 4) if pointers[at + 2] == "n"
        ),
        definition=gloss.partition(";")[0].strip(),
        examples=tuple(re.findall(r'"([^"]+)"', gloss)),
        lexicographer_file=int(lexicographer_file),
    )
