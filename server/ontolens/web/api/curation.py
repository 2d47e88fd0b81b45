"""`/api/v1/curation`."""

from apiflask import APIBlueprint

api = APIBlueprint("curation", __name__, url_prefix="/api/v1")
