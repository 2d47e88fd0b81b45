"""SERVICE. Oxigraph's client cannot be told where not to go, so it only ever calls a relay that lasts for one query."""

import secrets
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler
from socketserver import ThreadingTCPServer

from ontolens.errors import InvalidQueryError, NotAllowedError, OntolensError
from ontolens.kb.fetching import check_address, fetch
from ontolens.kb.sparql_text import check_syntax, parse_query, uses_keyword
from ontolens.kb.sparql_tokens import Prologue, is_variable, tokens

_ACCEPT = "application/sparql-results+json, application/sparql-results+xml"
_POLL_SECONDS = 0.01

Call = tuple[int, int, str, str]
"""Where it starts and ends in the text, SILENT or nothing, and its address."""


@contextmanager
def relayed(text: str, outer: Prologue, listed: tuple[str, ...], max_mb: int) -> Iterator[str]:
    """The query with the relay in place of each service, or a refusal before anything is called."""
    if not (calls := service_calls(text, outer, listed)):
        yield text
        return
    with _Relay(listed, max_mb) as relay:
        rewritten = text
        for start, end, silent, url in reversed(calls):
            rewritten = f"{rewritten[:start]} SERVICE {silent} <{relay.stand_in(url)}> {rewritten[end:]}"
        threading.Thread(target=relay.serve_forever, args=(_POLL_SECONDS,), daemon=True).start()
        try:
            yield rewritten
        except (OSError, RuntimeError, SyntaxError) as error:
            failure = InvalidQueryError(f"A SERVICE failed: {relay.restored(str(error))}")
            raise (relay.failures[-1] if relay.failures else failure) from None
        finally:
            relay.shutdown()
        # SILENT forgives a service that is down, but not a forbidden address or a limit.
        if refusal := next((error for error in relay.failures if not isinstance(error, InvalidQueryError)), None):
            raise refusal


def service_calls(text: str, outer: Prologue, listed: tuple[str, ...]) -> list[Call]:
    """All of the query's, or a refusal if one has an address that is not listed."""
    check_syntax(text, outer.prefixes, parse_query)
    if not uses_keyword(text, "SERVICE", outer.prefixes, parse_query):
        return []
    calls, without_services = _calls(text, outer, listed), text
    for start, end, _, _ in reversed(calls):
        without_services = f"{without_services[:start]} GRAPH <urn:none> {without_services[end:]}"
    if uses_keyword(without_services, "SERVICE", outer.prefixes, parse_query):
        raise NotAllowedError("SERVICE needs spaces around it, and an address under one of allowed_addresses.")
    return calls


def _calls(text: str, outer: Prologue, listed: tuple[str, ...]) -> list[Call]:
    found = list(tokens(text))
    words = [token[0] for token in found]
    prologue, calls = outer.read(words)[0], []
    for at, word in enumerate(words[:-2]):
        if word.upper() == "SERVICE":
            silent = "SILENT" if words[at + 1].upper() == "SILENT" else ""
            address = found[at + 1 + bool(silent)]
            if is_variable(address[0]):
                raise NotAllowedError("SERVICE may not take a variable: name an address of allowed_addresses.")
            url = prologue.iri(address[0])
            check_address("SERVICE", url, listed)
            calls.append((found[at].start(), address.end(), silent, url))
    return calls


class _Relay(ThreadingTCPServer):
    daemon_threads = True

    def __init__(self, listed: tuple[str, ...], max_mb: int) -> None:
        super().__init__(("127.0.0.1", 0), _Handler)
        self.listed, self.max_mb = listed, max_mb
        self.root = f"http://127.0.0.1:{self.server_address[1]}"
        self.targets: dict[str, str] = {}
        self.failures: list[OntolensError] = []

    def stand_in(self, url: str) -> str:
        path = f"/{secrets.token_hex(16)}"
        self.targets[path] = url
        return self.root + path

    def restored(self, text: str) -> str:
        for path, url in self.targets.items():
            text = text.replace(self.root + path, url)
        return text


class _Handler(BaseHTTPRequestHandler):
    server: _Relay

    def do_POST(self) -> None:
        relay = self.server
        if self.path not in relay.targets:
            self.send_error(404)
            return
        query = relay.restored(self.rfile.read(int(self.headers["Content-Length"])).decode())  # it may nest a SERVICE
        try:
            answer = fetch("SERVICE", relay.targets[self.path], relay.listed, relay.max_mb, _ACCEPT, query.encode())
        except OntolensError as error:
            relay.failures.append(error)
            self.send_error(502)
            return
        self.send_response(200)
        self.send_header("Content-Type", answer.media_type)
        self.send_header("Content-Length", str(len(answer.content)))
        self.send_header("Connection", "close")
        self.end_headers()
        self.wfile.write(answer.content)

    def log_message(self, format: str, *args: object) -> None:
        """Queries are not logged."""
