"""Distances as the crow flies, on the globe or on a plane."""

from __future__ import annotations

import numpy as np

from tdvrp.model.problem import Problem

EARTH_RADIUS_KM = 6371.0088


def great_circle_km(lon: np.ndarray, lat: np.ndarray, other_lon: np.ndarray, other_lat: np.ndarray) -> np.ndarray:
    # The chord between unit vectors needs trigonometry only once a place, not once a pair.
    chord = np.sqrt(
        sum(np.square(a - b) for a, b in zip(_unit_vector(lon, lat), _unit_vector(other_lon, other_lat), strict=True))
    )
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chord / 2, 1.0))


def estimated_distance(problem: Problem, *ends: np.ndarray) -> np.ndarray:
    """The straight line from (x, y) to (x, y), times the day's detour. Infinite where a coordinate is NaN."""
    length = great_circle_km(*ends) if problem.geographic else np.hypot(ends[0] - ends[2], ends[1] - ends[3])
    return np.where(np.isnan(length), np.inf, length * problem.roads.detour)


def estimated_distances(problem: Problem, places: np.ndarray) -> np.ndarray:
    """The matrix of estimates between these place numbers."""
    x, y = np.array([problem.places[place].position or (np.nan, np.nan) for place in places], float).T
    return estimated_distance(problem, x[:, None], y[:, None], x, y)


def _unit_vector(lon: np.ndarray, lat: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    lon, lat = np.radians(lon), np.radians(lat)
    return np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)
