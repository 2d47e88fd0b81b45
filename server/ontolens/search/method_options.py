"""The options of mode `adapt` and of the ways to expand a query."""

import json
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, field_validator, model_validator

_MOST_PICKED = 100
MOST_DIMENSIONS = 50
_MOST_WEIGHTS = 5_000

Iri = Annotated[str, Field(min_length=1, max_length=2_000)]
Share = Annotated[float, Field(ge=0, le=1)]
Similarity = Literal["wu-palmer"]


class Dimension(BaseModel):
    """What a central concept means to the client: `weights`, or the means of computing them."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    concept: Iri
    weights: dict[Iri, Share] | None = Field(
        None, max_length=_MOST_WEIGHTS, description="How far each other concept counts as this one."
    )
    similarity: Similarity | None = Field(None, description="Default: the request's.")
    l1: float | None = Field(None, gt=0, le=1, description="Default: the request's.")
    l2: Share | None = Field(None, description="Default: the request's.")

    @model_validator(mode="after")
    def _is_given_one_way(self) -> Self:
        if self.weights is not None and (self.similarity, self.l1, self.l2) != (None, None, None):
            raise ValueError("give a dimension either weights, or a similarity with l1 and l2")
        return self


class MethodOptions(BaseModel):
    picked: list[Iri] = Field(
        [], max_length=_MOST_PICKED, description="IRIs of concepts to search for, with all that is below them."
    )
    concept_weight: Share | None = Field(None, description="The concepts' share of the score; the words have the rest.")
    prune: bool = Field(False, description="Keep only documents within the picked concepts' branches.")
    expand: Literal["tree", "interests"] | None = Field(
        None,
        description="`tree` adds the best connected concepts whose labels match the words; `interests`, the user's.",
    )
    dimensions: list[Dimension] = Field(
        [], max_length=MOST_DIMENSIONS, description="Mode `adapt`: what each central concept means. JSON, in a URL."
    )
    similarity: Similarity = Field("wu-palmer", description="Mode `adapt`: how concepts are compared.")
    l1: float = Field(1.0, gt=0, le=1, description="Mode `adapt`: a concept this similar counts in full.")
    l2: Share = Field(0.6, description="Mode `adapt`: a concept no more similar than this does not count.")

    @property
    def is_adapting(self) -> bool:
        return getattr(self, "mode", None) == "adapt"

    def limits(self, dimension: Dimension) -> tuple[float, float]:
        """l1 and l2."""
        return dimension.l1 or self.l1, self.l2 if dimension.l2 is None else dimension.l2

    @field_validator("picked", mode="before")
    @classmethod
    def _split_iris(cls, value: object) -> object:
        """At white space, for an IRI may hold a comma."""
        return value.split() if isinstance(value, str) else value

    @field_validator("concept_weight", "expand", mode="before")
    @classmethod
    def _blank_is_unset(cls, value: object) -> object:
        return None if value == "" else value

    @field_validator("dimensions", mode="before")
    @classmethod
    def _listed_dimensions(cls, value: Any) -> Any:
        if isinstance(value, str):
            try:
                value = json.loads(value) if value.lstrip().startswith(("[", "{")) else value.split()
            except (ValueError, RecursionError) as error:
                raise ValueError(f"this is not JSON ({error})") from None
        items = value if isinstance(value, list | tuple) else [value]
        return [{"concept": item} if isinstance(item, str) else item for item in items]

    @model_validator(mode="after")
    def _fit_together(self) -> Self:
        central = [dimension.concept for dimension in self.dimensions]
        if central and not self.is_adapting:
            raise ValueError("dimensions need the mode adapt")
        if len(set(central)) < len(central):
            raise ValueError("a concept can have only one dimension")
        for l1, l2 in [(self.l1, self.l2), *map(self.limits, self.dimensions)]:
            if l2 > l1:
                raise ValueError(f"l2 ({l2:g}) must not be above l1 ({l1:g})")
        # Central concepts are picked ones, so they make a query by themselves. The model is frozen by now.
        self.__dict__["picked"] = self.picked or central
        if self.prune and not self.picked:
            raise ValueError("prune needs picked concepts")
        return self
