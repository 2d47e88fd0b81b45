"""The one way in which SERVICE and LOAD reach the network. Each address is checked, those of redirects too."""

import re
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from urllib.parse import quote, urljoin, urlsplit

from ontolens.errors import InvalidQueryError, LimitExceededError, NotAllowedError
from ontolens.kb.addresses import Address, is_listed

_MOST_REDIRECTS = 5


@dataclass(frozen=True)
class Fetched:
    url: str
    media_type: str
    content: bytes


def check_address(keyword: str, url: str, listed: tuple[str, ...]) -> Address:
    if not (address := Address.of(url)) or not is_listed(url, listed):
        raise NotAllowedError(f"{keyword} may not call <{url}>: it is not under any of allowed_addresses.")
    return address


def fetch(keyword: str, url: str, listed: tuple[str, ...], max_mb: int, accept: str, query: bytes | None) -> Fetched:
    """GET, or POST a query. This belongs in a worker, whose limit of time it relies on."""
    headers = {"Accept": accept, "User-Agent": "Ontolens"}
    headers |= {"Content-Type": "application/sparql-query"} if query else {}
    for _ in range(_MOST_REDIRECTS + 1):
        address, parts = check_address(keyword, url, listed), urlsplit(url)
        target = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
        connection = (HTTPSConnection if address.scheme == "https" else HTTPConnection)(address.host, address.port)
        try:
            ascii_target = re.sub(r"[^!-~]+", lambda run: quote(run[0]), target)
            connection.request("POST" if query else "GET", ascii_target, query, headers)
            response = connection.getresponse()
            if response.status in (301, 302, 303, 307, 308) and (location := response.getheader("Location")):
                url = urljoin(url, location)
                continue
            if response.status != 200:
                raise InvalidQueryError(f"{keyword} <{url}> failed: it answered with status {response.status}.")
            content = response.read((max_mb << 20) + 1)
            if len(content) > max_mb << 20:
                raise LimitExceededError(f"<{url}> sent more than sparql_max_result_mb ({max_mb}).")
            if response.length:
                raise InvalidQueryError(f"{keyword} <{url}> failed: its answer broke off.")
            return Fetched(url, response.headers.get_content_type(), content)
        except (OSError, HTTPException, ValueError) as error:
            raise InvalidQueryError(f"{keyword} <{url}> failed: {error}.") from None
        finally:
            connection.close()
    raise InvalidQueryError(f"{keyword} <{url}> failed: too many redirects.")
