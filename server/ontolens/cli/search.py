"""`ontolens search`."""

from __future__ import annotations

import textwrap
from typing import TYPE_CHECKING, Any, BinaryIO

import click

from ontolens.cli.support import counted, opened_engine, printable, say, warn

if TYPE_CHECKING:
    from ontolens.search.result import Hit, SearchResult

_INDENT = " " * 5


@click.command()
@click.argument("words", nargs=-1)
@click.option("--sparql", type=click.File("rb"), metavar="FILE", help="A SELECT query; - reads standard input.")
@click.option("--user", metavar="U", help="Whose profile personalizes the order.")
@click.option("--mode", default="auto", metavar="M", help="auto (default), keyword or concept.")
@click.option("--personalization", default="auto", metavar="L", help="auto (default), off, or a λ from 0 to 1.")
@click.option("--exclude-seen", is_flag=True, help="Leave out what the user has an event for.")
@click.option("--limit", default=10, metavar="N", help="Hits to show; 10 by default.")
@click.option("--offset", default=0, metavar="N", help="Hits to skip.")
@click.option("--explain", is_flag=True, help="Show how each score came about.")
@click.option("--json", "as_json", is_flag=True, help="Print the API's answer.")
def search(words: tuple[str, ...], sparql: BinaryIO | None, as_json: bool, **options: Any) -> None:
    """Search by words, by a SPARQL query, or by both."""
    from ontolens.inputs import decode

    if not words and sparql is None:
        raise click.UsageError("Give words, --sparql FILE or both.")
    query = decode(sparql.read(), getattr(sparql, "name", "standard input")) if sparql else None
    with opened_engine() as engine:
        result = engine.search(" ".join(words), sparql=query, **options)
    if as_json:
        click.echo(result.model_dump_json(indent=2))
    else:
        _print_result(result, options["offset"])


def _print_result(result: SearchResult, offset: int) -> None:
    warn(result.interpretation.notices)
    say(f"{counted(result.total, 'document')}; specificity {result.specificity:.2f}, λ {result.lambda_:.2f}")
    if result.explanation:
        say(result.explanation.reason)
    for rank, hit in enumerate(result.hits, offset + 1):
        title = click.style(printable(hit.title or hit.id), bold=True)
        click.echo(f"\n{rank:3}. {title}  {click.style(printable(f'[{hit.id}] {hit.score:.3f}'), dim=True)}")
        for line in _details(hit):
            say(textwrap.fill(line, 100, initial_indent=_INDENT, subsequent_indent=_INDENT))


def _details(hit: Hit) -> list[str]:
    lines = [hit.snippet] if hit.snippet else []
    if matched := [concept.label for concept in hit.concepts if concept.matched]:
        lines.append(f"Concepts: {', '.join(matched)}")
    if why := hit.explanation:
        for name, total, signals in (("sim", why.sim, why.sim_signals), ("prm", why.prm, why.prm_signals)):
            if signals:
                terms = " + ".join(f"{signal.name} {signal.value:.3f} × {signal.factor:.3f}" for signal in signals)
                lines.append(f"{name} {total:.3f} = {terms}")
    return lines
