"""Signing in with a key."""

from apiflask import APIBlueprint

from ontolens.web.access import allow

pages = APIBlueprint("sign_in", __name__, enable_openapi=False)


@pages.get("/sign-in")
@allow("always")
def form() -> str:
    raise NotImplementedError
