"""`ontolens backup` and `ontolens restore`."""

import click


@click.command()
def backup() -> None:
    pass


@click.command()
def restore() -> None:
    pass
