"""Meanings in short English, in the graph's own names, so that a user can see how words were read."""

from ontolens.query.words.meaning import (
    Combined,
    Compared,
    Extreme,
    Kind,
    Named,
    Path,
    Question,
    Related,
    Tally,
    Things,
    reached,
)
from ontolens.query.words.vocabulary import Vocabulary

_COMPARISONS = {">": "above", "<": "below", ">=": "at least", "<=": "at most", "=": "equal to"}
_AGGREGATES = {None: "", "count": "the number of: ", "sum": "the total of ", "average": "the average of "}


def paraphrase(question: Question, vocabulary: Vocabulary) -> str:
    return _AGGREGATES[question.aggregate] + _said(reached(question.things, question.path), vocabulary).rstrip(
        ","
    ).replace(",,", ",")


def _said(things: Things, vocabulary: Vocabulary) -> str:
    match things:
        case Named(nodes):
            return " or ".join(dict.fromkeys(map(vocabulary.name, nodes)))
        case Kind(node):
            return f"any {vocabulary.name(node)}"
        case Related(relation, targets):
            if relation & 1 and _is_noun(relation, vocabulary):
                return f"the {_name(relation, vocabulary)} of {_target(targets, vocabulary)}"
            return f"anything {_clause(things, vocabulary)}"
        case Combined("and", left, right):
            return f"{_said(left, vocabulary)} {_clause(right, vocabulary)}"
        case Combined("but not", left, Related() as right):
            return f"{_said(left, vocabulary)}, except any {_clause(right, vocabulary)},"
        case Combined(how, left, right):
            return f"{_said(left, vocabulary)} {how} {_said(right, vocabulary)}"
        case Extreme(base, measure, sign):
            end = "highest" if sign > 0 else "lowest"
            return f"{_said(base, vocabulary)}, with the {end} {_measure(measure, vocabulary)}"
        case Compared(base, measure, comparison, bound):
            limit = f"that of {_said(bound[0], vocabulary)}" if isinstance(bound, tuple) else f"{bound:.15g}"
            return f"{_said(base, vocabulary)} with {_measure(measure, vocabulary)} {_COMPARISONS[comparison]} {limit}"


def _target(things: Things | None, vocabulary: Vocabulary) -> str:
    return _said(things, vocabulary) if things else "anything"


def _clause(things: Things, vocabulary: Vocabulary) -> str:
    if not isinstance(things, Related):
        return f"that is {_said(things, vocabulary)}"
    name, targets = _name(things.relation, vocabulary), _target(things.targets, vocabulary)
    if name.endswith("ing") and not things.relation & 1 and not _is_noun(things.relation, vocabulary):
        return f"{name} {targets}"
    if _is_noun(things.relation, vocabulary):
        return f"that is the {name} of {targets}" if things.relation & 1 else f"with {name} {targets}"
    if name.endswith("ing"):
        return f"{name} in {targets}"
    verb = name if name.partition(" ")[0].endswith("s") else f"is {name}"
    return f"that {targets} {verb}" if things.relation & 1 else f"that {verb} {targets}"


def _measure(measure: Path | Tally, vocabulary: Vocabulary) -> str:
    if isinstance(measure, Tally):
        return f"count of “{_name(measure.relation, vocabulary)}”"
    return " ".join(_name(relation, vocabulary) for relation in measure)


def _is_noun(relation: int, vocabulary: Vocabulary) -> bool:
    label = vocabulary.facts.property_labels[relation // 2][0].lower()
    is_verb = label.endswith(("s", "ing")) and not label.startswith("has ")
    is_verb &= vocabulary.facts.value_types[relation // 2] == "thing"
    return relation // 2 not in vocabulary.predicates and not is_verb


def _name(relation: int, vocabulary: Vocabulary) -> str:
    return vocabulary.facts.property_labels[relation // 2][0].lower().removeprefix("has ")
