"""`/api/v1/ask`."""

from apiflask import APIBlueprint

api = APIBlueprint("ask", __name__, url_prefix="/api/v1")
