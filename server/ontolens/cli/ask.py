"""`ontolens ask`."""

import click

from ontolens.cli.support import opened_engine, say, warn


@click.command()
@click.argument("words", nargs=-1, required=True)
@click.option("--limit", default=100, show_default=True, help="How many answers to print.")
@click.option("--user", help="Order the answers by this user's interests.")
@click.option("--sense", "senses", multiple=True, metavar="PHRASE=IRI", help="Fix what a phrase means.")
@click.option("--reading", type=int, help="Answer this reading, counted from 0, however unsure it is.")
@click.option("--sparql", "shows_sparql", is_flag=True, help="Print the query in place of its answers.")
@click.option("--json", "as_json", is_flag=True, help="Print all that the API returns.")
def ask(
    words: tuple[str, ...],
    limit: int,
    user: str | None,
    senses: tuple[str, ...],
    reading: int | None,
    shows_sparql: bool,
    as_json: bool,
) -> None:
    """Answer a question in words from the graph."""
    with opened_engine() as engine:
        result = engine.ask(" ".join(words), limit=limit, user=user, senses=senses, reading=reading)
    if as_json:
        click.echo(result.model_dump_json(indent=2))
        return
    lines = (result.sparql or "").split("\n") if shows_sparql else [a.label or a.value for a in result.answers]
    for line in lines:
        say(line)
    warn([result.message] if result.message else [])
    if result.total > len(lines) and not shows_sparql:
        warn([f"These are {len(lines):,} of {result.total:,} answers; --limit shows more."])
