"""The engine's methods for events and profiles."""

from collections.abc import Iterable, Mapping
from itertools import chain
from pathlib import Path
from typing import Any

from ontolens import records
from ontolens.engine.core import Core, FilePath
from ontolens.reports import EventsReport, Interest
from ontolens.users.event import Event
from ontolens.users.events import EventLog
from ontolens.users.wishes import Wishes


class Users(Core):
    def add_events(self, events: Iterable[Event | Mapping[str, Any]]) -> EventsReport:
        return self._store_events(list(records.validated(Event, records.numbered(events, "event"))))

    def import_events(self, *files: FilePath) -> EventsReport:
        """Add the events of CSV or JSON Lines files, gzipped or not."""
        read = chain.from_iterable(records.from_json_lines_or_csv(self._lines(path), path) for path in map(Path, files))
        return self._store_events(list(records.validated(Event, read)))

    def interests(self, user: str) -> list[Interest]:
        """The user's profile, strongest interest first. It is empty for a user who has no events."""
        with self._states.view() as view:
            interests = self._profiles.of(user, view.state).interests
            return [
                Interest(concept, view.state.knowledge.name_of(concept), weight)
                for concept, weight in interests.items()
            ]

    def _store_events(self, events: list[Event]) -> EventsReport:
        with self._states.view() as view:
            unknown = {id_ for id_ in {event.document for event in events} if view.state.rows.find(id_) is None}
        with self._folder.users.write() as connection:
            paused = set(filter(Wishes(connection).is_paused, {event.user for event in events}))
            wanted = [event for event in events if event.user not in paused]
            stored = EventLog(connection).add(wanted)
        warnings = []
        if waiting := unknown & {event.document for event in wanted}:
            warnings.append(
                f"Kept until their documents are added: the events for {records.some_of(map(repr, waiting))}."
            )
        if paused:
            whose = records.some_of(map(repr, paused))
            warnings.append(
                f"Not stored, as learning is paused for {whose}: {len(events) - len(wanted):,} of the events."
            )
        return EventsReport(stored, len(wanted) - stored, warnings)
