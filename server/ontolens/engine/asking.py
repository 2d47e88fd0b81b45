"""The engine's methods for questions in words."""

from ontolens.engine.core import Core


class Asking(Core):
    pass
