"""Every page, with each field that it reads odd or missing in turn."""

import re
from pathlib import Path
from urllib.parse import quote

from lxml import html
from pydantic import BaseModel

NORWAY, GRAPH = "http://example.org/Norway", "urn:ontolens:graph:graph.ttl"
ODD = [None, "", "\0", "a\ud800", "9" * 30, "-1", "nan", "<\r\n>"]
SOUND = {"id": "oil", "document": "oil", "q": "oil", "label": "Norway", "words": "Venezuela", "mark": "relevant"}
SOUND |= {"iri": NORWAY, "concept": NORWAY, "graph": GRAPH, "version": "1", "weight": "1", "query": "ASK {}"}


def encoded(fields):
    pairs = ((name, value.encode(errors="surrogatepass")) for name, value in fields.items() if value is not None)
    return "&".join(f"{name}={quote(value)}" for name, value in pairs)


def fields_of(view):
    """The names in the view's module: its models' fields, and those that it reads by hand."""
    models = [value for value in view.__globals__.values() if type(value) is type(BaseModel)]
    names = {field.alias or name for model in models for name, field in model.model_fields.items()}
    source = Path(view.__code__.co_filename).read_text(encoding="utf-8")
    return sorted(names | set(re.findall(r'request\.\w+\.get\("(\w+)"', source)) | {"next"})


def test_no_page_fails(app, admin):
    token = html.fromstring(admin.get("/").text).xpath("//meta[@name='csrf-token']/@content")[0]
    failures, statuses = [], set()
    for rule in app.url_map.iter_rules():
        view = app.view_functions[rule.endpoint]
        if not view.__module__.startswith("ontolens.web.pages.") or "check" in rule.rule:  # no reasoner
            continue
        names = fields_of(view) + (["sparql", "concept", "tag", "page", "q"] if rule.rule == "/" else [])
        sound = {name: SOUND[name] for name in names if name in SOUND}
        asked = [("oil" if "<id" in rule.rule else "1", sound | {name: odd}) for name in names for odd in ODD]
        asked += [(encoded({"": odd})[1:], sound) for odd in ODD if odd and rule.arguments]
        for method in rule.methods - {"HEAD", "OPTIONS"}:
            for part, fields in asked:
                text = encoded(fields)
                response = admin.open(
                    re.sub(r"<[^>]*>", part, rule.rule),
                    method=method,
                    headers={"X-CSRF-Token": token, "Accept": "text/html"},
                    content_type="application/x-www-form-urlencoded",
                    **{"query_string" if method == "GET" else "data": text},
                )
                statuses.add(response.status_code)
                if response.status_code >= 500:
                    failures.append(f"{method} {response.request.path!r} {text}")
    assert not failures, "\n".join(failures)
    assert {200, 303, 400} <= statuses
