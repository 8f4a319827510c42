"""Which column of a trip log holds what."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection
from itertools import product
from typing import NamedTuple

from tdvrp.display.region import KM_IN_MILE
from tdvrp.errors import Fault, InputError
from tdvrp.formats.cells import quoted
from tdvrp.formats.grids.grid import Grid, cell_text

KM_PER_UNIT = {
    **dict.fromkeys(("km", "kms", "kilometres", "kilometers"), 1.0),
    **dict.fromkeys(("mi", "mile", "miles"), KM_IN_MILE),
    **dict.fromkeys(("m", "metres", "meters"), 0.001),
}
MINUTES_PER_UNIT = {
    **dict.fromkeys(("m", "min", "mins", "minutes"), 1.0),
    **dict.fromkeys(("h", "hr", "hrs", "hours"), 60.0),
    **dict.fromkeys(("s", "sec", "secs", "seconds"), 1 / 60),
}
_UNITS = KM_PER_UNIT.keys() | MINUTES_PER_UNIT.keys()
_FILLERS = {"actual", "at", "in", "of", "trip", "local", "utc", "hh", "mm", "ss", "hhmm", "dt", "ts", "id"}
_ROWS_ABOVE_HEADER = 30
_SAMPLE = 20
# What `--column` can name in a log, with the words that the window shows.
TRIP_COLUMNS = {
    "departure": "Departure", "arrival": "Arrival", "date": "Date", "weekday": "Weekday",
    "duration_minutes": "Duration in minutes", "duration_seconds": "Duration in seconds",
    "distance_km": "Distance in km", "distance_miles": "Distance in miles", "distance_metres": "Distance in metres",
    "from": "From", "to": "To", "from_lat": "From, latitude", "from_lon": "From, longitude",
    "to_lat": "To, latitude", "to_lon": "To, longitude",
}  # fmt: skip

_LEAVING = (
    "departure",
    "depart",
    "departed",
    "dep",
    "leave",
    "left",
    "start",
    "started",
    "pickup",
    "partenza",
    "vertrek",
    "wyjazd",
    "abfahrt",
    "partida",
    "salida",
)
_COMING = (
    "arrival",
    "arrive",
    "arrived",
    "arr",
    "end",
    "ended",
    "finish",
    "ankunft",
    "arrivee",
    "chegada",
    "llegada",
    "dropoff",
    "stop",
    "arrivo",
    "aankomst",
    "przyjazd",
)
_ORIGINS = ("from", "origin", "source", "von", "de", "origem", "origen")
_DESTINATIONS = ("to", "destination", "dest", "nach", "vers", "para", "destino")
_CLOCKS = ("time", "date time", "datetime", "timestamp", "zeit", "heure", "hora", "hora de")
_PLACES = ("name", "place", "location", "supplier", "stop", "site")
_LATITUDES, _LONGITUDES = ("lat", "latitude"), ("lon", "lng", "long", "longitude")


def _joined(firsts: tuple[str, ...], seconds: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(f"{first} {second}" for first, second in product(firsts, seconds))


# Where two columns could fill a role, the name that stands earlier here wins.
_NAMES = {
    "departure": (*_joined(_LEAVING, _CLOCKS), *_LEAVING),
    "arrival": (*_joined(_COMING, _CLOCKS), *_COMING),
    "date": ("date", *_joined(_LEAVING, ("date",)), "datum", "data", "fecha"),
    "arrival date": _joined(_COMING, ("date",)),
    "day": ("weekday", "day week", "day type", "day", "dow", "wochentag", "jour", "dia"),
    "duration": ("duration", "travel time", "driving time", "drive time", "dauer", "fahrzeit", "duree", "duracao"),
    "free time": ("free flow time", "free flow", "freeflow", "free time"),
    "distance": ("distance", "dist", "length", "driven", "distanz", "strecke", "entfernung", "distancia"),
    "from": (*_ORIGINS, *_joined(_ORIGINS + _LEAVING, _PLACES)),
    "to": (*_DESTINATIONS, *_joined(_DESTINATIONS + _COMING, _PLACES)),
    "from latitude": _joined(_ORIGINS + _LEAVING, _LATITUDES),
    "from longitude": _joined(_ORIGINS + _LEAVING, _LONGITUDES),
    "to latitude": _joined(_DESTINATIONS + _COMING, _LATITUDES),
    "to longitude": _joined(_DESTINATIONS + _COMING, _LONGITUDES),
}
_ROLES = {frozenset(name.split()): (role, rank) for role, names in _NAMES.items() for rank, name in enumerate(names)}


class Column(NamedTuple):
    place: int
    title: str
    unit: str


class Header(NamedTuple):
    """`row` counts from 1."""

    row: int
    columns: dict[str, Column]

    @property
    def lacks(self) -> list[str]:
        roles = self.columns.keys()
        has_ends = {"from", "to"} <= roles or sum("itude" in role for role in roles) == 4
        needs = {
            "departure": "departure" in roles,
            "arrival": bool({"arrival", "duration"} & roles),
            "distance (or from and to)": has_ends or bool({"distance", "free time"} & roles),
        }
        return [name for name, is_there in needs.items() if not is_there]


def find_header(grid: Grid, given: Collection[str] = ()) -> Header:
    """The row near the top that comes closest to naming all that a log needs. The user has `given` some."""
    rows = enumerate(grid.rows[:_ROWS_ABOVE_HEADER], 1)
    headers = [Header(number, _columns(list(map(cell_text, row)), grid, number, given)) for number, row in rows]
    return min(headers, key=lambda header: (len(header.lacks), -len(header.columns)), default=Header(1, {}))


def _columns(titles: list[str], grid: Grid, row: int, given: Collection[str]) -> dict[str, Column]:
    best: dict[str, tuple[int, Column]] = {}
    for place, title in enumerate(titles):
        words = _words(title)
        unit = next((word for word in words if word in _UNITS), "")
        name = frozenset(words) - _UNITS - _FILLERS
        if not name and unit:
            name = frozenset({"distance" if unit in KM_PER_UNIT else "duration"})
        if name not in _ROLES:
            continue
        role, rank = _ROLES[name]
        if role in ("departure", "arrival") and title not in given and _are_names(grid, row, place):
            role, rank = "from" if role == "departure" else "to", len(_ROLES)
        rank -= 2 * len(_ROLES) * (title in given)
        if title not in given and role in best and best[role][0] < -len(_ROLES):
            continue
        if (
            role in best
            and title not in given
            and role in ("departure", "arrival", "distance")
            and _words(best[role][1].title) == words
        ):
            cause = f"Two columns are called {quoted(title)}."
            raise InputError([Fault(cause=cause, remedy="Rename or remove one.", sheet=grid.name or None, row=row)])
        rank -= len(_ROLES) * ("actual" in words)
        if role not in best or rank < best[role][0]:
            best[role] = rank, Column(place, title, unit)
    columns = {role: column for role, (_, column) in best.items()}
    if "departure" not in columns and {"date", "arrival date"} <= columns.keys() and "arrival" not in columns:
        columns["departure"], columns["arrival"] = columns.pop("date"), columns.pop("arrival date")
    return columns


def _are_names(grid: Grid, row: int, place: int) -> bool:
    """ "Start" and "Stop" head times in some logs and places in others."""
    texts = [
        text for cells in grid.rows[row : row + _SAMPLE] if place < len(cells) and (text := cell_text(cells[place]))
    ]
    return sum(not re.search(r"\d[:.h]\d|^\d+$|\d ?[ap]m", text.lower()) for text in texts) * 2 > len(texts)


def _words(title: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title[:100]).lower()
    return re.findall(r"[a-z0-9]+", unicodedata.normalize("NFKD", spaced).encode("ascii", "ignore").decode())
