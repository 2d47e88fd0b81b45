"""The base of all that a search answers with."""

from pydantic import BaseModel, ConfigDict


class Answer(BaseModel):
    model_config = ConfigDict(validate_by_name=True, serialize_by_alias=True)


class WeightedConcept(Answer):
    iri: str
    label: str
    weight: float
