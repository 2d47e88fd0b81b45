"""The engine's methods for events and profiles."""

from collections.abc import Iterable, Mapping
from itertools import chain
from pathlib import Path
from typing import Any

from ontolens import records
from ontolens.engine.core import Core, FilePath
from ontolens.kb.export import serialize, syntax_named
from ontolens.reports import EventsReport, Interest
from ontolens.users import ontology
from ontolens.users.event import Event
from ontolens.users.events import EventLog


class Users(Core):
    def add_events(self, events: Iterable[Event | Mapping[str, Any]]) -> EventsReport:
        return self._store_events(list(records.validated(Event, records.numbered(events, "event"))))

    def import_events(self, *files: FilePath) -> EventsReport:
        """Add the events of CSV or JSON Lines files, gzipped or not."""
        read = chain.from_iterable(records.from_json_lines_or_csv(self._lines(path), path) for path in map(Path, files))
        events = list(records.validated(Event, read))
        report = self._store_events(events)
        self._progress("Learning profiles", 0, 0)
        with self._states.view() as view:
            self._user_ontologies.update(
                self._profiles.of(user, view.state) for user in {event.user for event in events}
            )
        return report

    def interests(self, user: str) -> list[Interest]:
        """The user's profile, strongest interest first. It is empty for a user who has no events."""
        with self._states.view() as view:
            interests = self._profiles.of(user, view.state).interests
            return [
                Interest(concept, view.state.knowledge.name_of(concept), weight)
                for concept, weight in interests.items()
            ]

    def export_profile(self, user: str, format: str = "turtle") -> bytes:
        """The user's ontology, in the vocabulary of `ontologies/user.ttl`."""
        syntax = syntax_named(format)
        with self._states.view() as view:
            profile = self._profiles.of(user, view.state)
        return serialize(self._user_ontologies.read(profile), syntax, ontology.PREFIXES, ontology.graph_of(user))

    def _store_events(self, events: list[Event]) -> EventsReport:
        with self._states.view() as view:
            unknown = {id_ for id_ in {event.document for event in events} if view.state.rows.find(id_) is None}
        with self._folder.users.write() as connection:
            stored = EventLog(connection).add(events)
        warning = f"Kept until their documents are added: the events for {records.some_of(map(repr, unknown))}."
        return EventsReport(stored, len(events) - stored, [warning] if unknown else [])
