import json
import math

import ir_measures
import pytest
from click.testing import CliRunner

from ontolens.cli import main
from ontolens.evaluate.measures import holm

DOCUMENTS = [{"_id": f"d {n}", "text": "oil" if n < 14 else "fish"} for n in range(20)]
QUERIES = {"1": "oil", "2": "fish", "3": "zzzzqq"}
GRADES = {"1": {"d 1": 2, "d 5": 1, "d 9": 1, "d 19": 1}, "2": {"d 15": 3, "d 16": 1}, "3": {"d 1": 1}}


def ndcg10(ranking, grades):
    def gain(values):
        return sum(grade / math.log2(rank + 2) for rank, grade in enumerate(values[:10]))

    return gain([grades.get(id_, 0) for id_ in ranking]) / gain(sorted(grades.values(), reverse=True))


def average_precision(ranking, grades):
    ranks = [rank for rank, id_ in enumerate(ranking, 1) if id_ in grades]
    return sum(found / rank for found, rank in enumerate(ranks, 1)) / len(grades)


@pytest.fixture
def folder(write):
    queries = [json.dumps({"_id": id_, "text": text}) for id_, text in (QUERIES | {"unjudged": "oil"}).items()]
    rows = [f"{query}\t{id_}\t{grade}" for query, grades in GRADES.items() for id_, grade in grades.items()]
    write("set/qrels/test.tsv", "\n".join(["query-id\tcorpus-id\tscore", *rows, "broken"]))
    return write("set/queries.jsonl", "\n".join([*queries, "{"])).parent


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def test_figures_follow_the_formulas_and_the_run_files(folder, write, engine, tmp_path):
    engine.add_documents(DOCUMENTS)
    rankings = {id_: [hit.id for hit in engine.search(q, mode="keyword", limit=99).hits] for id_, q in QUERIES.items()}
    expected = [sum(f(rankings[id_], GRADES[id_]) for id_ in QUERIES) / 3 for f in (ndcg10, average_precision)]
    of_data = run("eval", folder, "--data", engine.path)
    write("set/corpus.jsonl", "\n".join(map(json.dumps, DOCUMENTS)))
    of_corpus = run("eval", folder, "--data", tmp_path / "untouched", "--output", tmp_path / "out")

    for result in (of_data, of_corpus):
        assert result.stdout.splitlines()[1].split()[:3] == ["keyword", *(f"{value:.4f}" for value in expected)]
        for reported in ("unjudged", "queries.jsonl, line 5", "test.tsv, line 9"):
            assert reported in result.stderr
    assert not (tmp_path / "untouched").exists()
    qrels = ir_measures.read_trec_qrels(str(tmp_path / "out/judged.qrels"))
    written = ir_measures.read_trec_run(str(tmp_path / "out/keyword.run"))
    assert ir_measures.calc_aggregate([ir_measures.AP], qrels, written)[ir_measures.AP] == pytest.approx(expected[1])
    assert (tmp_path / "out/precision-recall.png").read_bytes().startswith(b"\x89PNG")


def test_trec_judgments_and_both_forms(write, tmp_path):
    write("set/corpus.jsonl", '{"_id": "a", "text": "Norway"}')
    write("set/kb.ttl", "<urn:x:Norway> a <urn:x:Country> .")
    write("set/queries.jsonl", '{"_id": 1, "text": "zzzzqq", "sparql": "SELECT ?c { ?c a <urn:x:Country> }"}')
    write("set/qrels.txt", "1 0 a 1\n1 0 b 0\n")
    lines = run("eval", tmp_path / "set", "--data", tmp_path / "none").stdout.splitlines()
    rows = [line.split()[:2] for line in lines[1:4]]
    assert rows == [["keyword", "0.0000"], ["auto", "0.0000"], ["auto-sparql", "1.0000"]]


def test_missing_files_are_named(folder, tmp_path):
    assert "no queries.jsonl" in run("eval", tmp_path).stderr
    assert "no data folder" in run("eval", folder, "--data", tmp_path / "none").stderr


def test_holm():
    assert holm([0.04, 0.01, 0.03, 0.9]) == pytest.approx([0.09, 0.04, 0.09, 0.9])
