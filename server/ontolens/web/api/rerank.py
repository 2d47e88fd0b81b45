"""`/api/v1/rerank`."""

from apiflask import APIBlueprint

api = APIBlueprint("rerank", __name__, url_prefix="/api/v1")
