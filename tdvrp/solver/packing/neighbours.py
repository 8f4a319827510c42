"""Which stops lie near each other."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tdvrp.solver.packing.roads import PackedRoads, row_blocks

_CURVE_BITS = 10
_WAITING_WEIGHT = 0.2
_LATENESS_WEIGHT = 1.0
_LEAST_SHARED = 1e-4
_STOPS_A_TILE = 80
_CANDIDATES_A_TILE = 450


def spatial_order(points: np.ndarray) -> np.ndarray:
    """Along a Z-order curve, so that near stops get near numbers and share cache lines."""
    ranks = np.argsort(np.argsort(points, axis=0, kind="stable"), axis=0, kind="stable")
    cells = (ranks << _CURVE_BITS) // max(len(points), 1)
    key = np.zeros(len(points), np.int64)
    for bit in reversed(range(_CURVE_BITS)):
        key = key * 4 + (cells[:, 0] >> bit & 1) * 2 + (cells[:, 1] >> bit & 1)
    return np.argsort(key, kind="stable")


def nearest(
    roads: PackedRoads, pace: float, stops: np.ndarray, callers: np.ndarray, count: int
) -> tuple[np.ndarray, ...]:
    """Each stop's nearest others: by driving time, and counting the wait or lateness between their windows too.

    `stops` are the jobs from 0 to the last supplier's, each at the place of its own number. `callers` says which
    classes of vehicle may do each; a neighbour seems farther, the fewer of its callers could take the stop too.
    """
    in_space, in_time = np.zeros((2, len(stops), max(count, 1)), np.int32)
    opens, closes, service = (stops[field].astype(np.float32) for field in ("opens", "closes", "service"))

    def misfit(drive: np.ndarray, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        passing = service[first] + drive
        wait = np.maximum(opens[second] - closes[first] - passing, 0)
        late = np.maximum(opens[first] + passing - closes[second], 0)
        return drive + _WAITING_WEIGHT * wait + _LATENESS_WEIGHT * late

    for rows, others in _candidates(roads, len(stops), count) if count else ():
        own = rows[:, None]
        if roads.points is None:
            outward = (roads.time[rows, : len(stops)] * pace).astype(np.float32)
            inward = outward if roads.is_symmetric else (roads.time[: len(stops), rows].T * pace).astype(np.float32)
        else:
            inward = outward = (roads.times(own, others) * pace).astype(np.float32)
        timely = np.minimum(misfit(outward, own, others), misfit(inward, others, own))
        nearness = 1 if callers.all() else _nearness(callers[rows], callers[others])
        in_time[rows], in_space[rows] = (
            _smallest(one / nearness, own, others, count) for one in (timely, outward + inward)
        )
    return in_space, in_time


def _nearness(callers: np.ndarray, others: np.ndarray) -> np.ndarray:
    """The root of the share of each other stop's callers that may call at each of these stops."""
    ours, theirs = callers.astype(np.float32), others.astype(np.float32)
    return np.sqrt(np.maximum(ours @ theirs.T / np.maximum(theirs.sum(axis=1), 1), _LEAST_SHARED))


def _candidates(roads: PackedRoads, size: int, count: int) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Groups of stops, each with those that could be their neighbours: all, or without a matrix those around them."""
    everyone = np.arange(size)
    if roads.points is None:
        yield from ((everyone[rows], everyone) for rows in row_blocks(size))
        return
    points, tiles = roads.points[:size, :3], [everyone]
    while tiles:
        tile = tiles.pop()
        low, high = points[tile].min(axis=0), points[tile].max(axis=0)
        if len(tile) > _STOPS_A_TILE:
            tiles += np.array_split(tile[np.argsort(points[tile, np.argmax(high - low)], kind="stable")], 2)
        else:
            outside = np.square(points - np.clip(points, low, high)).sum(axis=1)
            yield tile, np.argsort(outside, kind="stable")[: max(_CANDIDATES_A_TILE, count + 2)]


def _smallest(measure: np.ndarray, own: np.ndarray, others: np.ndarray, count: int) -> np.ndarray:
    # The stop's number in the low bits breaks ties the same way on every processor.
    keys = measure.view(np.int32).astype(np.int64) << 16 | others
    keys[(own == others) | (others == 0)] = np.iinfo(np.int64).max
    return np.sort(np.partition(keys, count - 1, axis=1)[:, :count], axis=1) & 0xFFFF
