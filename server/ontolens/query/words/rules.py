"""How two neighbouring phrases make one. Each way has a cost, and counts only where the data bears it out."""

from collections.abc import Iterator
from dataclasses import replace

from ontolens.query.words.evaluation import Evaluator
from ontolens.query.words.meaning import Combined, Extreme, Named, Question, Related
from ontolens.query.words.modifiers import Modifiers
from ontolens.query.words.phrases import Content, Grading, Joined, Modifier, Negated, Noun, Property, Relating
from ontolens.query.words.sentence import Sentence

Results = Iterator[tuple[Content, float]]
Gap = list[str]
"""The words between two phrases."""

_ARTICLES = {"the", "a", "an"}
_COPULAS = {"is", "are", "was", "were", "that", "which", "also"}
_HEAD_COSTS = {"kind": 0.0, "narrowed": 0.1, "name": 0.25, "ranked": 0.6}


class Rules:
    def __init__(self, sentence: Sentence, evaluator: Evaluator) -> None:
        self._sentence, self._data, self._vocabulary = sentence, evaluator, evaluator.vocabulary
        self._modifiers = Modifiers(evaluator, may_be_empty=sentence.is_question)

    def alone(self, content: Content) -> Results:
        """What else one phrase can be: "directors" are those who direct, and "comedies" what has that genre."""
        if isinstance(content, Property) and not (content.is_where or content.is_extreme):
            for number, fit in sorted(content.fits.items(), key=lambda item: item[1])[:2]:
                if self._vocabulary.facts.value_types[number] in ("thing", "text") and fit.cost < 0.2:
                    label = self._vocabulary.facts.property_labels[number][0].lower()
                    yield Noun(Related(2 * number + (not label.endswith(" of")), None), "kind"), fit.cost + 0.75
        elif isinstance(content, Noun) and isinstance(content.things, Named):
            relations = self._data.relations(content.things)
            is_value = content.things.nodes[0] >= len(self._vocabulary.network)
            if len(relations) == 1 and (relation := min(relations)) & 1:
                members = Related(relation ^ 1, content.things)
                if is_value or self._data.size(members) > 1:
                    yield Noun(members, "narrowed"), 0.2 if is_value else 0.45

    def combine(self, left: Content, right: Content, gap: Gap) -> Results:
        if "or" in gap and not (isinstance(left, Noun) and isinstance(right, Noun)):
            if isinstance(left, Modifier) and isinstance(right, Modifier):
                yield Joined("or", left, right), 0.0
        elif isinstance(left, Noun):
            yield from self._after_noun(left, right, gap)
        elif isinstance(left, Property):
            yield from self._after_property(left, right, gap)
        elif isinstance(left, Grading):
            yield from self._after_grading(left, right, gap)
        elif left == "not":
            if isinstance(right, Modifier):
                yield Negated(right), 0.0
            elif isinstance(right, Noun):
                yield Negated(Relating(None, right)), 0.0
            elif isinstance(right, Property):
                yield Negated(Relating(right.fits, None)), 0.1
        elif isinstance(left, str):
            yield from self._aggregated(left, right)
        elif isinstance(left, Question) and right in ("sum", "average"):
            yield from self._aggregated(str(right), left)
        elif isinstance(left, float) and isinstance(right, Property):
            yield Grading("=", right.fits, bound=left, is_named=True), 0.2
        elif isinstance(left, float) and isinstance(right, Noun) and left == self._data.size(right.things):
            yield right, 0.0  # "all 12 members"

    def _narrowed(self, head: Noun, modifier: Modifier, gap: Gap, cost: float = 0.0) -> Results:
        is_inside = self._sentence.has_role(gap, "inside")
        cost += 0.0 if "and" in gap and head.form == "narrowed" else _HEAD_COSTS[head.form]
        for things, more in self._modifiers.apply(head.things, modifier, is_inside):
            is_ranked = isinstance(things, Extreme)
            if is_ranked and self._data.size(head.things) < 2:
                more += 0.2
            if head.form == "name" and (is_ranked or not self._data.size(things)):
                more += 0.7
            form = "ranked" if is_ranked else head.form if head.form in ("name", "ranked") else "narrowed"
            yield Noun(things, form), cost + more

    def _after_noun(self, left: Noun, right: Content, gap: Gap) -> Results:
        if isinstance(right, Noun):
            yield from self._two_nouns(left, right, gap)
        elif isinstance(right, Modifier):
            yield from self._narrowed(left, right, gap)
        elif isinstance(right, float):
            times = self._vocabulary.typed("date") | self._vocabulary.meant(["year"])
            yield from self._narrowed(left, Grading("=", times, bound=right, is_named=True), gap, 0.3)
        elif isinstance(right, Property) and not right.is_where:
            if isinstance(left.things, Extreme) and gap[-1:] in (["by"], ["in"]):
                grading = Grading("most", right.fits, left.things.sign, is_named=True)
                yield from self._narrowed(Noun(left.things.things, "kind"), grading, gap, -0.1)
            yield Relating(right.fits, left, is_backward=True), 0.1
            if not right.is_extreme:
                yield from self._narrowed(left, Relating(right.fits, None), gap, 0.7)
            if gap in ([], ["s"]):
                yield from self._values(right, left, ["of"], 0.1 if gap else 0.4)
            elif left.form == "name":
                yield from self._values(right, left, ["of"], 0.6)

    def _two_nouns(self, left: Noun, right: Noun, gap: Gap) -> Results:
        data, words = self._data, set(gap) - _ARTICLES
        if words & {"or", "and"}:
            is_parallel = (left.form == "name") == (right.form == "name")
            if is_parallel and ("or" in words or words == {"and"}):
                one, other = data.relations(left.things), data.relations(right.things)
                each = (*(left.each or (left.things,)), right.things) if "and" in words else ()
                cost = 0.1 + 0.2 * (left.form != right.form) + 0.3 * (not one & other)
                yield Noun(Combined("or", left.things, right.things), left.form, each), cost
            if "or" in words or words == {"and"}:
                return
        is_naming = self._sentence.has_role(gap, "naming")
        if is_naming or words <= _COPULAS or (words == {"of"} and left.form == "kind" and right.form == "name"):
            both = Combined("and", left.things, right.things)
            if size := data.size(both):
                is_name = "name" in (left.form, right.form)
                noun = right if size == data.size(right.things) else left if size == data.size(left.things) else None
                cost = 0.05 + (0.5 if left.form == "ranked" else 0.3 if gap and left.form != "kind" else 0)
                cost -= 0.5 * (not gap and (left.form, right.form) == ("name", "kind"))  # outdoes a label that reads so
                cost += 0.5 * (left.form == right.form == "name") + 0.3 * (
                    left.form == "name" and right.form == "narrowed"
                )
                if not (is_name and words & _COPULAS and not is_naming and self._sentence.words[-1] == "in"):
                    yield (noun or Noun(both, "name" if is_name else "narrowed")), cost
        if not is_naming:
            is_compound = gap in ([], ["s"]) and right.form != "name"
            yield from self._narrowed(left, Relating(None, right), gap, 0.3 * is_compound)
            if is_compound:
                yield from self._narrowed(right, Relating(None, left), gap, 0.05 if left.form == "name" else 0.4)

    def _after_property(self, left: Property, right: Content, gap: Gap) -> Results:
        if isinstance(right, Noun):
            yield from self._values(left, right, gap, 0.05)
            if not left.is_where:
                yield Relating(left.fits, right), 0.0
                if (
                    not gap
                    and right.form == "kind"
                    and any(r // 2 in left.fits for r in self._data.relations(right.things))
                ):
                    yield left, 0.3  # "neighbouring towns of X"
                if "by" in gap or "of" in gap:
                    turned = {n: fit for n, fit in left.fits.items() if n not in self._vocabulary.predicates}
                    yield Relating(turned, right, is_backward=True), -0.01
        elif left.is_where:
            return
        elif isinstance(right, float):
            yield Grading("=", left.fits, bound=right, is_named=True), 0.1
        elif isinstance(right, Grading) and not right.is_named and (right.bound is not None or right.is_superlative):
            yield replace(right, fits=left.fits, is_named=True), 0.0 if right.counted or right.bound else 0.2
        elif isinstance(right, Negated) and isinstance(right.modifier, Relating) and right.modifier.fits is None:
            yield Negated(replace(right.modifier, fits=left.fits)), 0.0
        elif isinstance(right, Property) and (shared := left.fits.keys() & right.fits.keys()):
            yield Property({number: right.fits[number] for number in sorted(shared)}), 0.3

    def _values(self, wanted: Property, owner: Noun, gap: Gap, cost: float) -> Results:
        """ "The capital of X", "members of X", "how long is X"."""
        data, vocabulary = self._data, self._vocabulary
        for path, fit in self._modifiers.paths(owner.things, wanted.fits, numeric=False):
            yield Question(owner.things, path), cost + fit.cost
        for relation in sorted(data.relations(owner.things)):
            number = relation // 2
            if number not in wanted.fits or (vocabulary.facts.value_types[number] != "thing" and not relation & 1):
                continue
            label = vocabulary.facts.property_labels[number][0].lower()
            if number in vocabulary.predicates:
                is_forward = wanted.is_where or (label.endswith(" by") and "by" not in gap)
            else:
                is_forward = wanted.is_where or "of" in gap or not (label.endswith(("s", "ing")) or "with" in gap)
            things = Related(relation ^ 1, owner.things)
            more = wanted.fits[number].cost + 0.5 * (is_forward == bool(relation & 1)) + 0.25 * (owner.form == "kind")
            if wanted.is_where and (relation & 1 or number not in vocabulary.predicates | vocabulary.containments):
                continue
            yield Noun(things, "narrowed"), cost + more + 1.2 * (wanted.is_extreme and data.size(things) > 1)

    def _after_grading(self, left: Grading, right: Content, gap: Gap) -> Results:
        is_open = not left.is_named and left.counted is None
        if isinstance(right, Property) and is_open and not right.is_where:
            yield replace(left, fits=right.fits, is_named=True), 0.0 if not gap else 0.4
        elif isinstance(right, float) and not left.is_superlative:
            if left.bound is None:
                yield replace(left, bound=right), 0.0
            elif left.operator == "between":
                yield Joined("and", replace(left, operator=">="), replace(left, operator="<=", bound=right)), 0.0
        elif isinstance(right, Noun):
            if left.is_superlative and left.counted is None and (left.fits is not None):
                yield from self._narrowed(
                    replace(right, form="kind") if right.form == "narrowed" else right, left, [], 0.1 * bool(gap)
                )
            if left.fits is None and is_open and right.form in ("kind", "narrowed") and set(gap) <= {"other", "of"}:
                yield replace(left, counted=right), 0.0
            if not left.is_superlative and left.bound is None and ("than" in gap or left.fits):
                yield replace(left, bound=right), 0.0
        elif isinstance(right, Question) and not left.is_superlative and left.bound is None:
            yield replace(left, bound=Noun(right.things, "name")), 0.1

    def _aggregated(self, role: str, right: Content) -> Results:
        if isinstance(right, Noun) and role == "count":
            yield Question(right.things, aggregate="count"), 0.5 * (right.form == "ranked")
        elif isinstance(right, Question) and not right.aggregate:
            if self._vocabulary.facts.value_types[right.path[-1] // 2] != "number":
                if role == "count":
                    yield replace(right, aggregate="count"), 0.2
            elif role == "count":
                yield right, 0.0  # "how many people" asks for the number that is stated
            else:
                yield replace(right, aggregate="sum" if role == "sum" else "average"), 0.0
