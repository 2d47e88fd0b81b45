"""Find the concepts that documents mention."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ontolens.annotate.batch import Batch
from ontolens.annotate.lexicon import Lexicon
from ontolens.annotate.mentions import Matcher
from ontolens.annotate.senses import confidences, gather_evidence
from ontolens.annotate.words import Language
from ontolens.embedding import WordVectors
from ontolens.kb.network import Network
from ontolens.rank.arrays import Flags, Floats, Integers

CONFIDENCE_STEPS = 1000


@dataclass(frozen=True)
class Annotations:
    """A row for each concept of each mention, in reading order. Offsets run through the title, then the text."""

    documents: Integers
    starts: Integers
    ends: Integers
    in_title: Flags
    concepts: Integers
    confidences: Floats


class Annotator:
    def __init__(self, lexicon: Lexicon, network: Network, language: Language, embedding: WordVectors) -> None:
        self.network = network
        self.matcher = Matcher(lexicon, network, language)
        self._lexicon = lexicon
        self._language = language
        self._embedding = embedding

    def read(self, documents: Sequence[tuple[str, str]]) -> Batch:
        """Split titles and texts into words."""
        return Batch(documents, self._language, self._embedding)

    def annotate(self, batch: Batch) -> Annotations:
        mentions = self.matcher.find(batch)
        if not len(mentions.first):
            nothing = np.zeros(0, np.int64)
            return Annotations(nothing, nothing, nothing, np.zeros(0, bool), nothing, np.zeros(0))
        evidence = gather_evidence(batch, mentions, self._lexicon)
        sure = confidences(evidence, self._lexicon, mentions)

        kept = np.flatnonzero(sure)
        same = self.network.same[self._lexicon.concepts[evidence.senses[kept]]]
        kept = np.repeat(kept, np.diff(same.indptr))
        first, last = mentions.first[evidence.mentions[kept]], mentions.last[evidence.mentions[kept]]
        return Annotations(
            batch.documents[first],
            batch.within_document(batch.starts[first], first),
            batch.within_document(batch.ends[last], first),
            batch.in_title[first],
            same.indices,
            np.round(sure[kept].astype(float) * CONFIDENCE_STEPS) / CONFIDENCE_STEPS,
        )
