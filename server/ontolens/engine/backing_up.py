"""The engine's methods for backups."""

from ontolens.engine.core import Core


class BackingUp(Core):
    pass
