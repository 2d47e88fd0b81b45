import numpy as np

from ontolens.index import writer


def segments(engine):
    return list((engine.path / "derived" / "segments").iterdir())


def test_an_import_merges_as_it_goes_and_keeps_the_last_of_each_id(open_engine, monkeypatch):
    monkeypatch.setattr(writer, "_BATCH_DOCUMENTS", 5)
    monkeypatch.setattr(writer, "_FULL_SEGMENT_BYTES", 40_000)
    engine, files = open_engine(index_processes=1), []
    # Ids come again while their first version is being built, waits for a merge, and has been merged.
    ids = [*range(12), 10, *range(12, 30), 2, 20, *range(30, 200), 3, 100, 199]

    def documents():
        for number, id_ in enumerate(ids):
            files.append(len(segments(engine)))
            yield {"id": id_, "text": f"fish v{number}"}

    assert engine.add_documents(documents()).replaced == 6
    assert 1 < max(files) < len(ids) / 5 / 2
    assert sorted(int(hit.id) for hit in engine.search("fish", mode="keyword", limit=1000).hits) == list(range(200))
    for number, id_ in enumerate(ids):
        found = [hit.id for hit in engine.search(f"v{number}", mode="keyword").hits]
        assert found == ([] if id_ in ids[number + 1 :] else [str(id_)])


def test_ids_with_the_same_digest_are_told_apart(engine, monkeypatch):
    for module in ("builder", "rows"):
        monkeypatch.setattr(f"ontolens.index.{module}.digests", lambda texts: np.ones(len(list(texts)), np.int64))
    engine.add_documents([{"id": "a", "text": "fish"}, {"id": "b", "text": "fish"}])
    assert engine.add_documents([{"id": "c", "text": "fish"}, {"id": "b", "text": "tea"}]).replaced == 1
    assert {hit.id for hit in engine.search("fish", mode="keyword").hits} == {"a", "c"}
