"""`/api/v1/bookmarks`."""

from apiflask import APIBlueprint

api = APIBlueprint("bookmarks", __name__, url_prefix="/api/v1")
