"""The engine's methods for browsing concepts and documents."""

from collections.abc import Iterable

from ontolens.browse.terms import Term, complete_terms
from ontolens.engine.core import Core


class Browsing(Core):
    def prefixes(self) -> dict[str, str]:
        """Those that a query may use without declaring them."""
        with self._states.view() as view:
            return dict(view.state.knowledge.snapshot.prefixes)

    def concept_names(self, iris: Iterable[str]) -> dict[str, str]:
        """The label of each of the IRIs that is a concept."""
        with self._states.view() as view:
            knowledge = view.state.knowledge
            return {iri: knowledge.name_of(iri) for iri in iris if iri in knowledge.network.number}

    def complete_terms(self, start: str, namespace: str = "") -> list[Term]:
        """A few properties, classes and things whose name or label begins so."""
        with self._states.view() as view:
            return complete_terms(namespace, start, view.state)
