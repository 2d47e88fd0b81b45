"""The engine's methods for annotating and its curation."""

from ontolens.engine.core import Core


class Curating(Core):
    pass
