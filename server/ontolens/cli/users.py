"""`ontolens events` and `ontolens profile`."""

from pathlib import Path

import click

from ontolens.cli.kb import format_option
from ontolens.cli.support import FILE, Group, counted, opened_engine, say, warn


@click.group(cls=Group)
def events() -> None:
    """Teach users' profiles."""


@events.command("import")
@click.argument("files", nargs=-1, required=True, type=FILE)
def import_events(files: tuple[Path, ...]) -> None:
    """Add the events of CSV or JSON Lines files, all or nothing."""
    with opened_engine() as engine:
        report = engine.import_events(*files)
    warn(report.warnings)
    say(
        f"Stored {counted(report.stored, 'event')}"
        + (f"; {report.repeated:,} already known." if report.repeated else ".")
    )


@click.group(cls=Group)
def profile() -> None:
    """See what was learned of a user."""


@profile.command()
@click.argument("user")
@format_option
def export(user: str, syntax: str) -> None:
    """Print a user's ontology."""
    with opened_engine() as engine:
        content = engine.export_profile(user, syntax)
    click.echo(content, nl=False)
