"""The curator's desk."""

from apiflask import APIBlueprint

from ontolens.web.access import allow

pages = APIBlueprint("desk", __name__, enable_openapi=False)


@pages.get("/desk")
@allow("curator")
def overview() -> str:
    raise NotImplementedError
