"""What a map adds to a drawing of the routes. It never changes a figure."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from tdvrp.model import Point
from tdvrp.roads.drawing.street_names import NO_NAMES, StreetNames

Leg = tuple[Point, Point]


@dataclass(frozen=True, kw_only=True, eq=False)
class MapGeometry:
    """Streets and the lines of legs, as arrays of (longitude, latitude) rows.

    `streets` has one array for each rank of road, minor first; a row of NaN parts one street from the next.
    `other_paths` are those of vehicles with a road table of their own, by profile.
    """

    streets: tuple[np.ndarray, ...] = ()
    paths: Mapping[Leg, np.ndarray] = field(default_factory=dict)
    other_paths: Mapping[str, Mapping[Leg, np.ndarray]] = field(default_factory=dict)
    street_names: StreetNames = NO_NAMES
    stop_streets: Mapping[Point, str] = field(default_factory=dict)
    credit: str = ""

    def path(self, origin: Point, target: Point, profile: str = "") -> np.ndarray:
        """Along the roads where that is known, else the straight line. `profile` is the vehicle type's."""
        known = self.other_paths.get(profile, self.paths).get((origin, target))
        return np.array([origin, target]) if known is None else known

    def street_at(self, position: Point | None) -> str:
        """The name of the street by which a place on a route is reached, or nothing."""
        return self.stop_streets.get(position, "") if position else ""
