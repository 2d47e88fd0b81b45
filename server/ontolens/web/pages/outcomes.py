"""Telling a visitor what came of a form."""

from collections.abc import Iterator
from contextlib import contextmanager

from flask import flash, redirect, request, url_for
from werkzeug import Response
from werkzeug.datastructures import FileStorage
from werkzeug.exceptions import RequestEntityTooLarge

from ontolens.errors import InvalidInputError, OntolensError
from ontolens.web.errors import problem_of
from ontolens.web.pages.text import local_address

_MOST_CHARS = 600  # a message travels in the cookie, which browsers drop past 4 KB


def tell(message: str, category: str = "message") -> None:
    flash(message if len(message) <= _MOST_CHARS else f"{message[:_MOST_CHARS]}…", category)


@contextmanager
def problems_told() -> Iterator[None]:
    """An error ends the block, and is shown on the next page."""
    try:
        yield
    except (OntolensError, RequestEntityTooLarge) as error:
        tell(problem_of(error).message, "problem")


def back(fallback: str) -> Response:
    """To the form's `next`, else to an endpoint."""
    return redirect(local_address(request.form.get("next"), url_for(fallback)), 303)


def chosen_files() -> list[FileStorage]:
    files = [file for file in request.files.getlist("file") if file.filename]
    if not files:
        raise InvalidInputError("Choose a file first.")
    return files
