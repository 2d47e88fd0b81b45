"""What a search answers. The HTTP API returns these models as they are."""

from pydantic import Field

from ontolens.search.answer import Answer, WeightedConcept
from ontolens.search.facets import Facets
from ontolens.search.readings import OfferedSense, ShownReading
from ontolens.search.refinements import Refinement
from ontolens.search.tag_groups import TagGroup


class HitConcept(WeightedConcept):
    matched: bool = Field(description="Whether the query asked for it.")


class Highlight(Answer):
    """A stretch of a title or snippet, in code points, that matched a word or a concept."""

    start: int
    end: int
    concept: str | None = None


class ConceptTerm(Answer):
    iri: str
    label: str
    document_weight: float
    weight: float = Field(description="In the query, or in the profile.")
    contribution: float = Field(description="document_weight * weight / (document_norm * norm).")


class CosineExplanation(Answer):
    value: float = Field(description="The sum of the terms' contributions.")
    document_norm: float
    norm: float = Field(description="Of the query vector, or of the profile.")
    terms: list[ConceptTerm]


class KeywordTerm(Answer):
    term: str
    weight: float = Field(description="In the query.")
    frequency: float = Field(description="In the document, the title's words weighted.")
    rarity: float
    contribution: float


class KeywordExplanation(Answer):
    value: float = Field(description="BM25: the sum of the terms' contributions.")
    terms: list[KeywordTerm]


class SignalExplanation(Answer):
    """One source of evidence. It adds value * factor to `sim` or `prm`."""

    name: str
    value: float
    factor: float = Field(description="Its share, and the scaling that makes the best result's sum 1.")


class HitExplanation(Answer):
    """score = lambda * prm + (1 - lambda) * sim."""

    sim: float
    prm: float
    bearing: float = Field(description="What the values of `prm_signals` were multiplied by: √sim in `auto`, else 1.")
    plain_rank: int = Field(description="Its rank, from 1, without personalization.")
    sim_signals: list[SignalExplanation]
    prm_signals: list[SignalExplanation]
    concepts: CosineExplanation | None = Field(None, description="The signal `concepts`: cos(d, q).")
    keywords: KeywordExplanation | None = Field(None, description="The signal `keywords`.")
    feedback: KeywordExplanation | None = Field(None, description="The signal `feedback`.")
    interests: CosineExplanation | None = Field(None, description="The signal `interests`: cos(d, u).")


class Hit(Answer):
    id: str
    title: str
    score: float
    related: bool = Field(
        False, description="Whether it has none of the query's words or concepts, but is like the best."
    )
    url: str | None = None
    date: str | None = None
    snippet: str | None = Field(None, description="Plain text, never markup.")
    highlights: list[Highlight] = Field([], description="Within the snippet.")
    title_highlights: list[Highlight] = Field([])
    concepts: list[HitConcept] = Field(description="The weightiest, those that matched first.")
    explanation: HitExplanation | None = None


class Interpretation(Answer):
    """How the query was read."""

    mode: str
    corrected: str | None = Field(description="The words that were searched for, where a typo was corrected.")
    sparql: str | None = Field(description="The query that was given, or the one that the words were read as.")
    reading: ShownReading | None = Field(description="How the words were read through the graph, if they were.")
    other_readings: list[ShownReading]
    tuples: int | None = Field(description="Distinct rows in the SPARQL result.")
    concept_count: int = Field(description="Concepts in the query vector, whether or not a document has them.")
    concepts: list[WeightedConcept] = Field(
        description="The query vector, commonest concepts first: 20 of them, or all with `explain`."
    )
    terms: list[str] = Field(description="The keywords, stemmed.")
    feedback_terms: list[str] = Field(description="The terms that the best results added.")
    notices: list[str] = Field(description="What was done differently than asked, and why.")


class SpecificityExplanation(Answer):
    """The geometric mean of the spec values that are present. A query in words has only `words`."""

    spec1: float | None = None
    variables: int | None = None
    conditions: int | None = None
    spec2: float | None = None
    query_concepts: int | None = None
    graph_concepts: int | None = None
    spec3: float | None = None
    words: float | None = None
    rivals: float | None = None
    results: int
    documents: int


class ImpactPoint(Answer):
    lambda_: float = Field(alias="lambda")
    gamma: float


class Explanation(Answer):
    specificity: SpecificityExplanation
    curve: list[ImpactPoint] = Field(description="The impact at each λ; empty where no profile bears on the results.")
    target: float | None = Field(description="(1 - specificity) * gamma(1): the impact that a dynamic λ stays within.")
    reason: str = Field(description="Why λ is what it is, in a sentence.")


class SearchResult(Answer):
    hits: list[Hit]
    total: int
    related: int = Field(description="How many of the total are only like the best, without the query's words.")
    incomplete: bool = Field(False, description="Whether results may be missing. The first notice then says why.")
    lambda_: float = Field(alias="lambda")
    specificity: float
    interpretation: Interpretation
    senses: list[OfferedSense] = Field([], description="Of each ambiguous phrase, the three likeliest for the user.")
    groups: list[TagGroup] | None = None
    facets: Facets | None = None
    refinements: list[Refinement] | None = None
    explanation: Explanation | None = None
