"""My interests."""

from apiflask import APIBlueprint

from ontolens.web.access import allow

pages = APIBlueprint("interests", __name__, enable_openapi=False)


@pages.get("/interests")
@allow("anyone")
def overview() -> str:
    raise NotImplementedError
