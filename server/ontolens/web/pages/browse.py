"""Documents, concepts and the class tree."""

from apiflask import APIBlueprint

from ontolens.web.access import allow

pages = APIBlueprint("browse", __name__, enable_openapi=False)


@pages.get("/documents/<id:id>")
@allow("anyone")
def document(id: str) -> str:
    raise NotImplementedError


@pages.get("/concept")
@allow("anyone")
def concept() -> str:
    raise NotImplementedError


@pages.get("/classes")
@allow("anyone")
def classes() -> str:
    raise NotImplementedError
