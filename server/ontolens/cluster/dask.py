"""Dask itself, set up to report through Ontolens."""

import logging
import sys
import warnings

from ontolens.errors import InvalidInputError

_is_ours = "distributed" not in sys.modules
try:
    import distributed
except ImportError:
    raise InvalidInputError(
        "cluster_scheduler needs the extra `cluster`. Install it, or just Dask: pip install 'dask[distributed]'"
    ) from None

__all__ = ["check_security", "distributed"]

if _is_ours:
    # It prints tracebacks of failures that it recovers from, or that we raise. The server's log still gets them.
    for _name in ("distributed", "distributed.client"):
        _logger = logging.getLogger(_name)
        _logger.handlers, _logger.propagate = [logging.NullHandler()], True
        _logger.setLevel(logging.WARNING)
# Batches of documents are meant to be that large.
warnings.filterwarnings("ignore", "Sending large graph", UserWarning, "distributed")


def check_security(address: str) -> None:
    """Dask would find these mistakes only halfway through connecting, and then hang at exit."""
    try:
        security = distributed.Security().get_connection_args("client")
    except (OSError, ValueError) as error:
        raise InvalidInputError(f"The TLS files that Dask's configuration names cannot be used: {error}") from None
    if address.startswith("tls://") and security["ssl_context"] is None:
        raise InvalidInputError("cluster_scheduler is tls://, but Dask's configuration has no distributed.comm.tls.")
    if not address.startswith("tls://") and security["require_encryption"]:
        raise InvalidInputError(
            "Dask's configuration requires encryption, so cluster_scheduler must start with tls://."
        )
