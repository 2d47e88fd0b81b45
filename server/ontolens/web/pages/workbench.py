"""The SPARQL workbench."""

from apiflask import APIBlueprint

from ontolens.web.access import allow

pages = APIBlueprint("workbench", __name__, enable_openapi=False)


@pages.get("/workbench")
@allow("anyone")
def workbench() -> str:
    raise NotImplementedError
