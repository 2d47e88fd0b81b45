"""`ontolens bookmarks`."""

import click


@click.group()
def bookmarks() -> None:
    pass
