"""What Ontolens is measured against."""

import json
from collections.abc import Callable, Iterator
from pathlib import Path

import bm25s
import pyoxigraph as ox
import Stemmer
import tantivy

from ontolens import Engine

Search = Callable[[str], object]

_AGGREGATE = """SELECT ?document (SUM(?weight) AS ?sim) {
    %s . ?annotation <urn:concept> ?x ; <urn:document> ?document ; <urn:weight> ?weight
} GROUP BY ?document ORDER BY DESC(?sim) LIMIT 10"""


def texts(corpus: Path) -> Iterator[str]:
    with corpus.open() as lines:
        for document in map(json.loads, lines):
            yield f"{document['title']} {document['text']}"


def with_bm25s(corpus: Path) -> Search:
    stemmer, index = Stemmer.Stemmer("english"), bm25s.BM25()

    def tokens(some: list[str]) -> object:
        return bm25s.tokenize(some, stopwords="en", stemmer=stemmer, show_progress=False)

    index.index(tokens(list(texts(corpus))), show_progress=False)
    return lambda query: index.retrieve(tokens([query]), k=10, show_progress=False)


def with_tantivy(corpus: Path) -> Search:
    schema = tantivy.SchemaBuilder()
    schema.add_text_field("text", tokenizer_name="en_stem")
    index = tantivy.Index(schema.build())
    with index.writer() as writer:
        for text in texts(corpus):
            writer.add_document(tantivy.Document(text=text))
    index.reload()
    searcher = index.searcher()
    return lambda query: searcher.search(index.parse_query(query, ["text"]), 10)


def with_aggregate(engine: Engine, patterns: list[str], folder: Path) -> Callable[[str], list[str]]:
    """The cosine ranking as one SPARQL query over annotation triples, without a profile.

    The store holds only the annotations and graph triples that these patterns reach, which favours it.
    """
    store, prefixes = ox.Store(folder), engine.prefixes()
    answers = {pattern: [row["x"] for row in engine.query(f"SELECT ?x {{ {pattern} }}")] for pattern in patterns}  # type: ignore[union-attr]
    for pattern, concepts in answers.items():
        store.update(
            f"INSERT DATA {{ {' . '.join(pattern.replace('?x', str(x)) for x in concepts)} }}", prefixes=prefixes
        )
    iris = {concept.value for concepts in answers.values() for concept in concepts}  # type: ignore[union-attr]
    store.bulk_load("".join(_annotations(engine, iris)), ox.RdfFormat.TURTLE)
    store.optimize()
    return lambda pattern: [row[0].value for row in store.query(_AGGREGATE % pattern, prefixes=prefixes)]  # type: ignore[union-attr]


def _annotations(engine: Engine, concepts: set[str]) -> Iterator[str]:
    with engine._states.view() as view:
        state = view.state
    for concept in concepts & state.concepts.annotated.keys():
        weights = state.concepts.cosines({concept: 1})
        for row in weights.nonzero()[0].tolist():
            document = f'"{state.rows.id_of(row)}"'
            yield f"[] <urn:concept> <{concept}> ; <urn:document> {document} ; <urn:weight> {weights[row]:e} .\n"
