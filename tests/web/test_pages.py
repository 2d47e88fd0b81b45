import pytest
from lxml import html

from ontolens import Engine
from ontolens.web.app import create_app
from ontolens.web.pages.examples import examples_for


def page(client, url="/", status=200, **query):
    response = client.get(url, query_string=query or None, headers={"Accept": "text/html"})
    assert response.status_code == status
    assert "default-src 'none'" in response.headers["Content-Security-Policy"]
    return html.fromstring(response.text)


def test_words_and_concepts_are_highlighted(client, countries):
    hit = page(client, q="output", sparql=countries).find_class("hit")[0]
    assert [(mark.get("class"), mark.text) for mark in hit.iter("mark")] == [
        ("concept", "Venezuela"),
        ("word", "output"),
    ]
    assert hit.find_class("snippet")[0].text_content() == "🛢 Venezuela raises its oil output."
    assert hit.xpath(".//a/@href") == ["https://example.org/oil"]


@pytest.mark.parametrize("words", ["NOT", '"', "(", "}", "\0", "{{ 7 * 7 }}"])
def test_anything_in_the_box_is_a_search(client, words):
    assert page(client, q=words).find_class("results")


@pytest.mark.parametrize("url", ["javascript:alert(1)", " JavaScript://https://x", "data:text/html,x", "//x.example"])
def test_markup_and_scripts_stay_text(client, engine, url):
    markup = '"></textarea></title><script>zebra</script><img src=x>'
    engine.add_documents([{"id": "x", "title": markup, "text": markup, "url": url}])
    found = page(client, q=markup)
    assert found.xpath("//h3")[0].text_content() == found.xpath("//input[@name='q']/@value")[0] == markup
    assert not found.xpath("//script | //main//img | //h3//a")
    assert not page(client, status=400, sparql=markup).xpath("//script | //main//img")


def test_paging_walks_all_results(client, engine):
    engine.add_documents({"id": f"zebra {n}", "text": "zebra"} for n in range(12))
    first = page(client, q="zebra")
    second = page(client, first.xpath("//a[@rel='next']/@href")[0])
    assert len({title.text for found in (first, second) for title in found.iter("h3")}) == 12
    assert not second.xpath("//a[@rel='next']")
    assert "results end on page 2" in page(client, q="zebra", page=9).text_content()


def test_a_bad_query_stays_in_the_form(client):
    found = page(client, status=400, sparql="SELECT ?x {\n?x a }")
    assert found.xpath("//textarea")[0].text.strip() == "SELECT ?x {\n?x a }"
    assert "?x a }" in found.xpath("//*[@role='alert']//pre")[0].text_content()


def test_empty_and_missing_pages_help(client, tmp_path):
    assert "Nothing matches" in page(client, q="unicorn").text_content()
    assert "Page not found" in page(client, "/nothing", 404).text_content()
    with Engine(tmp_path / "empty") as engine:
        assert "ontolens docs add" in page(create_app(engine).test_client(), q="oil").text_content()


def test_a_page_names_no_user_but_the_demos_readers(client, engine, countries):
    engine.add_events({"user": user, "document": "fish", "action": "save"} for user in ("u", "sample-trade"))
    assert "No user is named" in page(client, sparql=countries, user="u").text_content()
    page(client, status=400, sparql=countries, reader="sample-trade")
    demo = create_app(engine, is_demo=True).test_client()
    page(demo, status=400, sparql=countries, reader="u")
    assert "No user is named" not in page(demo, sparql=countries, reader="sample-trade").text_content()


def test_examples_are_offered_where_their_namespaces_are_loaded(client):
    assert not page(client).find_class("examples")
    assert [example.title for example in examples_for(["https://ontolens.example/ns/upper"])] == [
        "Countries",
        "Commodities",
        "Metals or crops",
    ]
