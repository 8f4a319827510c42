"""The line that a route follows on the ground."""

from __future__ import annotations

import math
from itertools import pairwise

from tdvrp.exports.visits import visits_of
from tdvrp.model import Problem
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.schedule import RouteSchedule

Line = list[list[float]]


def track(problem: Problem, route: RouteSchedule, map_geometry: MapGeometry | None) -> list[Line]:
    """(x, y) from start to end, along the roads where they are known. Places without a position are passed over.

    It is one line, unless it crosses the date line: maps would draw that step round the world, so it is cut there.
    """
    places = [visit.place.position for visit in visits_of(problem, route) if visit.place.position]
    points: Line = []
    for origin, target in pairwise(places):
        for point in (
            (map_geometry or MapGeometry()).path(origin, target, route.vehicle.profile).astype(float).round(7).tolist()
        ):
            if not points or point != points[-1]:
                points.append(point)
    lines = _cut_at_date_line(points) if problem.geographic else [points]
    return [line for line in lines if len(line) > 1]


def _cut_at_date_line(points: Line) -> list[Line]:
    lines = [points[:1]]
    for (x, y), (next_x, next_y) in pairwise(points):
        if abs(next_x - x) > 180:
            edge = math.copysign(180, x)
            width = next_x + 2 * edge - x
            crossing = round(y + (next_y - y) * (edge - x) / width, 7) if width else y
            lines[-1].append([edge, crossing])
            lines.append([[-edge, crossing]])
        lines[-1].append([next_x, next_y])
    return lines
