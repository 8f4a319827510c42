"""The scenery of a plan: streets, and each leg's line along the roads."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Iterator
from itertools import groupby, pairwise

import numpy as np

from tdvrp.model import Plan, Point, Problem
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.roads.drawing.streets import street_area, streets_around
from tdvrp.roads.legs import Legs
from tdvrp.roads.maps import map_of
from tdvrp.roads.osrm.router import OSM_CREDIT, RefusalError, Router
from tdvrp.roads.progress import UNWATCHED, ProgressToken

_Leg = tuple[Point, Point]
_LEGS_A_REQUEST = 24
_MOST_REMEMBERED = 20_000


class SceneryMaker:
    """Keep one for as long as the source stays the same: it remembers streets and legs."""

    def __init__(self) -> None:
        self._paths: dict[_Leg, np.ndarray] = {}
        self._area: tuple[float, ...] = ()
        self._streets: tuple[np.ndarray, ...] = ()

    def make(
        self, problem: Problem, plan: Plan | None, router: Router | None, watch: ProgressToken = UNWATCHED
    ) -> MapGeometry:
        """With no router, it has only the legs that it remembers."""
        self._find_streets(problem)
        if router and plan:
            if len(self._paths) > _MOST_REMEMBERED:
                self._paths = {}
            for tour in _tours(problem, plan):
                for known, legs in groupby(tour, lambda leg: leg is None or leg in self._paths):
                    if not known:
                        self._trace([leg for leg in legs if leg], router, watch)
        credit = OSM_CREDIT if self._streets or self._paths else ""
        return MapGeometry(streets=self._streets, paths=dict(self._paths), credit=credit)

    def _find_streets(self, problem: Problem) -> None:
        table = problem.roads.table
        if table is None or table.positions is None or (prepared := map_of(table)) is None:
            return
        reached = np.isfinite(table.distance[0])
        places = [place for place, on_map in zip(table.positions, reached, strict=True) if place and on_map]
        if places and (area := street_area(places)) != self._area:
            with contextlib.suppress(OSError):
                self._streets, self._area = streets_around(prepared.features_folder, places), area

    def _trace(self, legs: list[_Leg], router: Router, watch: ProgressToken) -> None:
        watch.check()
        if len(legs) <= _LEGS_A_REQUEST:
            try:
                lines = router.paths([legs[0][0], *(target for _, target in legs)], watch)
            except RefusalError as refusal:
                if refusal.code not in ("TooBig", "NoRoute", "NoSegment"):
                    raise
            else:
                self._paths.update(zip(legs, lines, strict=True))
                return
        if middle := len(legs) // 2:
            self._trace(legs[:middle], router, watch)
            self._trace(legs[middle:], router, watch)


def _tours(problem: Problem, plan: Plan) -> Iterator[list[_Leg | None]]:
    """Each route's legs. One that is estimated or has no road is None, and stays a straight line."""
    legs = Legs(problem)
    positions = [problem.depot.position, *(supplier.position for supplier in problem.suppliers)]
    for place in legs.estimated:
        positions[place] = None
    for route in plan.routes:
        if route.stops:
            tour = [0, *(problem.numbers[stop] for stop in route.stops), 0]
            lengths = legs.distance(np.array(tour[:-1]), np.array(tour[1:]))
            yield [
                (origin, target) if origin and target and length < math.inf else None
                for (origin, target), length in zip(pairwise(positions[place] for place in tour), lengths, strict=True)
            ]
