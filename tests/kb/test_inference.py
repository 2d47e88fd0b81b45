import owlrl
import pytest
import rdflib
from hypothesis import example, given, settings
from hypothesis import strategies as st

from ontolens import LimitExceededError
from ontolens.kb.inference import infer
from ontolens.kb.namespaces import OWL, SAME_AS, SKOS, SUBCLASS_OF, SUBPROPERTY_OF, TYPE
from ontolens.kb.syntaxes import parse
from samples import COUNTRIES, EX, PREFIXES, by_concepts, ids

INVERSE, SYMMETRIC, TRANSITIVE = OWL["inverseOf"], OWL["SymmetricProperty"], OWL["TransitiveProperty"]
EQUAL_CLASS, EQUAL_PROPERTY = OWL["equivalentClass"], OWL["equivalentProperty"]
BUILT_IN = {
    *((p, TYPE, kind) for p in (EQUAL_CLASS, EQUAL_PROPERTY, SAME_AS) for kind in (SYMMETRIC, TRANSITIVE)),
    *((p, TYPE, TRANSITIVE) for p in (SUBCLASS_OF, SUBPROPERTY_OF, SKOS["broaderTransitive"])),
    (INVERSE, TYPE, SYMMETRIC),
    (EQUAL_CLASS, SUBPROPERTY_OF, SUBCLASS_OF),
    (EQUAL_PROPERTY, SUBPROPERTY_OF, SUBPROPERTY_OF),
    *((SKOS[name], SUBPROPERTY_OF, SKOS[f"{name}Transitive"]) for name in ("broader", "narrower")),
    *((SKOS[f"broader{end}"], INVERSE, SKOS[f"narrower{end}"]) for end in ("", "Transitive")),
}


def naive_closure(stated):
    facts = set(stated)
    while True:
        axioms, new = facts | BUILT_IN, set()
        for s, p, o in facts:
            new |= {(s, q, o) for a, b, q in axioms if (a, b) == (p, SUBPROPERTY_OF)}
            new |= {(o, q, s) for a, b, q in axioms if (a, b) == (p, INVERSE)}
            new |= {(o, q, s) for q, b, a in axioms if (a, b) == (p, INVERSE)}
            new |= {(o, p, s)} if (p, TYPE, SYMMETRIC) in axioms else set()
            new |= {(s, p, c) for a, b, c in facts if (a, b) == (o, p) and (p, TYPE, TRANSITIVE) in axioms}
            new |= {(s, p, c) for a, b, c in facts if (p, a, b) == (TYPE, o, SUBCLASS_OF)}
            new |= {(c, p, o) for a, b, c in facts if (a, b) == (s, SAME_AS)}
            new |= {(s, p, c) for a, b, c in facts if (a, b) == (o, SAME_AS)}
        idle = (SUBCLASS_OF, SUBPROPERTY_OF, EQUAL_CLASS, EQUAL_PROPERTY, SAME_AS)
        new = {(s, p, o) for s, p, o in new if s[0] != '"' and not (s == o and p in idle)}
        if new <= facts:
            return {triple for triple in facts if not triple[1].startswith("_:")}
        facts |= new


def one_of(*terms):
    return st.sampled_from(terms)


THINGS, CLASSES = one_of("<a>", "<b>", "<c>", "_:d"), one_of("<A>", "<B>", "<C>", "_:D")
PROPERTIES = one_of("<p>", "<q>", "<r>", "_:s", "_:t")
TRIPLES = st.one_of(
    st.tuples(THINGS, one_of("<p>", "<q>", "<r>"), THINGS | one_of('"text"')),
    st.tuples(THINGS, one_of(SAME_AS, SKOS["broader"], SKOS["narrower"]), THINGS),
    st.tuples(THINGS, one_of(TYPE), CLASSES),
    st.tuples(CLASSES, one_of(SUBCLASS_OF, EQUAL_CLASS, SAME_AS), CLASSES),
    st.tuples(PROPERTIES, one_of(SUBPROPERTY_OF, EQUAL_PROPERTY, INVERSE), PROPERTIES),
    st.tuples(PROPERTIES, one_of(TYPE), one_of(SYMMETRIC, TRANSITIVE)),
)


@settings(max_examples=150)
@given(st.sets(TRIPLES, min_size=4, max_size=14))
@example({("<a>", "<p>", "<b>"), ("<p>", INVERSE, "_:s"), ("_:s", INVERSE, "<p>"), ("_:s", SUBPROPERTY_OF, "<q>")})
def test_inference_equals_a_naive_fixpoint(stated):
    assert infer(stated, 10**6) == naive_closure(stated) - stated


def test_facts_agree_with_owlrl():
    ontology = f"""{PREFIXES}
        ex:Capital rdfs:subClassOf ex:City . ex:City owl:equivalentClass ex:Town .
        ex:Place owl:unionOf (ex:Town ex:Land) . ex:Port owl:intersectionOf (ex:City ex:Coastal) .
        ex:capitalOf rdfs:subPropertyOf ex:in . ex:in a owl:TransitiveProperty ; owl:inverseOf ex:has .
        ex:borders a owl:SymmetricProperty ; owl:equivalentProperty ex:touches .
        ex:oslo a ex:Capital ; ex:capitalOf ex:norway ; owl:sameAs ex:christiania . ex:bergen a ex:Port .
        ex:norway a ex:Land ; ex:in ex:europe ; ex:borders ex:sweden ."""
    graph = rdflib.Graph().parse(data=ontology)
    owlrl.DeductiveClosure(owlrl.OWLRL_Semantics).expand(graph)
    stated = set(parse(ontology.encode(), "places.ttl", EX).triples)

    def facts(triples):
        return {(s, p, o) for s, p, o in triples if EX in s and EX in o and s != o and (EX in p or p == TYPE)}

    assert facts(stated | infer(stated, 1000)) == facts(tuple(term.n3() for term in triple) for triple in graph)
    assert (f"<{EX}europe>", f"<{EX}has>", f"<{EX}christiania>") in infer(stated, 1000)


def test_a_search_sees_each_kind_of_inference(engine, write):
    kinds = {
        "subclass": ("ex:A rdfs:subClassOf ex:B . ex:B rdfs:subClassOf ex:C . X a ex:A", "?x a ex:C"),
        "equalClass": ("ex:D owl:equivalentClass ex:E . X a ex:E", "?x a ex:D"),
        "subproperty": ("ex:a rdfs:subPropertyOf ex:b . X ex:a 1", "?x ex:b 1"),
        "equalProperty": ("ex:c owl:equivalentProperty ex:d . X ex:d 1", "?x ex:c 1"),
        "inverse": ("ex:e owl:inverseOf ex:f . ex:it ex:f X", "?x ex:e ex:it"),
        "symmetric": ("ex:g a owl:SymmetricProperty . ex:it ex:g X", "?x ex:g ex:it"),
        "transitive": ("ex:h a owl:TransitiveProperty . X ex:h [ ex:h ex:it ]", "?x ex:h ex:it"),
        "sameAs": ("ex:alias owl:sameAs X ; ex:i 1", "?x ex:i 1"),
        "broader": ("ex:top skos:narrower X", "?x skos:broader ex:top"),
        "narrower": ("X skos:broader [ skos:broader ex:root ]", "ex:root skos:narrowerTransitive ?x"),
    }
    turtle = "".join(f"{facts.replace('X', f'ex:{kind}')} .\n" for kind, (facts, _) in kinds.items())
    engine.load_graphs(write("kinds.ttl", PREFIXES + turtle))
    engine.add_documents({"id": kind, "concepts": [EX + kind]} for kind in kinds)
    found = {kind: ids(by_concepts(engine, f"SELECT ?x {{ {pattern} }}")) for kind, (_, pattern) in kinds.items()}
    assert found == {kind: [kind] for kind in kinds}


def test_too_much_inference_changes_nothing(open_engine, write):
    engine = open_engine(inference_max_triples=2)
    with pytest.raises(LimitExceededError, match="inference_max_triples"):
        engine.load_graphs(write("countries.ttl", COUNTRIES))
    assert engine.graphs() == []
