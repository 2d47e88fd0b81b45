"""The blueprint that this package's modules add their views to."""

from apiflask import APIBlueprint

pages = APIBlueprint("interests", __name__, url_prefix="/interests", enable_openapi=False)
