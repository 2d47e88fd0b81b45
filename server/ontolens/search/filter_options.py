"""The filters of a search."""

from pydantic import BaseModel


class Filters(BaseModel):
    def has_filters(self) -> bool:
        return False
