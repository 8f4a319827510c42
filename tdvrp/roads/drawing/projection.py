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
    """Mercator in km at the equator, y to the north: shapes stay true and map tiles fit. Flat days pass through."""

    geographic: bool

    @classmethod
    def of(cls, problem: Problem) -> Projection:
        return cls(problem.geographic)

    def to_plane(self, points: np.ndarray) -> np.ndarray:
        """Takes and gives an array whose last axis is (x, y)."""
        points = np.asarray(points, float)
        if not self.geographic:
            return points
        latitude = np.radians(np.clip(points[..., 1], -_MERCATOR_LIMIT, _MERCATOR_LIMIT))
        return EARTH_RADIUS_KM * np.stack([np.radians(points[..., 0]), np.arcsinh(np.tan(latitude))], axis=-1)

    def to_position(self, x: float, y: float) -> Point:
        if not self.geographic:
            return Point(x, y)
        turn = min(max(y / EARTH_RADIUS_KM, -math.pi), math.pi)
        return Point((math.degrees(x / EARTH_RADIUS_KM) + 180) % 360 - 180, math.degrees(math.atan(math.sinh(turn))))

    def ground_scale(self, y: float) -> float:
        """The real length of one plane unit at this height on the plane, for scale bars."""
        return math.cos(math.radians(self.to_position(0.0, y).y)) if self.geographic else 1.0
