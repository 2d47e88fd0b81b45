import random

import pytest

from ontolens.search.readings import chosen_senses, shown

STAFF = "https://example.org/staff#"
WORDS = """engineers employees departments towns canteens Ada Research Mercury Europe Python thai salary skill born
    manager reports works budget not no most fewest highest oldest best more than between and or in of with the how
    many total average where when who 2 90k 1991 -3.5 1e999 ٣ ² " } { # \\ ?x <a> . 's \0 \ud800 é 中"""


def test_a_bare_class_means_itself_and_all_below(read):
    names = {iri.removeprefix(STAFF) for iri in read("employees").readings[0].concepts}
    assert names == {"Employee", "Engineer", "Designer", "SalesAgent", "Ada", "Boris", "Chen", "Dara", "Emil"}


@pytest.mark.parametrize(
    ("words", "is_sure", "keywords"),
    [
        ("Ada", True, ""),
        ("holiday plans of engineers in Research", True, "holiday plans"),
        ("a room full of smoke makes any long afternoon meeting hard to bear", False, None),
    ],
)
def test_sureness(read, words, is_sure, keywords):
    understanding = read(words)
    assert understanding.is_sure == is_sure
    assert keywords in (None, understanding.readings[0].keywords)


@pytest.mark.parametrize("meant", ["MercuryRoom", "MercuryProject"])
def test_a_sense_follows_choice_and_interest(read, meant):
    assert list(read("Mercury", chosen_senses([f"mercury={STAFF}{meant}"])).readings[0].concepts) == [STAFF + meant]
    liked = read("Mercury", interest=lambda iri: float(iri.endswith(meant)))
    assert list(liked.readings[0].concepts) == [STAFF + meant]


def test_a_phrase_can_be_kept_a_keyword(read):
    assert read("engineers in Research", chosen_senses(["Research="])).readings[0].keywords == "Research"


def test_a_shown_reading_has_what_chips_need(read):
    reading = shown(0, read("who leads Mercury").readings[0])
    led, mercury = reading.links
    assert (led.kind, led.iri) == ("property", STAFF + "ledBy")
    assert (mercury.start, mercury.end, mercury.iri) == (10, 17, STAFF + "MercuryProject")
    assert [(other.iri, other.hint) for other in mercury.others] == [(STAFF + "MercuryRoom", "Room")]


def test_any_words_give_sparql_that_selects_the_concepts(staff, read):
    generator, checked = random.Random(1), 0
    for _ in range(400):
        text = " ".join(generator.choices(WORDS.split(), k=generator.choice([2, 3, 4, 5, 6, 8, 12, 25, 200])))
        for reading in read(text).readings[:1]:
            staff.query(reading.sparql)
            selected = {row["x"] for row in staff.query(reading.concepts_sparql)}
            assert set(reading.concepts) == {term.value for term in selected if str(term).startswith("<")}, text
            checked += 1
    assert checked > 200
