"""`/api/v1/suggest`."""

from apiflask import APIBlueprint

api = APIBlueprint("suggest", __name__, url_prefix="/api/v1")
