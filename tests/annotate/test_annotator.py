import unicodedata

import pytest

from ontolens import Engine

GRAPH = """
@prefix : <https://example.org/> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix obo: <http://www.geneontology.org/formats/oboInOwl#> .

:Country a owl:Class ; rdfs:label "country"@en, "Land"@de .
:Africa rdfs:label "Africa"@en-GB .
:SouthAfrica a :Country ; rdfs:label "South Africa" .
:Wales a :Country ; rdfs:label "Wales" .
:Turkey a :Country ; rdfs:label "Turkey" .
:USA a :Country ; rdfs:label "United States" ; skos:altLabel "US" .
:StLouis rdfs:label "St. Louis" .
:SpicyPizza a owl:Class .
:Q4711 a owl:Class .
:DejaVu a skos:Concept ; skos:prefLabel "déjà vu"@en ; skos:hiddenLabel "paramnesia" .
:Cafe a skos:Concept ; skos:prefLabel "cafe" .
:Mouse a owl:Class ; rdfs:label "mouse" ; obo:hasExactSynonym "Mus musculus" .
:Secretary a owl:Class ; rdfs:label "secretary of state" .
:University a owl:Class ; rdfs:label "university" .
:Old a owl:Class ; rdfs:label "phlogiston" ; owl:deprecated true .
:Cpp rdfs:label "C++" .
:Tokyo rdfs:label "東京" .
:Car a owl:Class ; rdfs:label "car" ; owl:equivalentClass :Automobile .
:Automobile rdfs:label "automobile" .
:borders a owl:ObjectProperty ; rdfs:label "borders" .

:Bird a owl:Class ; rdfs:label "bird" ; skos:altLabel "poultry" .
:TurkeyBird rdfs:subClassOf :Bird ; rdfs:label "turkey" .
:Metal a owl:Class ; rdfs:label "metal" .
:Zinc rdfs:subClassOf :Metal ; rdfs:label "zinc" .
:Copper rdfs:subClassOf :Metal ; rdfs:label "copper" .
:Lead rdfs:subClassOf :Metal ; rdfs:label "lead" .
:Advantage a owl:Class ; rdfs:label "advantage" ; skos:related :Race .
:Race a owl:Class ; rdfs:label "race" .
:LeadInRace rdfs:subClassOf :Advantage ; rdfs:label "lead" ; skos:related :Race .
:Wine a owl:Class ; rdfs:label "wine" .
:Sherry rdfs:subClassOf :Wine ; rdfs:label "sherry" .
:PortWine rdfs:subClassOf :Wine ; rdfs:label "port" .
:Harbour a owl:Class ; rdfs:label "harbour" .
:Seaport rdfs:subClassOf :Harbour ; rdfs:label "port" ; skos:altLabel "seaport" .

:Texas rdfs:label "Texas" .
:France rdfs:label "France" .
:ParisTexas rdfs:label "Paris" ; :in :Texas .
:ParisFrance rdfs:label "Paris" ; :in :France .
"""


@pytest.fixture(scope="module")
def annotated(tmp_path_factory):
    """The (words, concept) pairs found in a text, for the likeliest senses of each mention."""
    folder = tmp_path_factory.mktemp("annotator")
    (folder / "graph.ttl").write_text(GRAPH)
    with Engine(folder / "data") as engine:
        engine.load_graphs(folder / "graph.ttl")

        def found(text, title=""):
            engine.add_documents([{"id": "d", "title": title, "text": text}])
            annotations = engine.annotations("d")
            return [
                ((title if a.field == "title" else text)[a.start : a.end], a.concept.rpartition("/")[2])
                for a in annotations
                if a.confidence == max(b.confidence for b in annotations if (b.field, b.start) == (a.field, a.start))
            ]

        yield found


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Trade with South Africa and Africa.", [("South Africa", "SouthAfrica"), ("Africa", "Africa")]),
        ("They went south. Africa was far.", [("Africa", "Africa")]),
        ("From St. Louis, or St Louis.", [("St. Louis", "StLouis"), ("St Louis", "StLouis")]),
        ("Two countries' mice.", [("countries", "Country"), ("mice", "Mouse")]),
        ("Both secretaries of state.", [("secretaries of state", "Secretary")]),
        ("The universe is universal.", []),
        ("A wale on the hull.", []),
        ("One spicy pizza, please.", [("spicy pizza", "SpicyPizza")]),
        ("It was deja vu in the Café.", [("deja vu", "DejaVu"), ("Café", "Cafe")]),
        ("Of paramnesia in Mus musculus.", [("paramnesia", "DejaVu"), ("Mus musculus", "Mouse")]),
        ("The Land of Q4711 borders on phlogiston.", []),
        ("We use C++, not C.", [("C++", "Cpp")]),
        ("昨日東京へ", [("東京", "Tokyo")]),
        ("🙂🙂 Wales", [("Wales", "Wales")]),
        ("A red car.", [("car", "Automobile"), ("car", "Car")]),
        ("The US told us that U.S. trade grew.", [("US", "USA"), ("U.S", "USA")]),
        ("TELL US MORE", []),
        ("", []),
    ],
)
def test_labels_are_found_with_their_offsets(annotated, text, expected):
    assert annotated(text) == expected


def test_decomposed_accents_stay_inside_their_word(annotated):
    words = unicodedata.normalize("NFD", "déjà vu")
    assert annotated(f"Such {words} again") == [(words, "DejaVu")]


def test_a_label_does_not_run_from_the_title_into_the_text(annotated):
    assert annotated("Africa is large.", title="Wales and the South") == [("Wales", "Wales"), ("Africa", "Africa")]


@pytest.mark.parametrize(
    ("text", "word", "sense"),
    [
        ("Exports from Turkey rose.", "Turkey", "Turkey"),
        ("We roasted a turkey for dinner.", "turkey", "TurkeyBird"),
        ("The smelter produces zinc, copper and lead from ore.", "lead", "Lead"),
        ("She took the lead on the last lap and won the race.", "lead", "LeadInRace"),
        ("After dinner he drank a glass of port from the bottle.", "port", "PortWine"),
        ("The ship left port with its cargo and sailed along the coast.", "port", "Seaport"),
        ("A fair in Paris, not far from Texas.", "Paris", "ParisTexas"),
        ("A fair in Paris, the pride of France.", "Paris", "ParisFrance"),
    ],
)
def test_the_sense_follows_capitals_context_and_kin(annotated, text, word, sense):
    assert [concept for words, concept in annotated(text) if words == word] == [sense]


@pytest.mark.parametrize("text", ["The minister will lead talks.", "She hopes to lead the party."])
def test_a_verb_is_no_concept(annotated, text):
    assert annotated(text) == []


def test_a_change_among_neighbours_revises_the_sense(tmp_path):
    graph = tmp_path / "graph.ttl"
    graph.write_text(GRAPH)
    with Engine(tmp_path / "data") as engine:
        engine.load_graphs(graph)
        engine.add_documents([{"id": "fair", "text": "In Paris, Texas."}, {"id": "other", "text": "Of mice."}])
        graph.write_text(GRAPH.replace(":in :Texas", ":in :X").replace(":in :France", ":in :Texas"))

        assert engine.load_graphs(graph).annotated_documents == 1
        likeliest = max((a for a in engine.annotations("fair") if a.label == "Paris"), key=lambda a: a.confidence)
        assert likeliest.concept.endswith("ParisFrance")


def test_labels_and_stemmer_follow_the_language(tmp_path):
    (tmp_path / "graph.ttl").write_text(GRAPH)
    with Engine(tmp_path / "data", language="de") as engine:
        engine.load_graphs(tmp_path / "graph.ttl")
        engine.add_documents([{"id": "d", "text": "In vielen Ländern, nicht in einem country."}])

        assert [(a.label, a.start) for a in engine.annotations("d")] == [("Land", 10)]
        assert engine.search("Länder").total == 1
