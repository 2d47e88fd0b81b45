"""Requests to the endpoint, and what its failures mean. No message names its address, since visitors read them."""

import time
from contextlib import suppress
from email.utils import parsedate_to_datetime
from http.client import HTTPException, HTTPResponse
from itertools import count
from typing import NamedTuple, cast
from urllib import request
from urllib.error import HTTPError

from SPARQLWrapper import POST, SELECT, SPARQLWrapper

from ontolens.errors import InvalidQueryError, LimitExceededError, UnavailableError
from ontolens.kb.execution import Dataset
from ontolens.kb.remote.endpoint import Endpoint

TABLE, GRAPH = "application/sparql-results+json", "application/n-triples, text/turtle;q=0.9"

_ATTEMPTS, _FIRST_PAUSE_SECONDS, _LONGEST_PAUSE_SECONDS = 5, 0.5, 3600
_PROBE_SHARE = 0.2
_QUOTED_CHARS = 300


class Reply(NamedTuple):
    media_type: str
    content: bytes


class _PassingError(Exception):
    """Trying again may help."""

    def __init__(self, reason: str, asked_seconds: float | None = None) -> None:
        self.reason, self.asked_seconds = reason, asked_seconds


class Client:
    """All its requests together end within the endpoint's `seconds`."""

    def __init__(self, endpoint: Endpoint, dataset: Dataset | None = None, is_patient: bool = False) -> None:
        """Only a patient one tries again unasked: someone who searches is better served by the copy."""
        self.endpoint, self._is_patient = endpoint, is_patient
        self._dataset = dataset or Dataset(endpoint.graphs, ())
        self.restart_clock()

    def restart_clock(self) -> None:
        self._deadline = time.monotonic() + self.endpoint.seconds

    def ask(self, query: str, accept: str = TABLE) -> Reply:
        for attempt in count(1):
            try:
                return self._attempt(query, accept)
            except _PassingError as error:
                asked = error.asked_seconds
                pause = _FIRST_PAUSE_SECONDS * 2 ** (attempt - 1) if asked is None else asked
                is_worth_it = (self._is_patient or asked is not None) and attempt < _ATTEMPTS
                if not is_worth_it or time.monotonic() + pause >= self._deadline:
                    raise unavailable(error.reason, asked) from None
                time.sleep(pause)
        raise AssertionError

    def _attempt(self, query: str, accept: str) -> Reply:
        try:
            return self._exchange(query, accept, self._deadline)
        except HTTPError as error:
            with error:
                raise self._refusal(error) from None
        except (OSError, HTTPException, ValueError) as error:
            cause = getattr(error, "reason", error)
            if not isinstance(cause, TimeoutError):
                raise _PassingError(f"cannot be reached ({getattr(cause, 'strerror', None) or cause})") from None
            limit = f"{self.endpoint.seconds:g} s"
            if not self._is_up():
                raise unavailable(f"does not answer within {limit}") from None
            setting = "endpoint_sync_timeout_seconds" if self._is_patient else "endpoint_timeout_seconds"
            raise LimitExceededError(f"The query took the endpoint longer than {limit} ({setting}).") from None

    def _refusal(self, error: HTTPError) -> Exception:
        status = error.code
        if status in (429, 502, 503, 504):
            return _PassingError(f"is busy or down (status {status})", _seconds(error.headers.get("Retry-After", "")))
        if status in (401, 403):
            return unavailable(f"refuses the sign-in (status {status}); check endpoint_auth, _user and _password")
        # Virtuoso answers 500 to a query that it cannot run.
        if status in (400, 413, 422, 500) and self._is_up():
            with suppress(OSError, HTTPException):
                said = error.read(10 * _QUOTED_CHARS).decode(errors="replace").strip().partition("\n\n")[0]
                return InvalidQueryError(f"The endpoint refused the query: {' '.join(said.split())[:_QUOTED_CHARS]}")
        if status >= 500:
            return _PassingError(f"fails (status {status})")
        return unavailable(f"{'redirects' if status < 400 else 'answers'} with status {status}; check endpoint_url")

    def _is_up(self) -> bool:
        """So that one visitor's heavy or odd query is not taken for an outage."""
        with suppress(OSError, HTTPException, ValueError):
            self._exchange("ASK {}", TABLE, time.monotonic() + _PROBE_SHARE * self.endpoint.seconds)
            return True
        return False

    def _exchange(self, query: str, accept: str, deadline: float) -> Reply:
        with _Request(self.endpoint, self._dataset, query, accept).send(deadline) as response:
            # Virtuoso's "anytime" results: what it had found when its own time was up.
            if response.status == 206 or response.headers.get("X-SQL-State"):
                raise LimitExceededError("The endpoint ran out of time and gave only part of the result. Narrow it.")
            content = bytearray()
            while piece := response.read1(1 << 20):
                content += piece
                if time.monotonic() > deadline:
                    raise TimeoutError
                if len(content) > self.endpoint.max_mb << 20:
                    raise LimitExceededError(
                        f"The endpoint sent more than sparql_max_result_mb ({self.endpoint.max_mb})."
                    )
            if response.length:
                raise HTTPException("its answer broke off")
            return Reply(response.headers.get_content_type(), bytes(content))


def unavailable(reason: str, retry_seconds: float | None = None) -> UnavailableError:
    message = f"The knowledge base's endpoint {reason}."
    return UnavailableError(message) if retry_seconds is None else UnavailableError(message, retry_seconds)


class _Request(SPARQLWrapper):
    def __init__(self, endpoint: Endpoint, dataset: Dataset, query: str, accept: str) -> None:
        super().__init__(endpoint.url, agent="Ontolens")
        self.queryString, self.queryType = query, SELECT  # its own guess could take a query for an update
        self.setMethod(POST)
        self.setOnlyConneg(True)
        self.addCustomHttpHeader("Accept", accept)
        for name, graphs in (("default-graph-uri", dataset.default), ("named-graph-uri", dataset.named)):
            for graph in graphs:
                self.addParameter(name, graph)
        self._passwords = request.HTTPPasswordMgrWithDefaultRealm()
        if endpoint.password and endpoint.auth == "bearer":
            self.addCustomHttpHeader("Authorization", f"Bearer {endpoint.password}")
        elif endpoint.password and endpoint.auth == "digest":
            self._passwords.add_password(None, endpoint.url, endpoint.user, endpoint.password)
        else:
            self.setCredentials(endpoint.user, endpoint.password)

    def send(self, deadline: float) -> HTTPResponse:
        """SPARQLWrapper's own opener is shared by the process, and takes the password along to wherever it is sent."""
        opener = request.build_opener(_NoRedirects, request.HTTPDigestAuthHandler(self._passwords))
        return cast(HTTPResponse, opener.open(self._createRequest(), timeout=max(deadline - time.monotonic(), 0.001)))


class _NoRedirects(request.HTTPRedirectHandler):
    def redirect_request(self, *_: object, **__: object) -> None:
        return None


def _seconds(retry_after: str) -> float | None:
    """The header holds either seconds or a date."""
    try:
        seconds = (
            int(retry_after) if retry_after.isdigit() else parsedate_to_datetime(retry_after).timestamp() - time.time()
        )
    except (ValueError, OverflowError):
        return None
    return min(max(seconds, 0), _LONGEST_PAUSE_SECONDS)
