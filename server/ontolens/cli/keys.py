"""`ontolens keys`."""

import click

from ontolens.cli.support import Group, opened_engine, say, table


@click.group(cls=Group)
def keys() -> None:
    """Make and revoke keys for the HTTP API."""


@keys.command()
@click.option(
    "--role",
    required=True,
    type=click.Choice(["app", "curator", "admin"]),
    help="app acts for users, curator changes graphs and documents, admin does both.",
)
@click.option("--name", default="", help="A note on whom it is for.")
def create(role: str, name: str) -> None:
    """Print a new key. It cannot be shown again."""
    with opened_engine() as engine:
        key = engine.create_key(role, name)
    say(key)


@keys.command("list")
def list_keys() -> None:
    """List the keys, without their secrets."""
    with opened_engine() as engine:
        found = engine.keys()
    table([("ID", "ROLE", "CREATED", "NAME"), *((key.id, key.role, key.created, key.name) for key in found)])


@keys.command()
@click.argument("key_id", metavar="ID")
def revoke(key_id: str) -> None:
    """Make a key stop working at once."""
    with opened_engine() as engine:
        engine.revoke_key(key_id)
    say("Revoked.")
