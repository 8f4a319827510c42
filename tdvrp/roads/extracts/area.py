"""The part of a large map that a day needs."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tdvrp.model import Point
from tdvrp.model.straight_lines import great_circle_km

_KM_A_DEGREE = 111.2
# Roads outside the places' own box may be the best way between them. A cut serves until half of this is used up.
MARGIN_KM = 12.0
_MARGIN_SHARE = 0.2
_FARTHEST_KM = 500.0


class Area(NamedTuple):
    """A box, in degrees."""

    west: float
    south: float
    east: float
    north: float

    def holds(self, other: Area) -> bool:
        return self.west <= other.west and self.south <= other.south and self[2] >= other[2] and self[3] >= other[3]


def area_around(points: Sequence[Point], margin_share: float = 1.0) -> Area:
    """The points' box with a margin. One that is far from the rest is a slip, which must not draw in a whole map."""
    x, y = np.array(points, float).T
    middle = np.hypot(x - np.median(x), y - np.median(y)).argmin()
    near = great_circle_km(x, y, x[middle], y[middle]) <= _FARTHEST_KM
    x, y, east_scale = x[near], y[near], max(math.cos(math.radians(y[middle])), 0.05)
    margin = margin_share * max(MARGIN_KM / _KM_A_DEGREE, _MARGIN_SHARE * max(np.ptp(x) * east_scale, np.ptp(y)))
    edges = x.min() - margin / east_scale, y.min() - margin, x.max() + margin / east_scale, y.max() + margin
    return Area(*(round(float(edge), 3) for edge in edges))
