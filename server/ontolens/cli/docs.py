"""`ontolens docs`."""

import sys
from pathlib import Path

import click

from ontolens.cli.kb import format_option
from ontolens.cli.support import FILE, Group, opened_engine, say, warn
from ontolens.wording import counted


@click.group(cls=Group)
def docs() -> None:
    """Add and remove documents."""


@docs.command()
@click.argument("paths", nargs=-1, required=True, type=FILE)
def add(paths: tuple[Path, ...]) -> None:
    """Add the documents of JSON Lines files, all or nothing. An id that is added again is replaced."""
    with opened_engine() as engine:
        report = engine.import_documents(*paths)
    warn(report.warnings)
    say(f"Added {counted(report.added, 'document')}" + (f", replaced {report.replaced:,}." if report.replaced else "."))


@docs.command()
@click.argument("ids", nargs=-1, required=True)
def remove(ids: tuple[str, ...]) -> None:
    """Remove documents by id."""
    with opened_engine() as engine:
        engine.remove_documents(*ids)
    say(f"Removed {counted(len(set(ids)), 'document')}.")


@docs.command()
@click.argument("ids", nargs=-1)
@format_option
def annotations(ids: tuple[str, ...], syntax: str) -> None:
    """Print the annotations of some documents, or of all, as RDF."""
    with opened_engine() as engine:
        engine.export_annotations(sys.stdout.buffer, ids or None, syntax)
