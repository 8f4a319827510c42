"""Where each row lies, and whether the numbers are degrees."""

from __future__ import annotations

import math
import re
from statistics import median
from typing import NamedTuple

from tdvrp.formats.cells import quoted
from tdvrp.formats.table.amounts import read_numbers
from tdvrp.formats.table.findings import rows_named
from tdvrp.formats.table.table import Table
from tdvrp.formats.table.values import looks_like, parse_degrees, parse_pair
from tdvrp.model.basics import Point

POSITION_COLUMNS = ("lat", "lon", "x", "y", "position")
ADDRESS_COLUMNS = ("address", "street", "postcode", "city")
# In degrees: further than a day's drive.
_FAR = 5.0
_WIDEST_KM = 1500


class Positions(NamedTuple):
    """`scale` turns the file's flat coordinates into km."""

    points: dict[int, Point]
    geographic: bool = True
    scale: float = 1.0


def choose_columns(table: Table) -> tuple[str, ...]:
    """The columns that give positions, east first. The table forgets any others."""
    ways = [("lon", "lat"), ("position",), ("x", "y")]
    whole = [way for way in ways if all(name in table for name in way)]
    given = [way for way in whole if any(table.options.columns.get(name) for name in way)]
    chosen = next(iter(given or [way for way in whole if table.texts(way[0])] or whole), ())
    if chosen and not any(map(table.texts, chosen)) and any(map(table.texts, ADDRESS_COLUMNS)):
        table.forget(*POSITION_COLUMNS)
        return ()
    if chosen:
        table.forget(*(name for name in POSITION_COLUMNS if name not in chosen))
    return chosen


def read_positions(table: Table, names: tuple[str, ...]) -> Positions:
    if not names:
        return Positions({})
    points = _read_points(table, names)
    kind = table.options.coordinates or _judge(table, names, points)
    if kind in ("km", "metres"):
        scale = 0.001 if kind == "metres" else 1.0
        table.note(f"Positions were read as a flat grid in {kind}. If they are not, use --coordinates.")
        return Positions({row: Point(x * scale, y * scale) for row, (x, y) in points.items()}, False, scale)
    if kind == "swapped":
        points = {row: Point(y, x) for row, (x, y) in points.items()}
        table.note("Latitude and longitude are the other way round in the file, and were swapped.")
    elif names == ("x", "y"):
        table.note("x and y were read as longitude and latitude. If they are not, use --coordinates.")
    return Positions(_believable(table, names[::-1] if kind == "swapped" else names, points))


def _read_points(table: Table, names: tuple[str, ...]) -> dict[int, Point]:
    if names == ("position",):
        east_first = re.search("(lon|lng).*lat", table.title("position"), re.IGNORECASE)
        pairs = table.read("position", parse_pair)
        return {row: Point(*(pair if east_first else pair[::-1])) for row, pair in pairs.items()}
    are_degrees = all(looks_like("degrees", text) or text == "0" for text in table.sample(table.places[names[0]]))
    east, north = (
        table.read(name, parse_degrees) if name in ("lat", "lon") or are_degrees else read_numbers(table, name)
        for name in names
    )
    for name, other in (names, names[::-1]):
        for row in table.texts(other).keys() - table.texts(name).keys():
            word = table.columns[name].title.lower()
            table.fault(row, name, f"The {word} is missing.", "Fill it in.")
    return {row: Point(x, north[row]) for row, x in east.items() if row in north}


def _judge(table: Table, names: tuple[str, ...], points: dict[int, Point]) -> str:
    real = [point for point in points.values() if any(point)]
    if not real:
        return "degrees"
    centre = _centre(real)
    is_swapped = abs(centre.y) > 90 >= abs(centre.x) and abs(centre.y) <= 180
    degrees = "swapped" if is_swapped else "degrees"
    if names == ("x", "y"):
        return _judge_grid(table, real) or degrees
    depot = table.options.depot
    if depot and not is_swapped and math.dist(depot, centre) > _FAR > math.dist(depot[::-1], centre):
        cause = "The suppliers are far from the depot, but near it if latitude and longitude change places."
        table.findings.ask("coordinates", cause, "Check --depot LAT,LON, or say --coordinates swapped|degrees.")
    return degrees


def _judge_grid(table: Table, points: list[Point]) -> str | None:
    """What x and y are, or None for degrees."""
    if (unit := table.units.get("x")) in ("km", "metres", "degrees"):
        return None if unit == "degrees" else unit
    centre = _centre(points)
    spread = 2 * median(math.dist(point, centre) for point in points)
    on_earth = sum(max(map(abs, point)) <= 180 and min(map(abs, point)) <= 90 for point in points) > 0.9 * len(points)
    are_fine = sum(round(point.x, 2) != point.x for point in points) * 2 > len(points)
    are_whole = all(value % 0.5 == 0 for point in points for value in point)
    if on_earth and not are_whole and spread < (_FAR if are_fine else 1) and max(map(abs, centre)) > 2 * spread:
        return None
    if on_earth and not are_whole and (are_fine or spread < _FAR):
        table.findings.ask("coordinates", "x and y could be longitude and latitude, or km.", choices=("degrees", "km"))
    elif min(map(abs, centre)) > 50_000:
        return "metres"
    elif spread > _WIDEST_KM:
        table.findings.ask("coordinates", "x and y could be metres or km.", choices=("metres", "km"))
    return "km"


def _believable(table: Table, names: tuple[str, ...], points: dict[int, Point]) -> dict[int, Point]:
    real = [point for point in points.values() if any(point)]
    centre = _centre(real or [Point(0, 0)])
    is_compact = len(real) > 2 and median(math.dist(point, centre) for point in real) < _FAR / 5
    kept, far = {}, []
    for row, point in points.items():
        is_far = is_compact and math.dist(point, centre) > _FAR
        if is_far and math.dist(point[::-1], centre) < _FAR / 2:
            table.fault(row, names[-1], "Latitude and longitude seem to have changed places here.", "Swap them.")
        elif abs(point.y) > 90 or abs(point.x) > 180:
            name, word, limit = (names[-1], "latitude", 90) if abs(point.y) > 90 else (names[0], "longitude", 180)
            remedy = f"A {word} lies between -{limit} and {limit}: check its decimal mark."
            table.fault(row, name, f"{quoted(table.text(row, name))} is not on the Earth.", remedy)
        elif not any(point) and math.dist(point, centre) > _FAR:
            # What a failed address search leaves behind.
            if not any(table.text(row, name) for name in ADDRESS_COLUMNS):
                table.fault(row, names[-1], "The position is 0, 0, far out at sea.", "Give the real one.")
        else:
            kept[row] = point
            far += [row] * is_far
    if far:
        table.note(f"Check the position in {rows_named(far)}: it is hundreds of km from the others.")
    return kept


def _centre(points: list[Point]) -> Point:
    return Point(median(point.x for point in points), median(point.y for point in points))
