"""A graph and a corpus small enough to work out by hand, and short ways to search them."""

EX = "http://example.org/"
PREFIXES = f"""
@prefix ex: <{EX}> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
"""
COUNTRIES_IRI = f"{EX}countries"
COUNTRIES = f"""{PREFIXES}
ex:countries a owl:Ontology .
ex:Nordic rdfs:subClassOf ex:Country .
ex:Norway a ex:Nordic ; rdfs:label "Norway" ; ex:tradesWith ex:Peru, ex:Kenya ; ex:millions "5" .
ex:Sweden a ex:Nordic ; rdfs:label "Sweden" ; ex:tradesWith ex:Peru ; ex:millions "10" .
ex:Iceland a ex:Nordic ; rdfs:label "Iceland" .
ex:Peru a ex:Country ; rdfs:label "Peru" .
ex:Kenya a ex:Country ; rdfs:label "Kenya" .
"""
DOCUMENTS = [
    {"id": "d1", "text": "Fish from Norway goes from Norway to Peru."},
    {"id": "d2", "text": "Timber from Sweden."},
    {"id": "d3", "text": "Tea goes to Norway from Kenya, says Kenya."},
    {"id": "d4", "text": "Copper from Peru."},
    {"id": "d5", "text": "Rain is expected."},
]
NORDIC = "SELECT ?c WHERE { ?c a ex:Nordic }"


def ids(result):
    return [hit.id for hit in result.hits]


def by_concepts(engine, sparql=NORDIC, **options):
    return engine.search(sparql=sparql, mode="concept", **options)


def by_keywords(engine, words, **options):
    return engine.search(words, mode="keyword", **options)


def row_count(engine, sparql):
    return by_concepts(engine, sparql).interpretation.tuples


def event(user, document, action="save", **fields):
    return {"user": user, "document": document, "action": action, **fields}
