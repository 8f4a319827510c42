"""Positions laid flat for drawing."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from tdvrp.model import Point, Problem
from tdvrp.model.straight_lines import EARTH_RADIUS_KM

_MERCATOR_LIMIT = 85.0511


@dataclass(frozen=True)
class Projection:
    """Mercator in km at the equator, y to the north: shapes stay true and map tiles fit. Flat days pass through.

    The plane reaches half way round the world on either side of the longitude `middle`.
    """

    geographic: bool
    middle: float = 0.0

    @classmethod
    def of(cls, problem: Problem) -> Projection:
        """A day that lies across the date line is drawn round that, on the side of its first place."""
        longitudes = np.array([place.position.x for place in problem.places if place.position])
        if problem.geographic and len(longitudes) and np.ptp(longitudes % 360) < np.ptp(longitudes) - 1e-6:
            return cls(True, math.copysign(180, longitudes[0]))
        return cls(problem.geographic)

    def to_plane(self, points: np.ndarray) -> np.ndarray:
        """Takes and gives an array whose last axis is (x, y)."""
        points = np.asarray(points, float)
        if not self.geographic:
            return points
        latitude = np.radians(np.clip(points[..., 1], -_MERCATOR_LIMIT, _MERCATOR_LIMIT))
        longitude = points[..., 0]
        if self.middle:
            longitude = longitude - 360 * np.round((longitude - self.middle) / 360)
        return EARTH_RADIUS_KM * np.stack([np.radians(longitude), np.arcsinh(np.tan(latitude))], axis=-1)

    def to_position(self, x: float, y: float) -> Point:
        if not self.geographic:
            return Point(x, y)
        turn = min(max(y / EARTH_RADIUS_KM, -math.pi), math.pi)
        return Point((math.degrees(x / EARTH_RADIUS_KM) + 180) % 360 - 180, math.degrees(math.atan(math.sinh(turn))))

    def ground_scale(self, y: float) -> float:
        """The real length of one plane unit at this height on the plane, for scale bars."""
        return math.cos(math.radians(self.to_position(0.0, y).y)) if self.geographic else 1.0
