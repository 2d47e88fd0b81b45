"""Make tests/fixtures/format-N: a small data folder of the current format, sources only, with every table filled.

Run it once for each new format. The folders of released formats stay as they are, to prove that they still open.
"""

import argparse
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from ontolens import Engine
from ontolens.storage.backup import unpack_backup
from ontolens.storage.layout import CONTENT, USERS
from ontolens.storage.schema import FORMAT_VERSION

EX = "http://example.org/"
GRAPH = f"""@prefix ex: <{EX}> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
ex:Nordic rdfs:subClassOf ex:Country .
ex:Norway a ex:Nordic ; rdfs:label "Norway" ; ex:share 1.50 .
ex:Peru a ex:Country ; rdfs:label "Peru" .
ex:Turkey a ex:Country ; rdfs:label "Turkey" .
ex:Chad a ex:Country ; rdfs:label "Chad" .
"""
TEXTS = {
    "fish": "Trade in fish from Norway.",
    "copper": "Trade in copper from Peru.",
    "timber": "Trade in timber from Sweden.",
    "dinner": "Turkey for dinner.",
    "letter": "A letter from Chad.",
}


def fill(engine: Engine, graph: Path) -> None:
    for text in (GRAPH, f'{GRAPH}ex:Sweden a ex:Nordic ; rdfs:label "Sweden" .\n'):
        graph.write_text(text)
        engine.load_graphs(graph, graph=f"{EX}countries")
    engine.add_documents({"id": id_, "text": text, "date": "2020-03-04"} for id_, text in TEXTS.items())
    engine.block_label("Turkey")
    engine.correct_annotation("letter", "Chad", None)
    engine.add_events(
        {"user": user, "document": document, "action": "save", "time": "2024-01-02T03:04:05Z", "tags": ["work"]}
        for user, document in (("ann", "copper"), ("bob", "fish"), ("gone", "timber"))
    )
    engine.pin_interest("bob", f"{EX}Norway", 0.9)
    engine.pause_learning("bob")
    engine.erase_user("gone")
    engine.create_key("app", "shop")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, default=Path(__file__).parent.parent / "tests/fixtures")
    folder = parser.parse_args().output / f"format-{FORMAT_VERSION}"
    if folder.exists():
        parser.error(f"{folder} exists. Delete it only if its format was never released.")
    with tempfile.TemporaryDirectory() as scratch, Engine(Path(scratch, "data")) as engine:
        fill(engine, Path(scratch, "countries.ttl"))
        engine.backup(Path(scratch, "backup"))
        folder.mkdir(parents=True)
        unpack_backup(Path(scratch, "backup"), folder)
    with closing(sqlite3.connect(folder / CONTENT)) as connection, connection:
        # Not by an import, which would record a path of the machine that this runs on.
        connection.execute("INSERT INTO document_sources VALUES ('fish', '/srv/articles', 'fish.txt', '0')")
    for name in (CONTENT, USERS):
        with closing(sqlite3.connect(folder / name)) as connection:
            connection.execute("VACUUM")


if __name__ == "__main__":
    main()
