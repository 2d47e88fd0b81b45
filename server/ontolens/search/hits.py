"""One result as it is shown: its concepts, and where it matched."""

from ontolens.annotate.words import word_end
from ontolens.content.state import State
from ontolens.corpus.store import Shown
from ontolens.index.segment import Segment
from ontolens.rank.arrays import Flags
from ontolens.search.query import Query
from ontolens.search.snippets import Match, cut_snippet, find_matches, highlights, without_overlaps

_HIT_CONCEPTS = 8


class HitDetails:
    """For one search, so that the query's columns are looked up once for each segment. Gives fields of `Hit`."""

    def __init__(self, query: Query, state: State) -> None:
        self._query = query
        self._state = state
        self._asked = [iri for iri in query.vector if iri in state.concepts.annotated]
        self._marks: dict[int, tuple[Segment, Flags | None, Flags]] = {}

    def concepts(self, row: int) -> list[dict[str, object]]:
        name_of, asked = self._state.knowledge.name_of, self._query.vector
        return [
            {"iri": iri, "label": name_of(iri), "weight": weight, "matched": iri in asked}
            for iri, weight in self._state.concepts.weightiest(row, _HIT_CONCEPTS, self._marked(row)[1])
        ]

    def snippet(self, document: Shown, row: int, size: int | None) -> dict[str, object]:
        if size is None:
            return {"highlights": [], "title_highlights": []}  # quicker than pydantic's copying of defaults
        segment, concepts, terms = self._marked(row)
        texts, title_length = (document.title, document.text), len(document.title)
        matches: tuple[list[Match], list[Match]] = ([], [])
        for start, end, concept, _ in self._state.concepts.spans(row, concepts) if concepts is not None else ():
            shift = 0 if start < title_length else title_length
            matches[start >= title_length].append(Match(start - shift, end - shift, concept, True))

        places = self._state.texts.places_of(row, terms)
        if places is None:
            language = self._state.knowledge.language
            in_title, in_text = (
                find_matches(*pair, self._query.terms, language) for pair in zip(texts, matches, strict=True)
            )
        else:
            for field, start, column in places.tolist():
                matches[field].append(Match(start, word_end(texts[field], start), segment.terms.names[column], False))
            in_title, in_text = map(without_overlaps, matches)
        snippet, marked = cut_snippet(document.text, in_text, size)
        return {"snippet": snippet, "highlights": marked, "title_highlights": highlights(in_title)}

    def _marked(self, row: int) -> tuple[Segment, Flags | None, Flags]:
        number, _ = self._state.rows.locate(row)
        if number not in self._marks:
            segment, query = self._state.rows.parts[number].segment, self._query
            concepts = segment.concepts.marks(self._asked) if self._asked else None
            self._marks[number] = segment, concepts, segment.terms.marks(query.terms)
        return self._marks[number]
