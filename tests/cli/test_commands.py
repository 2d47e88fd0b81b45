import json

import pytest
from click.testing import CliRunner

from ontolens.cli import main
from samples import COUNTRIES, COUNTRIES_IRI, DOCUMENTS, NORDIC


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(command, exit_code=0, **options):
        result = CliRunner().invoke(main, command, catch_exceptions=False, **options)
        assert result.exit_code == exit_code, result.output
        return result

    return run


def test_from_files_to_a_personalized_search(run, write):
    write("countries.ttl", COUNTRIES)
    write("documents.jsonl", "\n".join(map(json.dumps, DOCUMENTS)))
    write("events.csv", "user,document,action\nann,d3,save\nann,unknown,view\n")
    write("nordic.rq", NORDIC.encode("utf-8-sig"))

    added = run("docs add documents.jsonl")
    assert added.stdout == "Added 5 documents.\n"
    assert "Reading documents.jsonl" in added.stderr
    assert f"Loaded <{COUNTRIES_IRI}>: 17 triples." in run("kb load countries.ttl").stdout
    imported = run("events import events.csv")
    assert imported.stdout == "Stored 2 events.\n"
    assert "Warning" in imported.stderr

    answer = json.loads(run("search --sparql nordic.rq --mode concept --user ann --json").stdout)
    assert ([hit["id"] for hit in answer["hits"]], answer["lambda"]) == (["d1", "d2", "d3"], 0.4)
    assert "sim 1.000 = concepts" in run("search --sparql - --mode concept --explain", input=NORDIC).stdout
    assert "Kenya" in run("profile export ann").stdout
    assert COUNTRIES_IRI in run("kb list").stdout
    assert run(f"kb export --graph {COUNTRIES_IRI} --format nt").stdout.count("\n") == 17

    run("docs remove d4")
    run(f"kb drop {COUNTRIES_IRI}")
    assert run("reindex").stdout == "Reindexed 4 documents.\n"
    assert run("search copper --mode keyword").stdout.startswith("0 documents")


@pytest.mark.parametrize("command", ["--data here keys list", "keys --data here list", "keys list --data here"])
def test_data_stands_anywhere_and_wins_over_the_environment(run, tmp_path, command):
    run(command, env={"ONTOLENS_DATA": "there"})
    assert [path.name for path in tmp_path.iterdir()] == ["here"]


def test_data_from_the_environment(run, tmp_path):
    assert str(tmp_path / "there") in run("status", env={"ONTOLENS_DATA": "there"}).stdout


def test_a_key_is_printed_alone(run, engine):
    (secret,) = run("keys create --role app --data data").stdout.split()
    run(f"keys revoke {engine.find_key(secret).id} --data data")
    assert engine.find_key(secret) is None


@pytest.mark.parametrize(
    ("command", "exit_code", "message"),
    [
        ("kb load bad", 1, "bad, line 1"),
        ("docs add bad", 1, "bad, line 1"),
        ("search --sparql bad", 1, "syntax error"),
        ("search tea --personalization 2", 1, "from 0 to 1"),
        ("docs remove nope", 1, "no document 'nope'"),
        ("kb export --graph urn:nope", 1, "no graph"),
        ("profile export ann --format doc", 1, "no RDF syntax"),
        ("kb load missing.ttl", 2, "does not exist"),
        ("search", 2, "Give words"),
    ],
)
def test_a_failure_is_one_message_on_stderr(run, write, command, exit_code, message):
    write("bad", "{nonsense")
    result = run(command, exit_code)
    assert (result.stdout, result.stderr.count("Error:")) == ("", 1)
    assert message in result.stderr


def test_a_document_cannot_steer_the_terminal(run, engine):
    engine.add_documents([{"id": "a", "title": "\x1b]0;x\x07 Tea", "text": "\x1b[2J tea"}])
    shown = run("search tea --mode keyword --data data", color=True).stdout
    assert "Tea" in shown
    assert not any(code in shown for code in ("\x1b]", "\x07", "\x1b[2J"))
