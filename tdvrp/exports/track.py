"""The line that a route follows on the ground."""

from __future__ import annotations

from itertools import pairwise

from tdvrp.exports.visits import visits_of
from tdvrp.model import Problem
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.schedule import RouteSchedule


def track(problem: Problem, route: RouteSchedule, map_geometry: MapGeometry | None) -> list[list[float]]:
    """(x, y) from start to end, along the roads where they are known. Places without a position are passed over."""
    places = [visit.place.position for visit in visits_of(problem, route) if visit.place.position]
    points: list[list[float]] = []
    for origin, target in pairwise(places):
        for point in (
            (map_geometry or MapGeometry()).path(origin, target, route.vehicle.profile).astype(float).round(7).tolist()
        ):
            if not points or point != points[-1]:
                points.append(point)
    return points if len(points) > 1 else []
