"""`ontolens serve` and `ontolens demo`."""

import click


@click.command()
def serve() -> None:
    """Serve the pages and the API."""
    raise NotImplementedError


@click.command()
def demo() -> None:
    """Load and serve the demo."""
    raise NotImplementedError
