"""Profiles as RDF user ontologies, one named graph each, in an Oxigraph store that no public query opens.

Opening the store costs more than a search does, so a graph is brought up to date when events are imported
and whenever it is read, and searches use the profile that it is written from.
"""

import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from hashlib import blake2b
from urllib.parse import quote

import pyoxigraph as ox

from ontolens.kb.namespaces import OWL, STANDARD_PREFIXES, TYPE, XSD, Namespace
from ontolens.kb.triples import Triple, from_oxigraph, iri_term, to_quads
from ontolens.storage.folder import DataFolder
from ontolens.users.profiles import Profile

USER = Namespace("https://ontolens.example/ns/user#")
PREFIXES = {**STANDARD_PREFIXES, "user": USER.iri}


def graph_of(user: str) -> str:
    return f"urn:ontolens:user:{quote(user, safe='')}"


class UserOntologies:
    def __init__(self, folder: DataFolder) -> None:
        self._folder = folder

    def update(self, profiles: Iterable[Profile]) -> None:
        with self._store() as stores:
            _update(stores[0], profiles)

    def read(self, profile: Profile) -> list[Triple]:
        with self._store() as stores:
            _update(stores[0], [profile])
            return _triples(stores[0], profile.user)

    @contextmanager
    def _store(self) -> Iterator[list[ox.Store]]:
        """In a list that is emptied at the end, for a store closes only when nothing refers to it."""
        path = self._folder.user_ontologies
        with self._folder.turn("users"):
            try:
                stores = [ox.Store(path)]
            except (OSError, RuntimeError):  # it is derived, so a damaged one is simply begun again
                shutil.rmtree(path)
                stores = [ox.Store(path)]
            try:
                yield stores
            finally:
                stores.clear()


def _update(store: ox.Store, profiles: Iterable[Profile]) -> None:
    quads: list[ox.Quad] = []
    for profile in profiles:
        graph = graph_of(profile.user)
        name = ox.NamedNode(graph)
        revision = ox.Quad(name, ox.NamedNode(f"{OWL.iri}versionInfo"), ox.Literal(profile.revision), name)
        if revision not in store:
            store.remove_graph(name)
            quads += [*to_quads(_as_triples(profile), graph), revision]
    store.extend(quads)
    store.flush()


def _triples(store: ox.Store, user: str) -> list[Triple]:
    return from_oxigraph(
        quad.triple for quad in store.quads_for_pattern(None, None, None, ox.NamedNode(graph_of(user)))
    )


def _as_triples(profile: Profile) -> Iterator[Triple]:
    graph = graph_of(profile.user)
    me = iri_term(f"{graph}#me")
    yield iri_term(graph), TYPE, OWL["Ontology"]
    yield iri_term(graph), OWL["imports"], iri_term(USER.iri.rstrip("#"))
    yield me, TYPE, USER["User"]
    yield me, USER["id"], str(ox.Literal(profile.user))
    for concept, weight in profile.interests.items():
        interest = iri_term(f"{graph}#interest-{blake2b(concept.encode(), digest_size=8).hexdigest()}")
        yield me, USER["hasInterest"], interest
        yield interest, TYPE, USER["LearnedInterest"]
        yield interest, USER["concept"], iri_term(concept)
        yield interest, USER["weight"], f'"{weight:.6f}"^^{XSD["decimal"]}'
