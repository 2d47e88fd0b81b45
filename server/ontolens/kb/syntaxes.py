"""Recognise a graph file's syntax by its content, whatever its name says, and parse it."""

import re
from collections import defaultdict
from dataclasses import dataclass

import pyoxigraph as ox
from lxml import etree

from ontolens.errors import InvalidInputError
from ontolens.inputs import decode
from ontolens.kb.triples import Triple, from_oxigraph

# `<urn:x>` opens N-Triples, not XML: a root element of RDF/XML declares a namespace, so a space follows its name.
_XML_START = re.compile(r"\s*(<\?xml[\w-]*\s|<!--|<!DOCTYPE\s|<[\w.:-]+\s+[\w.:-]+\s*=)")
_JSON_START = re.compile(r"""\s*(\[\s*)?\{\s*("|\}\s*\]?\s*$)|\s*\[\s*\]\s*$""")
_PREFIX_NAME = re.compile(r"([^\W\d_]([\w.-]*[\w-])?)?")
_SNIFFED_BYTES = 4096


@dataclass(frozen=True)
class Dataset:
    triples: list[Triple]
    """Those outside any named graph."""
    named_graphs: dict[str, list[Triple]]
    prefixes: dict[str, str]


def parse(content: bytes, name: str, base_iri: str) -> Dataset:
    start = _start_as_text(content)
    if _XML_START.match(start):
        attempts = [(_plain_xml(content, name), ox.RdfFormat.RDF_XML)]
    elif _JSON_START.match(start):
        attempts = [(decode(content, name), ox.RdfFormat.JSON_LD)]
    else:  # TriG takes in Turtle and N-Triples; Turtle goes first because it is read much faster
        text = decode(content, name)
        attempts = [(text, syntax) for syntax in (ox.RdfFormat.TURTLE, ox.RdfFormat.TRIG, ox.RdfFormat.N_QUADS)]

    failures = []
    for text, syntax in attempts:
        try:
            return _parse_as(text, syntax, base_iri)
        except SyntaxError as error:
            failures.append((error, syntax))
    furthest, syntax = max(failures, key=lambda failure: (failure[0].lineno or 0, failure[0].offset or 0))
    place = f"{name}, line {furthest.lineno}" if furthest.lineno else name
    reason = re.sub(r"^Parser error .*?: ", "", furthest.msg)
    raise InvalidInputError(f"{place}: not valid {syntax.name}: {reason}")


def _parse_as(text: str, syntax: ox.RdfFormat, base_iri: str) -> Dataset:
    quads = ox.parse(text, syntax, base_iri=base_iri)
    if not syntax.supports_datasets:
        return Dataset(from_oxigraph(quads), {}, _usable(quads.prefixes))
    graphs = defaultdict(list)
    for quad in quads:
        # A blank node cannot name a graph from one load to the next, so its triples join the file's own graph.
        graphs[quad.graph_name.value if isinstance(quad.graph_name, ox.NamedNode) else ""].append(quad.triple)
    unnamed = from_oxigraph(graphs.pop("", []))
    return Dataset(unnamed, {iri: from_oxigraph(triples) for iri, triples in graphs.items()}, _usable(quads.prefixes))


def _usable(prefixes: dict[str, str]) -> dict[str, str]:
    """JSON-LD and XML allow prefixes that Turtle and SPARQL cannot spell."""
    return {name: iri for name, iri in prefixes.items() if _PREFIX_NAME.fullmatch(name)}


def _start_as_text(content: bytes) -> str:
    """Enough to recognise a syntax by: its ASCII characters, in whichever encoding they came."""
    return content[:_SNIFFED_BYTES].replace(b"\0", b"").decode("ascii", "ignore")


def _plain_xml(content: bytes, name: str) -> str:
    """The document with its entities expanded and its declared encoding undone.

    Oxigraph reads neither single-quoted entities nor encodings but UTF-8 nor text that a comment splits,
    and gives no line for bad XML. libxml2 also refuses external entities and runaway expansion.
    """
    parser = etree.XMLParser(
        resolve_entities="internal", no_network=True, load_dtd=False, remove_comments=True, remove_pis=True
    )
    try:
        return etree.tostring(etree.fromstring(content.lstrip(b" \t\r\n"), parser), encoding="unicode")
    except etree.XMLSyntaxError as error:
        raise InvalidInputError(f"{name}, line {error.lineno}: not well-formed XML: {error.msg}") from None
