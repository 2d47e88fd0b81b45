"""The engine's methods for a user's say over their profile."""

from ontolens.engine.core import Core


class Ownership(Core):
    pass
