"""The plan as GPX 1.1 for satnavs: a route through each vehicle's stops, and its track where roads are known."""

from __future__ import annotations

from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from tdvrp.display.units import Units
from tdvrp.errors import OutputError
from tdvrp.exports.credit import OSM_AUTHOR, OSM_LICENCE, map_credit
from tdvrp.exports.track import track
from tdvrp.exports.visits import calls_of, driven_routes, visits_of
from tdvrp.exports.wording import (
    breakdown,
    clean,
    grace_used,
    handling,
    joined,
    late_return,
    long_date,
    names_of,
    status_of,
)
from tdvrp.model import Problem
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.schedule import RouteSchedule, Schedule

_NAMESPACE = "http://www.topografix.com/GPX/1/1"


def gpx_bytes(problem: Problem, schedule: Schedule, map_geometry: MapGeometry | None = None) -> bytes:
    if not problem.geographic:
        raise OutputError("GPX needs latitude and longitude, and this day has x and y. Write GeoJSON or CSV instead.")
    routes = list(driven_routes(schedule).values())
    has_roads = bool(map_geometry and map_geometry.paths)
    gpx = Element("gpx", version="1.1", creator="tdvrp", xmlns=_NAMESPACE)
    metadata, credit = SubElement(gpx, "metadata"), map_credit(problem, map_geometry)
    _describe(metadata, joined(problem.name, long_date(problem)), joined(schedule.shortfall, credit))
    if credit:
        SubElement(SubElement(metadata, "copyright", author=OSM_AUTHOR), "license").text = OSM_LICENCE
    # The schema fixes the order: waypoints, routes, tracks.
    for entry in schedule.unassigned:
        _add_point(gpx, "wpt", entry.supplier.position, entry.supplier.label, f"Unassigned. {entry.reason}")
    for route in routes:
        _add_route(gpx, problem, route)
    for route in routes if has_roads else ():
        element = SubElement(gpx, "trk")
        _describe(element, route.label, "")
        for line in track(problem, route, map_geometry):
            segment = SubElement(element, "trkseg")
            for point in line:
                _add_point(segment, "trkpt", point)
    indent(gpx, " ")
    return tostring(gpx, encoding="utf-8", xml_declaration=True)


def _add_route(gpx: Element, problem: Problem, route: RouteSchedule) -> None:
    """Adds a route's points. Orders at one gate share one, or a satnav would announce each anew."""
    units, visits, element = Units.of(problem), visits_of(problem, route), SubElement(gpx, "rte")
    missing = [
        f"{f'Stop {visit.number}, {visit.place.label},' if visit.number else visit.place.label} "
        "has no position and is left out."
        for visit in visits
        if visit.place.position is None
    ]
    troubles = breakdown(problem, route), late_return(problem, route)
    _describe(element, route.label, joined(route.driver, units.distance(route.distance), *troubles, *missing))
    for call in calls_of(visits):
        first = call[0]
        verb = {"start": "Leave", "end": "Back"}.get(first.activity.kind, "Arrive")
        time = first.leave if first.activity.kind == "start" else first.arrive
        about = [status_of(first), f"{verb} {units.time(time)}"]
        about += [part for visit in call for part in (*handling(visit, units), grace_used(visit, units))]
        if first.supplier:
            about += [first.place.address, *dict.fromkeys(visit.supplier.notes for visit in call if visit.supplier)]
        name = f"{first.number}. {names_of(call)}" if first.number else first.place.label
        _add_point(element, "rtept", first.place.position, name, joined(*about))


def _add_point(parent: Element, tag: str, position: Sequence[float] | None, name: str = "", about: str = "") -> None:
    if position is not None:
        longitude, latitude = position
        # The schema's longitudes stop short of 180.
        longitude = min(longitude, 179.9999999)
        _describe(SubElement(parent, tag, lat=f"{latitude:.7f}", lon=f"{longitude:.7f}"), name, about)


def _describe(element: Element, name: str, about: str) -> None:
    for tag, text in (("name", name), ("desc", about)):
        if text:
            SubElement(element, tag).text = clean(text)
