"""The engine's methods for browsing concepts and documents."""

from ontolens.engine.core import Core


class Browsing(Core):
    pass
