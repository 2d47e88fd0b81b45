import pytest

from ontolens import InvalidInputError


def test_arguments_win_over_the_environment_and_that_over_the_file(open_engine, write, monkeypatch):
    write("data/settings.toml", "\ufeffbm25_k1 = 1\nbm25_b = 0.1\nsnippet_chars = 50\n")
    monkeypatch.setenv("ONTOLENS_BM25_K1", "2")
    monkeypatch.setenv("ONTOLENS_BM25_B", "0.2")
    monkeypatch.setenv("ONTOLENS_STOP_SHARES", "0.5, 0.25")
    settings = open_engine(bm25_k1=3).settings
    assert (settings.bm25_k1, settings.bm25_b, settings.snippet_chars) == (3, 0.2, 50)
    assert settings.stop_shares == (0.5, 0.25)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("bm25_b = 2", "bm25_b"),
        ("no_such_setting = 1", "no_such_setting"),
        ("language = 'xx'", "no stemmer"),
        ("stop_shares = [0.7, 0.7]", "add up"),
        ("impact_depth_ranks = 10", "cover the pages"),
        ("bm25_b =", r"settings\.toml is not TOML"),
    ],
)
def test_a_bad_setting_is_named(open_engine, write, content, message):
    write("data/settings.toml", content)
    with pytest.raises(InvalidInputError, match=message):
        open_engine()
