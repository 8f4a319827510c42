"""The line that a route follows on the ground."""

from __future__ import annotations

from itertools import pairwise

from tdvrp.model import Problem
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.schedule import RouteSchedule


def track(problem: Problem, route: RouteSchedule, scenery: MapGeometry | None) -> list[list[float]]:
    """(x, y) from depot to depot, along the roads where they are known. Places without a position are passed over."""
    depot = problem.depot.position
    places = [place for place in (depot, *(stop.supplier.position for stop in route.stops), depot) if place]
    points: list[list[float]] = []
    for origin, target in pairwise(places):
        for point in (scenery or MapGeometry()).path(origin, target).astype(float).round(7).tolist():
            if not points or point != points[-1]:
                points.append(point)
    return points if len(points) > 1 else []
