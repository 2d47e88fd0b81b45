"""Generate ontologies/world.ttl from WordNet 3.0 (Debian: apt install wordnet-base)."""

import argparse
from pathlib import Path

from world_graph.graph import build_individuals
from world_graph.selection import load_selection
from world_graph.turtle import to_turtle
from world_graph.usage import Usage
from world_graph.wordnet import WordNet

from ontolens.demo.corpus import passages

ONTOLOGIES = Path(__file__).resolve().parent.parent / "ontologies"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--wordnet", type=Path, default=Path("/usr/share/wordnet"), help="WordNet's folder")
    parser.add_argument("--output", type=Path, default=ONTOLOGIES / "world.ttl", help="the file to write")
    arguments = parser.parse_args()
    if not (arguments.wordnet / "data.noun").is_file():
        parser.error(f"{arguments.wordnet} has no data.noun: install wordnet-base, or pass --wordnet")

    wordnet = WordNet(arguments.wordnet)
    usage = Usage(str(passage["text"]) for passage in passages())
    individuals = build_individuals(wordnet, usage, load_selection(wordnet, ONTOLOGIES / "upper.ttl"))
    notice = (ONTOLOGIES / "WORDNET-LICENSE.txt").read_text(encoding="utf-8")
    arguments.output.write_text(to_turtle(individuals, notice), encoding="utf-8", newline="\n")
    print(f"Wrote {len(individuals)} individuals to {arguments.output}")


if __name__ == "__main__":
    main()
