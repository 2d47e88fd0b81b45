"""The search page. Its whole state is in its URL, so that any view of it can be shared."""

from typing import Any, Literal

from apiflask import APIBlueprint
from flask import render_template, request, url_for
from pydantic import BaseModel, Field

from ontolens.demo.readers import READERS, Reader
from ontolens.errors import InvalidInputError, OntolensError
from ontolens.search.result import SearchResult
from ontolens.web import bodies
from ontolens.web.access import allow
from ontolens.web.context import engine, site
from ontolens.web.errors import problem_of
from ontolens.web.pages.examples import examples_for

pages = APIBlueprint("pages", __name__, enable_openapi=False)

HITS_PER_PAGE = 10


class PageState(BaseModel):
    q: str = ""
    sparql: str | None = None
    """Present, even if empty, where the SPARQL form is shown."""
    reader: str = ""
    personalization: Literal["auto", "off"] = "auto"
    page: int = Field(1, ge=1, le=1_000_000)

    @property
    def asks_something(self) -> bool:
        return bool(self.q.strip() or (self.sparql or "").strip())

    def link(self, **changes: Any) -> str:
        """The address of this page with some things changed, at its first results unless `page` is one."""
        changed = self.model_copy(update={"page": 1, **changes})
        return url_for("pages.search", **changed.model_dump(exclude_defaults=True))


@pages.get("/")
@allow("anyone")
def search() -> tuple[str, int]:
    state = bodies.checked(PageState, request.args.to_dict())
    readers = READERS if site().is_demo else ()
    reader = next((reader for reader in readers if reader.user == state.reader), None)
    if state.reader and reader is None:
        known = f"There is no sample reader {state.reader!r}."
        raise InvalidInputError(known if readers else "Only the demo has sample readers.")

    result = problem = None
    try:
        result = _search(state, reader) if state.asks_something else None
    except OntolensError as error:
        problem = problem_of(error)  # shown under the form, so that the query can be mended

    graphs = [version.graph for version in engine().graphs()]
    page = render_template(
        "search.html",
        state=state,
        result=result,
        problem=problem,
        hits_per_page=HITS_PER_PAGE,
        readers=readers,
        reader=reader,
        examples=examples_for(graphs),
        has_graph=bool(graphs),
        documents=engine().document_count(),
    )
    return page, problem.status if problem else 200


def _search(state: PageState, reader: Reader | None) -> SearchResult:
    return engine().search(
        state.q,
        sparql=state.sparql,
        user=reader.user if reader else None,
        personalization=state.personalization,
        limit=HITS_PER_PAGE,
        offset=(state.page - 1) * HITS_PER_PAGE,
        explain=True,
    )
