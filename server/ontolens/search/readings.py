"""Readings of words, as requests choose among them and answers show them."""

from ontolens.query.words import Reading
from ontolens.search.answer import Answer

Senses = list[str]


class ShownReading(Answer):
    number: int
    sparql: str


def shown(number: int, reading: Reading) -> ShownReading:
    return ShownReading(number=number, sparql=reading.concepts_sparql)


def chosen_senses(senses: Senses) -> dict[str, str | None]:
    return {}
