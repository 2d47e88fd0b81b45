"""Results under tags."""

from ontolens.search.answer import Answer


class TagGroup(Answer):
    tag: str
