import pytest

from ontolens import InvalidInputError, NotFoundError
from samples import COUNTRIES, EX, by_concepts, ids

WITH_SYNONYM = f'{COUNTRIES} ex:Sweden skos:altLabel "rain" .'


def found(engine, document):
    return [annotation.concept.removeprefix(EX) for annotation in engine.annotations(document)]


def test_any_text_is_annotated_as_a_document_would_be(shared_countries):
    text = shared_countries.document("d1").text
    assert shared_countries.annotate(text) == shared_countries.annotations("d1") != []


def test_a_blocked_synonym_loses_its_annotations_for_good(countries, write, open_engine):
    countries.load_graphs(write("countries.ttl", WITH_SYNONYM))
    assert "d5" in ids(by_concepts(countries))

    assert countries.block_label("Rains") == 1
    assert "d5" not in ids(by_concepts(countries))

    engine = open_engine()
    engine.load_graphs(write("countries.ttl", f'{WITH_SYNONYM} ex:Peru skos:altLabel "rain" .'))
    engine.add_documents([{"id": "d6", "text": "More rain."}])
    engine.reindex()
    assert found(engine, "d5") == found(engine, "d6") == engine.annotate("rain") == []

    engine.unblock_label("rain")
    assert set(found(engine, "d6")) == {"Peru", "Sweden"}
    assert [label.label.lower() for label in engine.ambiguous_labels()] == ["rain"]


def test_a_label_blocked_for_one_concept_keeps_its_other_sense(countries, write):
    countries.load_graphs(write("countries.ttl", f'{WITH_SYNONYM} ex:Peru skos:altLabel "rain" .'))
    countries.block_label("rain", f"{EX}Sweden")
    assert found(countries, "d5") == ["Peru"]
    assert countries.blocked_labels() == [("rain", f"{EX}Sweden")]


def test_a_correction_outlasts_edits_of_the_document_and_the_graph(countries, write):
    countries.correct_annotation("d1", "norway", f"{EX}Iceland")
    countries.correct_annotation("d1", "Peru", None)
    countries.correct_annotation("d1", "fish", f"{EX}Kenya")
    assert found(countries, "d1") == ["Kenya", "Iceland", "Iceland"]

    countries.add_documents([{"id": "d1", "title": "Peru", "text": "From Norway and Sweden."}])
    assert found(countries, "d1") == ["Iceland", "Sweden"]
    countries.load_graphs(write("countries.ttl", COUNTRIES.replace("ex:Iceland", "ex:Other")))
    assert found(countries, "d1") == ["Sweden"]
    countries.load_graphs(write("countries.ttl", COUNTRIES))
    assert found(countries, "d1") == ["Iceland", "Sweden"]

    countries.undo_correction("d1", "NORWAY")
    assert found(countries, "d1") == ["Norway", "Sweden"]
    assert found(countries, "d3") == ["Norway", "Kenya", "Kenya"]


@pytest.mark.parametrize(
    ("method", "arguments", "error", "cause"),
    [
        ("block_label", ["?!"], InvalidInputError, "holds no word"),
        ("block_label", ["Peru", "urn:none"], InvalidInputError, "No loaded graph"),
        ("unblock_label", ["Peru"], NotFoundError, "not blocked"),
        ("correct_annotation", ["d1", "Sweden", None], InvalidInputError, "does not hold"),
        ("correct_annotation", ["none", "Peru", None], NotFoundError, "no document"),
        ("undo_correction", ["d1", "Peru"], NotFoundError, "no correction"),
    ],
)
def test_a_mistake_is_named(shared_countries, method, arguments, error, cause):
    with pytest.raises(error, match=cause):
        getattr(shared_countries, method)(*arguments)
