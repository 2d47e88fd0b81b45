"""SPARQL queries for whatever graph is loaded."""

import random

from ontolens import Engine

_SIZES = """SELECT ?class (COUNT(?x) AS ?n) { ?x %s ?class FILTER(isIRI(?class)) } GROUP BY ?class"""
_NARROW, _BROAD = range(3, 30), range(100, 1000)


def concept_patterns(engine: Engine, count: int) -> list[str]:
    """Distinct patterns that bind ?x. By turns narrow and broad: of 3 to 29 answers, and of 100 to 999."""
    sized = [
        (f"?x {link} {row['class']}", int(row["n"].value))  # type: ignore[union-attr]
        for link in ("a", "rdfs:subClassOf")
        for row in engine.query(_SIZES % link)  # type: ignore[union-attr]
    ]
    choose = random.Random(3)
    kinds = [sorted(pattern for pattern, size in sized if size in sizes) for sizes in (_NARROW, _BROAD)]
    if min(map(len, kinds)) < count // 2:
        raise SystemExit(f"The graph needs {count // 2} classes with 3 to 29 members, and as many with 100 to 999.")
    narrow, broad = (choose.sample(patterns, count // 2) for patterns in kinds)
    return [pattern for pair in zip(narrow, broad, strict=False) for pattern in pair]
