"""Files of map points as a sheet: KML and KMZ, GPX waypoints and GeoJSON."""

from __future__ import annotations

import html
import json
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from tdvrp.display.units import plural
from tdvrp.errors import InputError, bad_input
from tdvrp.formats.grids.grid import Cell, Grid, require_size

Record = dict[str, Cell]

_MAP_ROOT = re.compile(r"<(?:\w+:)?(?:kml|gpx)[\s>]")
_GPX_HEADERS = {"name": "name", "desc": "notes", "cmt": "comment", "type": "category"}
_MOST_ELEMENTS = 2_000_000


def grid_of(name: str, records: Sequence[Mapping[str, Cell]], notes: Sequence[str] = ()) -> Grid:
    """A header for each key that any record has."""
    headers = list(dict.fromkeys(key for record in records for key in record))
    require_size(len(records), len(records) * len(headers))
    rows = [[record.get(header, "") for header in headers] for record in records]
    return Grid(name, [list(headers), *rows], notes=tuple(notes))


def is_map_xml(text: str) -> bool:
    return text.lstrip().startswith("<") and bool(_MAP_ROOT.search(text[:5000]))


def read_map_xml(text: str) -> list[Grid]:
    root = _parse_xml(text.lstrip())
    if root.tag == "kml":
        return _points(list(_placemarks(root)))
    waypoints = root.findall("wpt") or root.findall("rte/rtept")
    return _points([*map(_waypoint, waypoints), *[None] * len(root.findall("trk"))])


def _waypoint(point: Element) -> Record:
    texts = {header: text for tag, header in _GPX_HEADERS.items() if (text := point.findtext(tag, "").strip())}
    return {"lat": point.get("lat", ""), "lon": point.get("lon", ""), **texts}


def _parse_xml(text: str) -> Element:
    """Without namespaces. A document type is refused, since it could define entities."""
    builder, parser, count = TreeBuilder(), expat.ParserCreate(), 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal count
        if (count := count + 1) > _MOST_ELEMENTS:
            raise bad_input(f"The file has more than the limit of {_MOST_ELEMENTS:,} parts.", "Export only the points.")
        builder.start(tag.rpartition(":")[2], attributes)

    def refuse(*_: object) -> None:
        raise bad_input("The file declares a document type, which is not read.", "Delete its <!DOCTYPE> part.")

    parser.StartElementHandler, parser.CharacterDataHandler = start, builder.data
    parser.EndElementHandler = lambda tag: builder.end(tag.rpartition(":")[2])
    parser.StartDoctypeDeclHandler = refuse
    try:
        parser.Parse(text, True)
    except (expat.ExpatError, UnicodeError) as error:
        raise _damaged(str(error)) from None
    return builder.close()


def _placemarks(root: Element) -> Iterator[Record | None]:
    folders = [folder for folder in root.iter("Folder") if folder.find("Placemark") is not None]
    layers = {
        mark: folder.findtext("name", "") for folder in folders[: len(folders) * (len(folders) > 1)] for mark in folder
    }
    for mark in root.iter("Placemark"):
        record: Record = {"name": mark.findtext("name", "").strip()}
        point, address = mark.findtext(".//Point/coordinates", ""), mark.findtext("address", "").strip()
        if point.strip():
            east, north, *_ = [*point.split(","), ""]
            record |= {"lat": north.strip(), "lon": east.strip()}
        data = {one.get("name", ""): one.findtext("value", "") for one in mark.iter("Data")}
        data |= {one.get("name", ""): one.text or "" for one in mark.iter("SimpleData")}
        lines = re.split(r"(?i)<br\s*/?>", mark.findtext("description", ""))
        # My Maps repeats the columns in the description.
        own = (line for line in lines if line.partition(":")[0].strip() not in data)
        notes = " ".join(html.unescape(re.sub(r"<[^<>]*>", " ", " ".join(own))).split())
        extra = {"address": address, "notes": notes, "Layer": layers.get(mark, "")}
        record |= {header: text for header, text in extra.items() if text}
        yield _with_properties(record, data) if point.strip() or address else None


def is_geojson(document: object) -> bool:
    return isinstance(document, dict) and document.get("type") in ("FeatureCollection", "Feature")


def read_geojson(document: dict[str, Any]) -> list[Grid]:
    try:
        # Older files may name a flat grid, where the standard has only degrees.
        is_flat = not re.search("CRS84|4326|4258|4269", json.dumps(document.get("crs") or "CRS84"))
        return _points([_feature(one, is_flat) for one in document.get("features", [document])])
    except InputError:
        raise
    except (AttributeError, LookupError, TypeError, ValueError):
        raise _damaged("a feature is not laid out as GeoJSON") from None


def _feature(feature: dict[str, Any], is_flat: bool) -> Record | None:
    geometry, properties = feature.get("geometry") or {}, feature.get("properties") or {}
    record: Record = {}
    if geometry:
        kind = geometry["type"]
        points = (
            [geometry["coordinates"]] if kind == "Point" else geometry["coordinates"] if kind == "MultiPoint" else []
        )
        if not points or len(points) > 1:
            return None
        record = dict(zip(("x", "y") if is_flat else ("lon", "lat"), map(as_cell, points[0]), strict=False))
    own_id = {"id": feature["id"]} if "id" in feature else {}
    return _with_properties(record, own_id | properties)


def _with_properties(record: Record, properties: Mapping[str, object]) -> Record:
    """The point itself outranks a property of the same name."""
    return record | {key: as_cell(value) for key, value in properties.items() if record.get(key, "") == ""}


def as_cell(value: object) -> Cell:
    if isinstance(value, list):
        return ", ".join(str(item) for item in value)
    if isinstance(value, int) and abs(value) >= 10**15:
        return str(value)
    return "" if value is None else value if isinstance(value, str | int | float) else json.dumps(value)


def _points(records: list[Record | None]) -> list[Grid]:
    """None stands for a line or an area."""
    points = [record for record in records if record is not None]
    if not points:
        raise bad_input(
            "The file has no points in it.", "Export the places themselves, not lines or a link to the map."
        )
    others = len(records) - len(points)
    return [grid_of("", points, [f"Left out as no points: {plural(others, 'line')} or areas."] * bool(others))]


def _damaged(detail: str) -> InputError:
    return bad_input(f"The file is damaged: {detail}.", "Export it again.")
