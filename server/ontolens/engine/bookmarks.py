"""The engine's methods for bookmark exports."""

from ontolens.engine.core import Core


class Bookmarks(Core):
    pass
