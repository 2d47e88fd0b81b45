"""What can be told of a SPARQL text without running it."""

import re

import pyoxigraph as ox

from ontolens.errors import InvalidQueryError, LimitExceededError

_OPAQUE = re.compile(
    r"""
        "{3} (?:[^"\\]|\\.|"(?!""))* "{3} | '{3} (?:[^'\\]|\\.|'(?!''))* '{3}
      | " (?:[^"\\\n]|\\.)* "             | ' (?:[^'\\\n]|\\.)* '
      | < [^<>"{}|^`\x00-\x20]* >
      | \\. | \# [^\n\r]*
    """,
    re.VERBOSE | re.DOTALL,
)
_BRACKET = re.compile(r"[(\[{]|[)\]}]")
_PREFIX_USE = re.compile(r"(?<![\w?$:.-])((?:[^\W\d_][\w.-]*)?):")
_PREFIX_DECLARATION = re.compile(r"PREFIX\s*([\w.-]*):", re.IGNORECASE)
_ERROR = re.compile(r"error at (\d+):(\d+): (.*)", re.DOTALL)
_NO_SUCH_VARIABLE = {ox.Variable("ontolens_parse_only_9c41e7"): ox.Literal(0)}
_REASON_CHARS = 100


def check_size(text: str, max_chars: int, max_nesting: int) -> None:
    """Refuse early what would overflow the parser's stack. A worker's death is survived all the same."""
    if len(text) > max_chars:
        raise LimitExceededError(f"The query is longer than sparql_max_chars ({max_chars:,}).")
    depth = 0
    for bracket in _BRACKET.findall(code_only(text)):
        depth += 1 if bracket in "([{" else -1
        if depth > max_nesting:
            raise LimitExceededError(f"The query nests deeper than sparql_max_nesting_levels ({max_nesting}).")


def check_syntax(text: str, prefixes: dict[str, str]) -> None:
    try:
        _parse(text, prefixes)
    except SyntaxError as error:
        raise _explained(error, text, prefixes) from None


def uses_keyword(text: str, keyword: str, prefixes: dict[str, str]) -> bool:
    """Whether a valid query uses a keyword, as opposed to holding its letters in a name, string or comment.

    A second lexer would disagree with Oxigraph's somewhere (`1<2)SERVICE:x#>` is no IRI), so Oxigraph is
    asked: misspell every occurrence alike, and only a keyword makes the text stop parsing.
    """
    occurrence = re.compile(keyword, re.IGNORECASE)
    if not occurrence.search(text):
        return False

    # A misspelling that is already in use could name a declared prefix, and so make a keyword parse as a name.
    taken = re.findall(f"{keyword[:-1]}(q+)", " ".join([text, *prefixes]), re.IGNORECASE)
    filler = "q" * min(set(range(1, len(taken) + 2)) - set(map(len, taken)))

    def misspelt(part: str) -> str:
        return occurrence.sub(lambda match: f"{match[0][:-1]}{filler}{match[0][-1]}", part)

    try:
        _parse(misspelt(text), {misspelt(prefix): iri for prefix, iri in prefixes.items()})
    except SyntaxError:
        return True
    return False


def _parse(text: str, prefixes: dict[str, str]) -> None:
    """Oxigraph has no call that only parses; a substitution that fits no variable stops it right after."""
    try:
        ox.Store().query(text, prefixes=prefixes, substitutions=dict(_NO_SUCH_VARIABLE))
    except RuntimeError:
        return


def code_only(text: str) -> str:
    """The text with its strings, IRIs and comments blanked, and everything else in place."""
    return _OPAQUE.sub(lambda match: re.sub(r"[^\n]", " ", match[0]), text)


def _explained(error: SyntaxError, text: str, prefixes: dict[str, str]) -> InvalidQueryError:
    code = code_only(text)
    declared = {*prefixes, *_PREFIX_DECLARATION.findall(code)}
    if unknown := next((use for use in _PREFIX_USE.finditer(code) if use[1] not in declared), None):
        line, column = (
            code.count("\n", 0, unknown.start()) + 1,
            unknown.start() - code.rfind("\n", 0, unknown.start()),
        )
        reason = f"the prefix {unknown[0]} is not declared"
    elif found := _ERROR.match(str(error)):
        line, column, reason = int(found[1]), int(found[2]), " ".join(found[3].split())
        reason = reason if len(reason) <= _REASON_CHARS else f"{reason[:_REASON_CHARS]}…"
    else:
        return InvalidQueryError(f"SPARQL syntax error: {error}")
    return InvalidQueryError(f"SPARQL syntax error at line {line}, column {column}: {reason}", line, column)
