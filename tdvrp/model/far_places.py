"""Positions that lie so far from all others that they are probably mistyped."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tdvrp.model.places import Place
from tdvrp.model.problem import Problem
from tdvrp.model.straight_lines import great_circle_km

_LEAST_GAP_KM = 30.0
_GAP_IN_RADII = 4.0
# Of two positions, neither is the odd one.
_FEWEST_POSITIONS = 3
# Keeps the check quick enough to follow every edit of a large day.
_MOST_EXAMINED = 50


class FarPlace(NamedTuple):
    place: Place
    km: float  # to the nearest other position, as the crow flies


def far_places(problem: Problem) -> tuple[FarPlace, ...]:
    """The depots, homes and suppliers of today that have no neighbour within 30 km, nor within four of the day's radii.

    The radius is that of the circle around the median position that holds three quarters of the positions.
    Orders at one gate count as one position.
    """
    positions = list(dict.fromkeys(place.position for place in problem.places if place.position))
    if not problem.real_units or len(positions) < _FEWEST_POSITIONS:
        return ()
    x, y = np.array([[one.x for one in positions], [one.y for one in positions]], float)

    def km_from(at_x: np.ndarray, at_y: np.ndarray) -> np.ndarray:
        return great_circle_km(x, y, at_x, at_y) if problem.geographic else np.hypot(x - at_x, y - at_y)

    from_centre = km_from(np.median(x), np.median(y))
    radius = float(np.quantile(from_centre, 0.75, method="lower"))
    limit, gaps = max(_LEAST_GAP_KM, _GAP_IN_RADII * radius), {}
    for index in np.argsort(-from_centre)[:_MOST_EXAMINED]:
        if from_centre[index] + radius > limit:
            gap = float(np.delete(km_from(x[index], y[index]), index).min())
            if gap > limit:
                gaps[positions[index]] = gap
    places: tuple[Place, ...] = (*problem.depots, *filter(problem.is_active, problem.suppliers)) if gaps else ()
    return tuple(FarPlace(place, gaps[place.position]) for place in places if place.position in gaps)
