import pytest
from click.testing import CliRunner

from ontolens import ConflictError, Engine, InvalidInputError, NotFoundError, Upload
from ontolens.cli import main
from samples import COUNTRIES, COUNTRIES_IRI, EX, by_concepts, ids

EDITED = COUNTRIES.replace("Iceland", "Rain").replace('"Sweden"', '"Svea"')


def files_of(engine):
    return {path for folder in engine.path.iterdir() if folder.is_dir() for path in folder.iterdir()}


def test_a_preview_tells_what_the_change_does_and_leaves_no_trace(countries, write):
    path, files = write("edited.ttl", EDITED), files_of(countries)
    preview = countries.load_graphs(path, preview=True)
    assert [each.concept for each in preview.added.concepts + preview.removed.concepts] == [f"{EX}Rain", f"{EX}Iceland"]
    assert [each.label for each in preview.added.labels + preview.removed.labels] == [
        "Rain",
        "Svea",
        "Iceland",
        "Sweden",
    ]
    assert (preview.added.triples, preview.removed.triples) == (3, 3)
    assert (files_of(countries), len(countries.graph_history())) == (files, 1)
    assert set(ids(by_concepts(countries))) == {"d1", "d2", "d3"}

    assert countries.load_graphs(path).annotated_documents == preview.annotated_documents >= 2
    assert set(ids(by_concepts(countries))) == {"d1", "d3", "d5"}


def test_rolling_back_an_edit_and_a_drop(countries, write):
    first, hits = countries.export_graph(COUNTRIES_IRI), ids(by_concepts(countries))
    countries.load_graphs(write("edited.ttl", EDITED))
    countries.drop_graph(COUNTRIES_IRI)
    assert countries.export_graph(COUNTRIES_IRI, version=1) == first
    with pytest.raises(NotFoundError, match="was dropped in version 3"):
        countries.roll_back_graph(COUNTRIES_IRI, 3)
    countries.roll_back_graph(COUNTRIES_IRI)
    assert "d5" in ids(by_concepts(countries))
    assert countries.roll_back_graph(COUNTRIES_IRI, 1).graphs[0].version == 5
    assert (countries.export_graph(COUNTRIES_IRI), ids(by_concepts(countries))) == (first, hits)


def test_a_stale_version_or_an_empty_file_changes_nothing(countries, write):
    for stale in (0, 2):
        with pytest.raises(ConflictError, match="is at version 1"):
            countries.load_graphs(write("edited.ttl", EDITED), if_version=stale)
    for content in ("", "@prefix a: <urn:a> ."):
        with pytest.raises(InvalidInputError):
            countries.load_graphs(write("empty.ttl", content), graph=COUNTRIES_IRI)
    assert countries.drop_graph(COUNTRIES_IRI, if_version=1).graphs[0].version == 2


def test_a_merged_fragment_is_not_passed_off_as_the_original(countries):
    countries.put_graph(COUNTRIES_IRI, Upload("more", b"<urn:s> <urn:p> 1 ."), merge=True)
    with pytest.raises(NotFoundError, match="made by an edit"):
        countries.original_file(COUNTRIES_IRI)


def test_the_commands(countries, write):
    def kb(*arguments):
        return CliRunner().invoke(main, ["--data", str(countries.path), "kb", *map(str, arguments)])

    path, graph = write("edited.ttl", EDITED), ("--graph", COUNTRIES_IRI)
    assert f'+ "Svea" of <{EX}Sweden>' in kb("load", path, "--preview").stdout
    assert [kb("load", path, "--if-version", 1).exit_code for _ in range(2)] == [0, 1]
    assert "loaded edited.ttl" in kb("history").stdout
    assert "/ontologies/countries" in kb("list").stdout
    assert "Iceland" in kb("export", *graph, "--version", 1).stdout
    assert "3 added, 3 removed" in kb("rollback", *graph).stdout
    assert kb("export", *graph, "--original").stdout == COUNTRIES


def test_an_edit_builds_on_another_writers_and_not_on_one_taken_back(countries, write):
    def mark(engine, word):
        engine.update(f'INSERT DATA {{ GRAPH <{COUNTRIES_IRI}> {{ <urn:s> <urn:mark> "{word}" }} }}')

    mark(countries, "first")
    with Engine(countries.path) as other:
        mark(other, "foreign")
    mark(countries, "second")
    countries.load_graphs(write("edited.ttl", f'{COUNTRIES} <urn:s> <urn:mark> "previewed" .'), preview=True)
    mark(countries, "third")
    mark(countries, "fourth")
    marks = [row["o"].value for row in countries.query("SELECT ?o { ?s <urn:mark> ?o } ORDER BY ?o")]
    assert marks == ["first", "foreign", "fourth", "second", "third"]
    assert [(each.added, each.removed) for each in countries.graph_history()[:5]] == [(1, 0)] * 5
    assert countries.graphs()[0].triples == countries.graph_history()[-1].triples + 5
