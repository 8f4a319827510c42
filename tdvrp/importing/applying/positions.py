"""Where each row lies."""

from __future__ import annotations

import math
import re
from statistics import median
from typing import NamedTuple

from tdvrp.formats.cells import quoted
from tdvrp.importing.applying.fields import read_numbers, squeezed
from tdvrp.importing.applying.table import Table
from tdvrp.importing.columns import ADDRESS_COLUMNS, POSITIONS
from tdvrp.importing.values import FAR, centre_of, parse_degrees, parse_pair
from tdvrp.model.basics import Point

_ADDRESS_PARTS = ("address", "address2", "street", "house_number", "district", "postcode", "city")

_ANOTHER_KIND = "If they are not, use --coordinates."


class Positions(NamedTuple):
    """`scale` turns the file's flat coordinates into km. `columns` are those that gave them, east first."""

    points: dict[int, Point]
    geographic: bool = True
    scale: float = 1.0
    columns: tuple[str, ...] = ()


def read_positions(table: Table, kind: str | None) -> Positions:
    """`kind` is a choice of `coordinates`."""
    ways = [way for way in POSITIONS if all(name in table for name in way)]
    names = next((way for way in ways if any(map(table.texts, way))), None)
    if names is None:
        return Positions({}, columns=ways[0] if ways else ())
    is_flat = kind in ("km", "metres") or (kind is None and names == ("x", "y"))
    points = _read_points(table, names, is_flat)
    if kind is None and any(map(any, points.values())):
        cause = "x and y could be longitude and latitude, km or metres."
        swapped = "The suppliers are far from the depot, but near it if latitude and longitude change places."
        remedy = "Check --depot LAT,LON, or say --coordinates swapped|degrees."
        about = [(source.index, source.place) for name in names for source in table.sources[name]]
        choices = ("degrees", "km", "metres")
        table.findings.ask("coordinates", *((cause,) if is_flat else (swapped, remedy)), choices=choices, about=about)
    if is_flat:
        scale = 0.001 if kind == "metres" else 1.0
        table.note(f"Positions were read as a flat grid in {kind or 'km'}.", flag_advice=_ANOTHER_KIND)
        return Positions({row: Point(x * scale, y * scale) for row, (x, y) in points.items()}, False, scale, names)
    if kind == "swapped":
        points = {row: Point(y, x) for row, (x, y) in points.items()}
        table.note("Latitude and longitude are the other way round in the file, and were swapped.")
    elif names == ("x", "y"):
        table.note("x and y were read as longitude and latitude.", flag_advice=_ANOTHER_KIND)
    return Positions(_believable(table, names[::-1] if kind == "swapped" else names, points), columns=names)


def _read_points(table: Table, names: tuple[str, ...], is_flat: bool) -> dict[int, Point]:
    if names == ("position",):
        return {row: Point(*pair[::-1]) for row, pair in table.read("position", parse_pair).items()}
    east, north = (
        {row: value for part in table.parts(name) for row, value in read_numbers(table, *part).items()}
        if is_flat and name in ("x", "y") and any(source.column.decimal for source in table.sources[name])
        else table.read(name, parse_degrees)
        for name in names
    )
    for name, other in (names, names[::-1]):
        for row in table.texts(other).keys() - table.texts(name).keys():
            table.fault(row, name, f"The {table.field(name).label.lower()} is missing.", "Fill it in.")
    return {row: Point(x, north[row]) for row, x in east.items() if row in north}


def _believable(table: Table, names: tuple[str, ...], points: dict[int, Point]) -> dict[int, Point]:
    real = [point for point in points.values() if point != (0, 0)]
    centre = centre_of(real or [Point(0, 0)])
    is_compact = len(real) > 2 and median(math.dist(point, centre) for point in real) < FAR / 5
    kept, far = {}, []
    for row, point in points.items():
        is_far = math.dist(point, centre) > FAR
        if is_far and is_compact and math.dist(point[::-1], centre) < FAR / 2:
            table.fault(row, names[-1], "Latitude and longitude seem to have changed places here.", "Swap them.")
        elif abs(point.y) > 90 or abs(point.x) > 180:
            name, word, limit = (names[-1], "latitude", 90) if abs(point.y) > 90 else (names[0], "longitude", 180)
            remedy = f"A {word} lies between -{limit} and {limit}: check its decimal mark."
            table.fault(row, name, f"{quoted(table.text(row, name))} is not on the Earth.", remedy)
        elif is_far and not any(point):
            # What a failed address search leaves behind.
            if not any(table.text(row, name) for name in ADDRESS_COLUMNS):
                table.fault(row, names[-1], "The position is 0, 0, far out at sea.", "Give the real one.")
        else:
            kept[row] = point
            far += [row] * (is_far and is_compact)
    if far:
        table.note(f"Check the position in {table.rows_named(far)}: it is hundreds of km from the others.")
    return kept


def read_addresses(table: Table) -> dict[int, str]:
    columns = [table.texts(name) for name in _ADDRESS_PARTS]
    rows = set().union(*map(table.texts, ADDRESS_COLUMNS))
    return {row: _address(*(_one_line(texts[row]) if row in texts else "" for texts in columns)) for row in rows}


def _one_line(text: str) -> str:
    return squeezed(re.sub(r",?\s*\n", ", ", text) if "\n" in text else text)


def _address(address: str, more: str, street: str, number: str, district: str, postcode: str, city: str) -> str:
    if not street:
        address, street = "", address
    parts = [address, f"{street} {number}".strip() * (not address or street not in address), more]
    parts.append(district * (district not in address + street))
    town = (
        part
        for part in ((city, postcode) if postcode != postcode.lower() else (postcode, city))
        if part not in address + street or not re.search(rf"(?:, |\d ){re.escape(part)}\b", address + street)
    )
    return ", ".join(filter(None, [*parts, " ".join(town).strip()]))
