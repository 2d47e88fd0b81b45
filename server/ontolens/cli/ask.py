"""`ontolens ask`."""

import click


@click.command()
def ask() -> None:
    pass
