"""My interests."""

from ontolens.web.pages.interests import changes, views
from ontolens.web.pages.interests.blueprint import pages

__all__ = ["changes", "pages", "views"]
