"""`/api/v1/profiles`."""

from apiflask import APIBlueprint

api = APIBlueprint("profiles", __name__, url_prefix="/api/v1")
