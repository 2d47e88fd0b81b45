"""What a visitor does with a result."""

from apiflask import APIBlueprint

pages = APIBlueprint("feedback", __name__, enable_openapi=False)
