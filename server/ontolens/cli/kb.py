"""`ontolens kb`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from ontolens.cli.support import FILE, Group, counted, opened_engine, say, table, warn

if TYPE_CHECKING:
    from ontolens.reports import GraphsReport

format_option = click.option(
    "--format",
    "syntax",
    default="turtle",
    metavar="F",
    help="turtle (default), rdfxml, ntriples, nquads, trig, jsonld.",
)


@click.group(cls=Group)
def kb() -> None:
    """Load and manage the knowledge graph."""


@kb.command()
@click.argument("files", nargs=-1, required=True, type=FILE)
@click.option("--graph", metavar="IRI", help="Default: the file's ontology IRI, else one made from its name.")
def load(files: tuple[Path, ...], graph: str | None) -> None:
    """Load RDF files, all or nothing. Each replaces the graph that it names."""
    with opened_engine() as engine:
        report = engine.load_graphs(*files, graph=graph)
    print_report(report)


@kb.command("list")
def list_graphs() -> None:
    """List the graphs."""
    with opened_engine() as engine:
        graphs = engine.graphs()
    table([("GRAPH", "TRIPLES", "VERSION", "CHANGED"), *((g.graph, g.triples, g.version, g.time) for g in graphs)])


@kb.command()
@click.option("--graph", metavar="IRI", required=True)
@format_option
def export(graph: str, syntax: str) -> None:
    """Print a graph's stated triples."""
    with opened_engine() as engine:
        content = engine.export_graph(graph, syntax)
    click.echo(content, nl=False)


@kb.command()
@click.argument("iri", required=False)
@click.option("--graph", metavar="IRI", help="The same as the argument.")
def drop(iri: str | None, graph: str | None) -> None:
    """Remove a graph, with what it implied and annotated."""
    if (iri is None) == (graph is None):
        raise click.UsageError("Name one graph to drop. `ontolens kb list` shows them.")
    with opened_engine() as engine:
        report = engine.drop_graph(iri or graph or "")
    print_report(report)


def print_report(report: GraphsReport) -> None:
    warn(report.warnings)
    for version in report.graphs:
        if version.triples is None:
            say(f"Dropped <{version.graph}>.")
        elif version.added == version.triples and not version.removed:
            say(f"Loaded <{version.graph}>: {counted(version.triples, 'triple')}.")
        else:
            changes = f"{version.added:,} added, {version.removed:,} removed"
            say(f"Replaced <{version.graph}>: {counted(version.triples, 'triple')} ({changes}).")
    if report.graphs:
        annotated = f"; {counted(report.annotated_documents, 'document')} annotated again"
        say(f"{counted(report.inferred_triples, 'triple')} inferred{annotated if report.annotated_documents else ''}.")
    else:
        say("Nothing changed.")
