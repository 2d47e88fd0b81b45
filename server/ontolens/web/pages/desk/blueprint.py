"""The blueprint that this package's modules add their views to."""

from apiflask import APIBlueprint

pages = APIBlueprint("desk", __name__, url_prefix="/desk", enable_openapi=False)
