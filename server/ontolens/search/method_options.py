"""The options of mode `adapt` and of the ways to expand a query."""

from pydantic import BaseModel


class MethodOptions(BaseModel):
    picked: list[str] = []
    concept_weight: float | None = None
