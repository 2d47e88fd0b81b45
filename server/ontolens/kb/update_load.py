"""LOAD. This runs in a worker."""

from uuid import uuid4

from ontolens.kb import blank_nodes, syntaxes
from ontolens.kb.execution import Options
from ontolens.kb.fetching import fetch
from ontolens.kb.triples import Triple

_ACCEPT = "text/turtle, application/n-triples, application/rdf+xml, application/ld+json;q=0.9, */*;q=0.1"


def load(url: str, options: Options) -> set[Triple]:
    """All of the document's triples, whichever graph it puts them in, with blank nodes of their own."""
    fetched = fetch("LOAD", url, options.addresses, options.max_mb, _ACCEPT, None)
    dataset = syntaxes.parse(fetched.content, url, url)
    triples = [triple for graph in (dataset.triples, *dataset.named_graphs.values()) for triple in graph]
    return blank_nodes.relabel({url: triples}, uuid4().hex)[url]
