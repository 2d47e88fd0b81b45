"""What the views of one application share."""

from dataclasses import dataclass
from typing import cast

from flask import current_app

from ontolens.engine import Engine
from ontolens.web.meter import Meter


@dataclass(frozen=True)
class Site:
    engine: Engine
    is_demo: bool
    meter: Meter


def site() -> Site:
    return cast(Site, current_app.extensions["ontolens"])


def engine() -> Engine:
    return site().engine
