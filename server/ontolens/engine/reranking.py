"""The engine's methods for another engine's results."""

from ontolens.engine.core import Core


class Reranking(Core):
    pass
