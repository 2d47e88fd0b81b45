"""`/healthz`."""

from typing import Literal

from apiflask import APIBlueprint
from pydantic import BaseModel

from ontolens.web.access import allow
from ontolens.web.context import engine

api = APIBlueprint("health", __name__)


class Health(BaseModel):
    status: Literal["ok"]
    documents: int


@api.get("/healthz")
@allow("anyone")
@api.output(Health)
def check_health() -> Health:
    """Check that the server can read its data folder."""
    return Health(status="ok", documents=engine().document_count())
