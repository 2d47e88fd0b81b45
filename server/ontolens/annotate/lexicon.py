"""Labels by the keys of their words, with what is known beforehand of each concept that they may mean."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, fields
from functools import cached_property
from hashlib import blake2b
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

from ontolens.annotate import neighbourhood
from ontolens.annotate.labels import Label
from ontolens.annotate.words import Language, find_words, fold
from ontolens.embedding import WordVectors, sum_rows, unit
from ontolens.kb.network import Network
from ontolens.rank.arrays import Flags, Floats, Integers
from ontolens.storage.arrayfile import read_arrays, restored_matrix, stored_matrix, write_arrays

DIMENSIONS = 128
_SPELLING_SEPARATOR = "\n"


@dataclass(eq=False)
class Lexicon:
    """An *entry* is a key with its *senses*. Concepts that are the same are one sense, under the first of them."""

    keys: list[str]
    bounds: Integers
    """Where each entry's senses begin, and where the last one's end."""
    is_common: Flags
    """Whether an entry is an everyday word, which may well mean something that the graph does not know."""
    fingerprints: Integers
    """For each entry, a digest of all that annotating with it depends on."""

    # For each sense
    concepts: Integers
    spellings: list[str]
    is_preferred: Flags
    links: Floats
    """The logarithm of how many links its concept has, in whole steps."""
    typicality: Floats
    """How near the label's words are, by their embedding, to this sense."""
    vectors: Floats
    """What surrounds it in the graph, embedded. Zero where nothing has to be decided."""

    landmarks: Any
    """For each concept, the concepts by which it is akin to others."""

    @classmethod
    def of(cls, labels: Iterable[Label], network: Network, language: Language, embedding: WordVectors) -> "Lexicon":
        first_same = network.same.indices[network.same.indptr[:-1]].tolist()
        senses: dict[tuple[str, int], list[Label]] = defaultdict(list)
        for label in labels:
            if key := language.phrase_key(label.text):
                senses[key, first_same[network.number[label.concept]]].append(label)
        ordered = sorted(senses)
        starts = [number for number, (key, _) in enumerate(ordered) if not number or key != ordered[number - 1][0]]
        keys, bounds = [ordered[start][0] for start in starts], np.array([*starts, len(ordered)])
        concepts = np.array([concept for _, concept in ordered], dtype=np.int32)

        phrases = [[fold(word) for word in find_words(senses[sense][0].text)] for sense in ordered]
        own = _embedded(phrases, embedding)
        surroundings = unit(neighbourhood.surroundings(network, concepts, own))
        is_common = np.zeros(len(keys), dtype=bool)
        single = [entry for entry, start in enumerate(starts) if len(phrases[start]) == 1]
        is_common[single] = embedding.are_common([phrases[starts[entry]][0] for entry in single])
        undecided = np.repeat(is_common | (np.diff(bounds) > 1), np.diff(bounds))

        lexicon = cls(
            keys,
            bounds,
            is_common,
            fingerprints=np.zeros(0, np.int64),
            concepts=concepts,
            spellings=[_SPELLING_SEPARATOR.join(sorted({label.text for label in senses[sense]})) for sense in ordered],
            is_preferred=np.array([any(label.is_preferred for label in senses[sense]) for sense in ordered], bool),
            links=neighbourhood.link_steps(network)[concepts] * undecided,
            typicality=(np.einsum("ij,ij->i", own, surroundings) * undecided).astype(np.float16),
            vectors=(surroundings * undecided[:, None]).astype(np.float16) + np.float16(0),  # no negative zeros
            landmarks=neighbourhood.landmarks(network),
        )
        lexicon.fingerprints = lexicon._fingerprints(network)
        return lexicon

    @classmethod
    def open(cls, path: Path) -> "Lexicon":
        values = read_arrays(path)
        values["landmarks"] = restored_matrix(sparse.csr_array, values, "landmarks")
        return cls(**{field.name: values[field.name] for field in fields(cls)})

    def save(self, path: Path) -> None:
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        write_arrays(path, stored_matrix(values.pop("landmarks"), "landmarks") | values)

    @cached_property
    def entry(self) -> dict[str, int]:
        return {key: entry for entry, key in enumerate(self.keys)}

    @cached_property
    def beginnings(self) -> set[str]:
        """The keys of all proper prefixes of labels."""
        beginnings = set()
        for key in self.keys:
            while key := key.rpartition(" ")[0]:
                beginnings.add(key)
        return beginnings

    def senses(self, entry: int) -> range:
        return range(self.bounds[entry], self.bounds[entry + 1])

    def texts(self, sense: int) -> list[str]:
        return self.spellings[sense].split(_SPELLING_SEPARATOR)

    def changed_keys(self, other: "Lexicon") -> set[str]:
        """The keys that the two lexicons might annotate differently."""
        mine, theirs = (set(zip(side.keys, side.fingerprints.tolist(), strict=True)) for side in (self, other))
        return {key for key, _ in mine ^ theirs}

    def _fingerprints(self, network: Network) -> Integers:
        """Sums of digests, which may overflow as they please. Concepts count by IRI, for their numbers shift."""
        iris = _digests(network.iris)
        landmarks = self.landmarks.copy()
        landmarks.data = landmarks.data.view(np.int32).astype(np.int64)
        concepts = network.same.astype(np.int64) @ iris + 3 * (landmarks @ iris) + network.is_kind
        numbers = np.column_stack((self.vectors, self.typicality, self.links.astype(np.float16))).view(np.int16)
        factors = _digests(map(str, range(numbers.shape[1])))
        senses = _digests(self.spellings) + 5 * self.is_preferred + np.einsum("ij,j->i", numbers, factors)
        totals = np.concatenate(([0], np.cumsum((senses | 1) * (2 * concepts[self.concepts] + 1) + senses)))
        return np.diff(totals[self.bounds])


def _embedded(phrases: list[list[str]], embedding: WordVectors) -> Floats:
    numbering: dict[str, int] = {}
    words = np.array([numbering.setdefault(word, len(numbering)) for phrase in phrases for word in phrase], np.int32)
    vectors = embedding.of(list(numbering))[:, :DIMENSIONS]
    return unit(sum_rows(vectors, words, np.cumsum([0, *map(len, phrases)])))


def _digests(texts: Iterable[str]) -> Integers:
    return np.frombuffer(b"".join([blake2b(text.encode(), digest_size=8).digest() for text in texts]), np.int64)
