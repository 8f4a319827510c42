"""What the user has chosen and allowed on this computer. None of it is ever read from a project."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass, fields, replace
from typing import Any

from gui.session.preferences import settings
from tdvrp.roads.osrm.router import OSM_CREDIT

_KEY = "roads/choices"


@dataclass(frozen=True)
class Choices:
    """`usual_map` is the source of the prepared map that new days start with."""

    allowed_server: str = ""
    usual_map: str = ""
    map_path: str = ""
    vehicle: str = "van"
    tiles_on: bool = False
    tile_address: str = ""
    tile_credit: str = OSM_CREDIT
    address_server_on: bool = False
    address_server: str = ""


def choices() -> Choices:
    try:
        stored = dict(json.loads(str(settings().value(_KEY, "{}"))))
    except (ValueError, TypeError):
        return Choices()
    usable = (field.name for field in fields(Choices) if type(stored.get(field.name)) is type(field.default))
    return Choices(**{name: stored[name] for name in usable})


def remember(**changes: Any) -> None:
    settings().setValue(_KEY, json.dumps(asdict(replace(choices(), **changes))))
