"""Change an index by writing new segments. Nothing shows until the manifest names them."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from ontolens.corpus.document import Document
from ontolens.index.segment import Part, Segment
from ontolens.storage.disk import new_name, sync

_BATCH_CHARS = 4_000_000
_BATCH_DOCUMENTS = 5_000
_FULL_SEGMENT_DOCUMENTS = 65_536
_TINY_SEGMENT_DOCUMENTS = 128
_SIZE_RATIO = 4
_MOST_REMOVED_SHARE = 0.3


class IndexWriter:
    def __init__(self, folder: Path, parts: Iterable[Part], build: Callable[[Sequence[Document]], Segment]) -> None:
        self._folder = folder
        self._build = build
        self._parts = [Part(part.name, part.segment, list(part.removed)) for part in parts]
        self._published = {part.name for part in self._parts}
        self._places: dict[str, tuple[Part, int]] = {}
        self._batch: dict[str, Document] = {}
        self._batch_chars = 0

    def put(self, document: Document) -> bool:
        """Index a document, and say whether it replaces one."""
        replaces = self.remove(document.id)
        self._batch[document.id] = document
        self._batch_chars += len(document.title) + len(document.text)
        if self._batch_chars >= _BATCH_CHARS or len(self._batch) >= _BATCH_DOCUMENTS:
            self._flush()
        return replaces

    def remove(self, document_id: str) -> bool:
        """Say whether the document was there."""
        if self._batch.pop(document_id, None) is not None:
            return True
        place = self._places.pop(document_id, None) or self._published_place(document_id)
        if place is not None:
            part, row = place
            part.removed.append(row)
            part.live[row] = False
        return place is not None

    def finish(self) -> dict[str, list[int]]:
        """Merge what is small or wasteful, force the new files to disk, and list the segments for the manifest."""
        self._flush()
        parts = [self._merged(group) for group in _merge_groups(self._parts)]
        sync(*(self._folder / part.name for part in parts if part.name not in self._published), self._folder)
        return {part.name: part.removed for part in parts}

    def _published_place(self, document_id: str) -> tuple[Part, int] | None:
        for part in self._parts[: len(self._published)]:
            row = part.segment.row.get(document_id)
            if row is not None and part.live[row]:
                return part, row
        return None

    def _flush(self) -> None:
        if self._batch:
            part = self._saved(self._build(list(self._batch.values())))
            self._parts.append(part)
            self._places.update((id_, (part, row)) for row, id_ in enumerate(self._batch))
            self._batch, self._batch_chars = {}, 0

    def _merged(self, group: list[Part]) -> Part:
        if len(group) == 1 and len(group[0].removed) <= _MOST_REMOVED_SHARE * len(group[0].segment):
            return group[0]
        return self._saved(Segment.merged([part.segment for part in group], [part.live for part in group]))

    def _saved(self, segment: Segment) -> Part:
        """Read back from disk, so that a long import does not keep its batches in memory."""
        path = self._folder / new_name()
        segment.save(path)
        return Part(path.name, Segment.open(path), [])


def _merge_groups(parts: list[Part]) -> list[list[Part]]:
    """Leave a segment alone while it is full, or dwarfs all smaller ones together.

    So there are few segments to search, and a document is rewritten a logarithmic number of times.
    """
    waiting = sorted(filter(len, parts), key=len)
    groups = []
    while waiting:
        size, smaller = len(waiting[-1]), sum(map(len, waiting[:-1]))
        if size <= _FULL_SEGMENT_DOCUMENTS // 2 and size <= max(_SIZE_RATIO * smaller, _TINY_SEGMENT_DOCUMENTS):
            break
        groups.append([waiting.pop()])
    room = 0
    for part in reversed(waiting):
        if len(part) > room:
            groups.append([])
            room = _FULL_SEGMENT_DOCUMENTS
        groups[-1].append(part)
        room -= len(part)
    return groups
