"""The plan as GeoJSON (RFC 7946): a line for each route and a point for each place."""

from __future__ import annotations

import json

from tdvrp.display.colours import route_colours
from tdvrp.display.units import Units, plain_clock
from tdvrp.exports.credit import map_credit
from tdvrp.exports.setbacks import is_cut_short
from tdvrp.exports.stop_list import ROUTE_ENDS, Record, stop_records
from tdvrp.exports.track import track
from tdvrp.exports.visits import driven_routes
from tdvrp.exports.wording import clean, vehicle_status, warnings_of
from tdvrp.model import Problem
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.schedule import Schedule

_TIMES = ("arrive", "start", "leave", "back", "due_at_depot")


def geojson_bytes(problem: Problem, schedule: Schedule, map_geometry: MapGeometry | None = None) -> bytes:
    """The GeoJSON file. A place without a position has no geometry. A day in x and y keeps them, and says so."""
    units, features = Units.of(problem), []
    colours = route_colours(problem, [route.route for route in schedule.routes])
    for index, route in driven_routes(schedule).items():
        about = {
            "type": "Route",
            "name": route.label,
            "vehicle": route.label,
            "driver": route.driver,
            "stops": len(route.stops),
            "trips": route.trips,
            "leave": route.depart,
            "back": None if is_cut_short(problem, route) else route.back,
            "distance": route.distance,
            "warnings": " ".join(
                [*(violation.message for violation in route.violations), *warnings_of(problem, route)]
            ),
            "status": vehicle_status(problem, route) or None,
            "stroke": colours[index],
        }
        lines = track(problem, route, map_geometry)
        if len(lines) == 1:
            features.append(_feature("LineString", lines[0], about, units))
        else:
            features.append(_feature("MultiLineString", lines, about, units))
    for depot in problem.depots:
        about = {"type": "Home" if depot.is_home else "Depot", "id": depot.id, "name": depot.name}
        features.append(_feature("Point", depot.position, {**about, "address": depot.address}, units))
    for record in stop_records(problem, schedule):
        if record["type"] not in ROUTE_ENDS:
            position = [record.pop("x"), record.pop("y")] if "x" in record else None
            features.append(_feature("Point", position, record, units))
    collection: Record = {"type": "FeatureCollection", "name": clean(problem.name)}
    if not problem.geographic:
        collection["note"] = "Coordinates are the day's own x and y, not longitude and latitude."
    if credit := map_credit(problem, map_geometry):
        collection["attribution"] = credit
    return json.dumps({**collection, "features": features}, ensure_ascii=False, allow_nan=False).encode("utf-8")


def _feature(shape: str, coordinates: object, about: Record, units: Units) -> Record:
    properties: Record = {}
    for key, value in about.items():
        if isinstance(value, int | float):
            properties[key] = plain_clock(value) if key in _TIMES and units.real else round(value, 3)
        elif value is not None:
            properties[key] = clean(str(value))
    geometry = {"type": shape, "coordinates": coordinates} if coordinates else None
    return {"type": "Feature", "geometry": geometry, "properties": properties}
