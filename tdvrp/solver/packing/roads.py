"""The legs between a day's places, as the kernels read them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from tdvrp.errors import CancelledError
from tdvrp.model import Problem
from tdvrp.model.legs import Legs
from tdvrp.model.straight_lines import EARTH_RADIUS_KM

# As a place: where a day ends that ends at its last stop. It is no distance from anywhere.
ANYWHERE = -1
_CELLS_A_BLOCK = 1 << 18
_FEW_CLASSES = 4096
# In earth radii. Within this, the kernels' series for an arc is exact to rounding.
_LONGEST_CHORD = 0.15


@dataclass(frozen=True, kw_only=True)
class PackedRoads:
    """Matrices with a block of rows for each road profile; or, for a large day of straight lines, `points` alone.

    A point is three coordinates and a factor, which is 0 for ANYWHERE. Entries of `time` are multiplied by `pace`.
    """

    distance: np.ndarray
    time: np.ndarray
    speed_class: np.ndarray
    speeds: np.ndarray  # by class and period
    changes: tuple[float, ...]
    pace: float
    farthest: float
    no_road: float = np.inf  # the time of a leg with no road
    points: np.ndarray | None = None
    line_scale: float = 1.0
    line_bend: float = 0.0

    def distances(self, origins: np.ndarray, targets: np.ndarray) -> np.ndarray:
        """For the first profile, and only roughly where there is no matrix. The arrays broadcast."""
        if self.points is None:
            return self.distance[origins, targets]
        axes = (self.points[:, axis] for axis in range(3))
        return self.line_scale * np.sqrt(sum(np.square(axis[origins] - axis[targets]) for axis in axes))

    def times(self, origins: np.ndarray, targets: np.ndarray) -> np.ndarray:
        return self.time[origins, targets] if self.points is None else self.distances(origins, targets)

    @property
    def is_symmetric(self) -> bool:
        size = self.distance.shape[1]
        matrices = {id(one): one for one in (self.distance, self.time, self.speed_class) if one.size > 1}
        blocks = (one[first : first + size] for one in matrices.values() for first in range(0, len(one), size))
        return all(np.array_equal(block[rows], block[:, rows].T) for block in blocks for rows in row_blocks(size))


def row_blocks(size: int) -> list[slice]:
    """Square matrices are worked on a few rows at a time, to keep temporary arrays small."""
    rows = max(_CELLS_A_BLOCK // size, 1)
    return [slice(first, min(first + rows, size)) for first in range(0, size, rows)]


def pack_roads(
    problem: Problem, profiles: Sequence[Legs], places: np.ndarray, largest_matrix: int, should_stop: Callable[[], bool]
) -> PackedRoads:
    """`places` are the problem's place numbers, or ANYWHERE, in the kernels' order."""
    legs = profiles[0]
    is_simple = len(profiles) == 1 and legs.is_straight and legs.class_limit == 1
    if is_simple and len(places) > largest_matrix and (roads := _straight_lines(problem, legs, places)):
        return roads
    return _matrices(problem, profiles, places, should_stop)


def _straight_lines(problem: Problem, legs: Legs, places: np.ndarray) -> PackedRoads | None:
    """None if the places lie too far apart, or one has no position."""
    x, y = np.array([problem.places[max(place, 0)].position or (np.nan, np.nan) for place in places.tolist()]).T
    if problem.geographic:
        lon, lat = np.radians(x), np.radians(y)
        axes = [np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
    else:
        axes = [x, y, np.zeros_like(x)]
    extent = float(np.linalg.norm(np.ptp(axes, axis=1)))
    if not extent < (_LONGEST_CHORD if problem.geographic else np.inf):
        return None
    scale, unused = problem.roads.detour * (EARTH_RADIUS_KM if problem.geographic else 1.0), np.zeros((1, 1))
    return PackedRoads(
        distance=unused,
        time=unused,
        speed_class=np.zeros((1, 1), np.int32),
        speeds=legs.speeds(np.arange(1)),
        changes=legs.changes,
        pace=60 / problem.roads.speed,
        farthest=extent * scale,
        points=np.column_stack([*axes, places != ANYWHERE]),
        line_scale=scale,
        line_bend=float(problem.geographic),
    )


def _matrices(
    problem: Problem, profiles: Sequence[Legs], places: np.ndarray, should_stop: Callable[[], bool]
) -> PackedRoads:
    size, real = len(places), np.maximum(places, 0)
    shape = size * len(profiles), size
    follows_distance = all(legs.time_follows_distance for legs in profiles)
    has_classes = len(profiles) > 1 or profiles[0].class_limit > 1
    distance = np.empty(shape)
    time = distance if follows_distance else np.empty(shape)
    speed_class = np.zeros(shape if has_classes else (1, 1), np.int32)
    changes = tuple(sorted({change for legs in profiles for change in legs.changes}))
    speeds: list[np.ndarray] = []
    for number, legs in enumerate(profiles):
        periods = np.searchsorted(legs.changes, [-np.inf, *changes], side="right")
        first_class, few_classes = sum(map(len, speeds)), legs.class_limit <= _FEW_CLASSES
        speeds += [legs.speeds(np.arange(legs.class_limit))[:, periods]] if few_classes else []
        for block in row_blocks(size):
            if should_stop():
                raise CancelledError
            ends, rows = (
                (real[block, None], real[None, :]),
                slice(number * size + block.start, number * size + block.stop),
            )
            distance[rows] = legs.distance(*ends)
            if time is not distance:
                time[rows] = legs.free_time(*ends)
            if not few_classes:
                classes, index = np.unique(legs.speed_class(*ends), return_inverse=True)
                speed_class[rows] = index.reshape(-1, size) + sum(map(len, speeds))
                speeds.append(legs.speeds(classes)[:, periods])
            elif has_classes:
                speed_class[rows] = legs.speed_class(*ends) + first_class
            for matrix in (distance, time):
                # The diagonal of a user's matrix may hold anything.
                is_no_leg = (ends[0] == ends[1]) | (places[block, None] == ANYWHERE) | (places == ANYWHERE)
                matrix[rows][is_no_leg] = 0.0
    all_speeds, pace = np.concatenate(speeds), 60 / problem.roads.speed if follows_distance else 1.0
    fastest = all_speeds.max() * max(vehicle.speed_factor for vehicle in problem.fleet) / pace
    no_road = 2 * (max(problem.horizon.closes - problem.horizon.opens, 0.0) + 1) * float(fastest)
    distance, time, farthest = _with_stand_ins(distance, time, no_road)
    return PackedRoads(
        distance=distance, time=time, speed_class=speed_class, speeds=all_speeds, changes=changes, pace=pace,
        farthest=farthest, no_road=no_road,
    )  # fmt: skip


def _with_stand_ins(distance: np.ndarray, time: np.ndarray, no_road: float) -> tuple[np.ndarray, np.ndarray, float]:
    """A leg with no road takes longer than the day. Its distance is modest, or sums would round real legs away."""
    blocks = row_blocks(len(distance))
    if (farthest := float(distance.max())) < np.inf and (time is distance or time.max() < np.inf):
        return distance, time, farthest
    farthest = max(float(distance[rows].max(where=distance[rows] < np.inf, initial=0)) for rows in blocks)
    time = time.copy() if time is distance else time
    for rows in blocks:
        is_missing = np.isinf(distance[rows] + time[rows])
        distance[rows][is_missing], time[rows][is_missing] = 2 * farthest + 1, no_road
    return distance, time, farthest
