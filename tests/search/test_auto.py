from samples import COUNTRIES


def test_the_only_document_is_found_by_its_concept(engine, write):
    engine.load_graphs(write("countries.ttl", COUNTRIES))
    engine.add_documents([{"id": "first", "text": "News from Kenya."}])
    (annotation,) = engine.annotations("first")

    result = engine.search(sparql=f"SELECT ?x {{ VALUES ?x {{ <{annotation.concept}> }} }}")

    assert [(hit.id, hit.score) for hit in result.hits] == [("first", 1)]
