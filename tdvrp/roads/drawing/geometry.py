"""What a map adds to a drawing of the routes. It never changes a figure."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from tdvrp.model import Point


@dataclass(frozen=True, kw_only=True, eq=False)
class MapGeometry:
    """Lines are arrays of (longitude, latitude) rows.

    `streets` has one array for each rank of road, minor first; a row of NaN parts one street from the next.
    """

    streets: tuple[np.ndarray, ...] = ()
    paths: Mapping[tuple[Point, Point], np.ndarray] = field(default_factory=dict)
    credit: str = ""

    def path(self, origin: Point, target: Point) -> np.ndarray:
        """Along the roads where that is known, else the straight line."""
        known = self.paths.get((origin, target))
        return np.array([origin, target]) if known is None else known
