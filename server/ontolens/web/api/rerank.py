"""`/api/v1/rerank`."""

from apiflask import APIBlueprint

from ontolens.search.rerank import Reranked, RerankRequest
from ontolens.web import bodies
from ontolens.web.access import allow, require_app_for
from ontolens.web.context import engine
from ontolens.web.openapi import takes

api = APIBlueprint("rerank", __name__, url_prefix="/api/v1")


@api.post("/rerank")
@allow("anyone")
@takes(body={bodies.JSON: RerankRequest})
@api.output(Reranked)
def rerank() -> Reranked:
    """Order another engine's results for a user. Nothing is stored.

    Naming a `user` needs a key with the role `app`.
    """
    asked = bodies.parameters(RerankRequest)
    require_app_for(asked.user)
    return engine().rerank(**asked.model_dump())
