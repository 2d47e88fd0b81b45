"""Change an index by writing new segments. Nothing shows until the manifest names them."""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Future
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from ontolens.corpus.document import Document
from ontolens.index.crew import Crew, Job
from ontolens.index.segment import Part, Segment
from ontolens.storage.disk import new_name, sync

_BATCH_CHARS = 4_000_000
_BATCH_DOCUMENTS = 5_000
_FULL_SEGMENT_BYTES = 384 << 20
"""Merging takes about twice this in memory."""
_TINY_SEGMENT_BYTES = 1 << 20
_SIZE_RATIO = 4
_MOST_REMOVED_SHARE = 0.3

Plan = Callable[[Sequence[Document], Path], Job]
"""Gives the job that builds the segment of some documents at a path."""


@dataclass
class _Draft:
    name: str
    rows: int
    removed: list[int] = field(default_factory=list)


class IndexWriter:
    def __init__(self, folder: Path, parts: Iterable[Part], plan: Plan, crew: Crew) -> None:
        self._folder = folder
        self._plan = plan
        self._crew = crew
        self._published = {part.name: part for part in parts}
        self._drafts = {name: _Draft(name, len(p.segment), list(p.removed)) for name, p in self._published.items()}
        self._places: dict[str, tuple[_Draft, int] | None] = {}
        """Of the documents that this change has touched; None for those that it removed."""
        self._batch: dict[str, Document] = {}
        self._batch_chars = 0
        self._building: deque[Future[None]] = deque()

    def put(self, document: Document) -> bool:
        """Index a document, and say whether it replaces one."""
        replaces = self.remove(document.id)
        self._batch[document.id] = document
        self._batch_chars += len(document.title) + len(document.text)
        if self._batch_chars >= _BATCH_CHARS or len(self._batch) >= _BATCH_DOCUMENTS:
            self._building.append(self._crew.submit(self._next_job()))
            if len(self._building) > 2 * self._crew.size:  # reading must not run ahead of building
                self._building.popleft().result()
        return replaces

    def remove(self, document_id: str) -> bool:
        """Say whether the document was there."""
        if self._batch.pop(document_id, None) is not None:
            return True
        place = self._places[document_id] if document_id in self._places else self._published_place(document_id)
        self._places[document_id] = None
        if place is not None:
            place[0].removed.append(place[1])
        return place is not None

    def finish(self) -> dict[str, list[int]]:
        """Merge what is small or wasteful, force the new files to disk, and list the segments for the manifest."""
        self._crew.run([self._next_job()] if self._batch else [])
        while self._building:
            self._building.popleft().result()

        segments, merges = {}, []
        for group in _merge_groups({name: self._live_bytes(draft) for name, draft in self._drafts.items()}):
            first, *others = drafts = [self._drafts[name] for name in group]
            if not others and len(first.removed) <= _MOST_REMOVED_SHARE * first.rows:
                segments[first.name] = first.removed
            else:
                name = new_name()
                segments[name] = []
                removed = {draft.name: draft.removed for draft in drafts}
                merges.append(partial(_merge, self._folder, removed, name, removed.keys() - self._published.keys()))
        self._crew.run(merges)
        sync(*(self._folder / name for name in segments if name not in self._published), self._folder)
        return segments

    def _published_place(self, document_id: str) -> tuple[_Draft, int] | None:
        for name, part in self._published.items():
            row = part.segment.row.get(document_id)
            if row is not None and part.live[row]:
                return self._drafts[name], row
        return None

    def _next_job(self) -> Job:
        draft, documents = _Draft(new_name(), len(self._batch)), list(self._batch.values())
        self._drafts[draft.name] = draft
        self._places.update((id_, (draft, row)) for row, id_ in enumerate(self._batch))
        self._batch, self._batch_chars = {}, 0
        return self._plan(documents, self._folder / draft.name)

    def _live_bytes(self, draft: _Draft) -> float:
        return (self._folder / draft.name).stat().st_size * (1 - len(draft.removed) / draft.rows)


def _merge(folder: Path, removed: dict[str, list[int]], name: str, unpublished: set[str]) -> None:
    parts = [Part(source, Segment.open(folder / source), rows) for source, rows in removed.items()]
    Segment.merged([part.segment for part in parts], [part.live for part in parts]).save(folder / name)
    for source in unpublished:  # at once, or a large import would need twice its room on disk
        (folder / source).unlink()


def _merge_groups(sizes: dict[str, float]) -> list[list[str]]:
    """Leave a segment alone while it is full, or dwarfs all smaller ones together.

    So there are few segments to search, and a document is rewritten a logarithmic number of times.
    """
    waiting = sorted(filter(sizes.__getitem__, sizes), key=sizes.__getitem__)
    groups = []
    while waiting:
        size, smaller = sizes[waiting[-1]], sum(sizes[name] for name in waiting[:-1])
        if size <= _FULL_SEGMENT_BYTES / 2 and size <= max(_SIZE_RATIO * smaller, _TINY_SEGMENT_BYTES):
            break
        groups.append([waiting.pop()])
    room = 0.0
    for name in reversed(waiting):
        if sizes[name] > room:
            groups.append([])
            room = _FULL_SEGMENT_BYTES
        groups[-1].append(name)
        room -= sizes[name]
    return groups
