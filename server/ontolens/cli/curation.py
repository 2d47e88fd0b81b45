"""`ontolens labels`."""

import click


@click.group()
def labels() -> None:
    pass
