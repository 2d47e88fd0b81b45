"""The engine's methods for completing words."""

from ontolens.engine.core import Core


class Suggesting(Core):
    pass
