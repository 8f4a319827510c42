"""Builds a plan's `MapGeometry`: the streets around it, and each leg's line along the roads."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from pathlib import Path
from typing import Protocol

import numpy as np

from tdvrp.model import Place, Point, Problem, VehicleType
from tdvrp.model.legs import Legs
from tdvrp.roads.drawing.geometry import Leg, MapGeometry
from tdvrp.roads.drawing.street_names import names_within
from tdvrp.roads.drawing.streets import street_area, streets_around
from tdvrp.roads.maps import map_of
from tdvrp.roads.osrm.router import OSM_CREDIT, RefusalError, Router
from tdvrp.roads.progress import NO_PROGRESS, ProgressToken

_LEGS_A_REQUEST = 24
_MOST_REMEMBERED = 20_000


class _Visit(Protocol):
    @property
    def place(self) -> Place: ...


class DrivenRoute(Protocol):
    """What is needed of the evaluator's `RouteSchedule`, which lies in a layer above this one."""

    @property
    def vehicle(self) -> VehicleType: ...
    @property
    def activities(self) -> Sequence[_Visit]: ...


def street_map(folder: Path, places: Sequence[Point]) -> MapGeometry:
    """The streets around these places, from a prepared map's features."""
    names = names_within(folder, street_area(places))
    return MapGeometry(streets=streets_around(folder, places), street_names=names, credit=OSM_CREDIT)


class GeometryBuilder:
    """Keep one for as long as the source stays the same: it remembers streets and legs."""

    def __init__(self) -> None:
        self._paths: dict[str, dict[Leg, np.ndarray]] = {}
        self._stop_streets: dict[Point, str] = {}
        self._area: tuple[float, ...] = ()
        self._street_map = MapGeometry()

    def make(
        self,
        problem: Problem,
        routes: Iterable[DrivenRoute],
        routers: Mapping[str, Router],
        progress: ProgressToken = NO_PROGRESS,
    ) -> MapGeometry:
        """`routers` go by their table's profile. With none, it has only the legs that it remembers."""
        self._find_streets(problem)
        if routers and sum(map(len, self._paths.values())) > _MOST_REMEMBERED:
            self._paths, self._stop_streets = {}, {}
        roads, legs = problem.roads, dict[str, Legs]()
        for route in routes:
            table = roads.table_for(route.vehicle.profile)
            if table is None or (router := routers.get(table.profile)) is None:
                continue
            if table.profile not in legs:
                legs[table.profile] = Legs(problem, route.vehicle.profile)
            known = self._paths.setdefault(table.profile, {})
            tour = _measured_legs(problem, route, legs[table.profile])
            for is_done, run in groupby(tour, lambda leg: leg is None or leg in known):  # noqa: B023
                if not is_done:
                    self._trace([leg for leg in run if leg], router, progress)
        return replace(
            self._street_map,
            paths=dict(self._paths.get(roads.table.profile, {})) if roads.table else {},
            other_paths={table.profile: dict(self._paths.get(table.profile, {})) for table in roads.other_tables},
            stop_streets=dict(self._stop_streets),
            credit=OSM_CREDIT if self._street_map.streets or any(self._paths.values()) else "",
        )

    def _find_streets(self, problem: Problem) -> None:
        table = problem.roads.table
        if table is None or table.positions is None or (prepared := map_of(table)) is None:
            return
        reached = np.isfinite(table.distance[0])
        places = [place for place, on_map in zip(table.positions, reached, strict=True) if place and on_map]
        if places and (area := street_area(places)) != self._area:
            with contextlib.suppress(OSError, ValueError):
                self._street_map, self._area = street_map(prepared.features_folder, places), area

    def _trace(self, legs: list[Leg], router: Router, progress: ProgressToken) -> None:
        progress.check()
        if len(legs) <= _LEGS_A_REQUEST:
            try:
                paths = router.paths([legs[0][0], *(target for _, target in legs)], progress)
            except RefusalError as refusal:
                if refusal.code not in ("TooBig", "NoRoute", "NoSegment"):
                    raise
            else:
                for leg, path in zip(legs, paths, strict=True):
                    self._paths[router.profile][leg] = path.line
                    if path.last_street:
                        self._stop_streets[leg[1]] = path.last_street
                return
        if middle := len(legs) // 2:
            self._trace(legs[:middle], router, progress)
            self._trace(legs[middle:], router, progress)


def _measured_legs(problem: Problem, route: DrivenRoute, legs: Legs) -> list[Leg | None]:
    """The route's legs in order. One that is estimated or has no road is None, and stays a straight line."""
    numbers = np.array([problem.number_of(activity.place) for activity in route.activities], int)
    estimated = set(legs.estimated)
    positions = [None if number in estimated else problem.places[number].position for number in numbers]
    return [
        (origin, target) if origin and target and length < math.inf else None
        for (origin, target), length in zip(pairwise(positions), legs.distance(numbers[:-1], numbers[1:]), strict=True)
        if origin != target
    ]
