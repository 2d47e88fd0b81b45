"""A noun narrowed by what is said of it. The data chooses the property, and its direction."""

from collections.abc import Iterator

from ontolens.query.words.evaluation import Evaluator
from ontolens.query.words.meaning import Combined, Compared, Extreme, Kind, Named, Path, Related, Tally, Things
from ontolens.query.words.phrases import Grading, Joined, Modifier, Negated, Relating
from ontolens.query.words.vocabulary import Fit, Fits

_EMPTY_COST = 1.2
_DETOUR_COST = 0.7
_DETOURS = 12
_MIRRORED = {">": "<", "<": ">", ">=": "<=", "<=": ">=", "=": "="}

Options = Iterator[tuple[Things, float]]


def condition(things: Things, head: Things) -> Things:
    """What narrows the head to the things."""
    return things.right if isinstance(things, Combined) and (things.operator, things.left) == ("and", head) else things


class Modifiers:
    def __init__(self, evaluator: Evaluator, may_be_empty: bool) -> None:
        """A question may have no answer; words to search for that select nothing were read wrongly."""
        self._data, self._vocabulary, self._may_be_empty = evaluator, evaluator.vocabulary, may_be_empty

    def apply(self, head: Things, modifier: Modifier, is_inside: bool = False) -> list[tuple[Things, float]]:
        """The two best ways, with their costs."""
        options = []
        for things, cost in self._options(head, modifier, is_inside):
            if size := self._data.size(things):
                options.append((things, cost - 0.02 * size / (size + 3)))
            elif self._may_be_empty:
                options.append((things, cost + _EMPTY_COST * (self._data.size(head) > 0)))
        return sorted(options, key=lambda option: option[1])[:2]

    def paths(self, things: Things, fits: Fits, *, numeric: bool = True) -> list[tuple[Path, Fit]]:
        """To the things' attributes; failing those, to the attributes of what they have one of."""
        data, types = self._data, self._vocabulary.facts.value_types
        unfit = ("thing", "text") if numeric else ("thing",)
        wanted = {2 * number: fit for number, fit in fits.items() if types[number] not in unfit}
        found: list[tuple[Path, Fit]] = [((r,), wanted[r]) for r in sorted(wanted.keys() & data.relations(things))]
        for step in self._steps(things) if wanted and not found else ():
            owned = Related(step ^ 1, things)
            if step // 2 not in self._vocabulary.predicates and not step & 1 and data.size(owned) <= data.size(things):
                found += [
                    ((step, r), Fit(wanted[r].cost + _DETOUR_COST + 0.2, wanted[r].sign))
                    for r in sorted(wanted.keys() & data.relations(owned))
                ]
        return sorted(found, key=lambda option: option[1].cost)[:3]

    def _steps(self, things: Things) -> list[int]:
        types = self._vocabulary.facts.value_types
        return [r for r in sorted(self._data.relations(things)) if types[r // 2] == "thing"][:_DETOURS]

    def _options(self, head: Things, modifier: Modifier, is_inside: bool) -> Options:
        match modifier:
            case Relating():
                yield from self._related(head, modifier, is_inside)
            case Grading():
                yield from self._graded(head, modifier)
            case Negated(inner):
                if isinstance(inner, Relating) and inner.fits is None and inner.target and not is_inside:
                    shared = self._data.size(Combined("and", head, inner.target.things))
                    if 0 < shared < self._data.size(head):
                        yield Combined("but not", head, inner.target.things), 0.0
                for things, cost in self.apply(head, inner, is_inside):
                    yield Combined("but not", head, condition(things, head)), cost
            case Joined(how, left, right):
                for one, cost in self.apply(head, left, is_inside)[:1]:
                    for both, other_cost in self.apply(one if how == "and" else head, right, is_inside)[:1]:
                        yield (both if how == "and" else Combined("or", one, both)), cost + other_cost

    def _related(self, head: Things, modifier: Relating, is_inside: bool) -> Options:
        data, fits, target = self._data, modifier.fits, modifier.target
        targets = target.things if target else None
        is_met = False
        for relation in self._relations(head, fits, targets):
            cost = self._cost(relation, modifier, is_inside)
            things: Things = Combined("and", head, Related(relation, targets))
            if target and target.each:
                both = head
                for part in target.each:
                    both = Combined("and", both, Related(relation, part))
                if data.size(both):
                    yield both, cost - 0.1
            is_met |= data.size(things) > 0
            yield things, cost + 0.15 * (data.size(things) == data.size(head) > 1)
        if is_met or not target:
            return
        if fits is None and target.form == "name":
            yield from self._detours(head, target.things)
        if self._may_be_empty and isinstance(targets, Named) and (peers := self._peers(targets.nodes[0])):
            for relation in self._relations(head, fits, peers):
                if data.size(Combined("and", head, Related(relation, peers))):
                    yield Combined("and", head, Related(relation, targets)), self._cost(relation, modifier, is_inside)

    def _relations(self, head: Things, fits: Fits | None, targets: Things | None) -> list[int]:
        own = sorted(r for r in self._data.relations(head) if fits is None or r // 2 in fits)
        return [r for r in own if r ^ 1 in self._data.relations(targets)] if targets and own else own

    def _cost(self, relation: int, modifier: Relating, is_inside: bool) -> float:
        if modifier.fits is not None:
            return modifier.fits[relation // 2].cost + 0.25 * (bool(relation & 1) != modifier.is_backward)
        if is_inside and relation // 2 in self._vocabulary.containments:
            return 0.9 if relation & 1 else 0.1
        return 0.3 + 0.03 * (relation & 1)

    def _detours(self, head: Things, targets: Things) -> Options:
        """Through something unnamed: shops are in a region by being in its towns."""
        for last in self._steps(targets):
            between = Related(last ^ 1, targets)
            for first in self._relations(head, None, between):
                things = Combined("and", head, Related(first, between))
                # Going up and down again would relate everything to its siblings.
                if last & 1 and not first & 1 and self._data.size(things) and not self._peers_of(between, targets):
                    yield things, 0.3 + _DETOUR_COST + 0.3

    def _peers_of(self, things: Things, named: Things) -> bool:
        peers = self._peers(named.nodes[0]) if isinstance(named, Named) else None
        return peers is not None and self._data.size(Combined("and", things, peers)) > 0

    def _peers(self, node: int) -> Things | None:
        network = self._vocabulary.network
        if node >= len(network) or network.parents.indptr[node] == network.parents.indptr[node + 1]:
            return None
        return Kind(int(network.parents.indices[network.parents.indptr[node]]), "instances")

    def _graded(self, head: Things, grading: Grading) -> Options:
        bound = grading.bound
        if grading.operator == "between" or (bound is None and not grading.is_superlative):
            return
        for measure, fit in self._measures(head, grading):
            sign = grading.sign if grading.is_named else fit.sign
            if grading.is_superlative:
                yield Extreme(head, measure, sign if grading.operator == "most" else -sign), fit.cost
                continue
            comparison = grading.operator if sign > 0 else _MIRRORED[grading.operator]
            if isinstance(bound, float):
                yield Compared(head, measure, comparison, bound), fit.cost
            elif bound:
                for other, other_fit in self._measures(bound.things, grading):
                    cost = fit.cost + (0 if other == measure else other_fit.cost + 0.2)
                    yield Compared(head, measure, comparison, (bound.things, other)), cost

    def _measures(self, head: Things, grading: Grading) -> Iterator[tuple[Path | Tally, Fit]]:
        data, fits, types = self._data, grading.fits, self._vocabulary.facts.value_types
        targets = grading.counted.things if grading.counted else None
        if targets or (grading.is_named and not grading.is_adjective):
            for relation in self._relations(head, fits, targets):
                if types[relation // 2] in ("thing", "text"):
                    tally = Tally(relation, targets)
                    most = data.measured(head, tally)[1].max(initial=0)
                    is_reversed = bool(relation & 1) != (not targets and relation // 2 in self._vocabulary.predicates)
                    if most:
                        yield (
                            tally,
                            Fit((fits[relation // 2].cost if fits else 0.3) + 0.1 * is_reversed + 0.6 * (most < 2)),
                        )
        if not targets:
            paths = self.paths(head, fits) if fits else []
            yield from paths
            if not grading.is_named and not any(len(path) == 1 for path, _ in paths):
                own = [r for r in data.relations(head) if types[r // 2] == "number" and not r & 1]
                if len(own) == 1 and (fits is None or grading.is_superlative):
                    yield (own[0],), Fit(1.3, grading.sign)
