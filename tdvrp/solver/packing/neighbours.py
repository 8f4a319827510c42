"""Which stops lie near each other."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

_CELLS_A_BLOCK = 1 << 18
_CURVE_BITS = 10
_WAITING_WEIGHT = 0.2
_LATENESS_WEIGHT = 1.0


def row_blocks(size: int) -> Iterator[slice]:
    """Square matrices are worked on a few rows at a time, to keep temporary arrays small."""
    rows = max(_CELLS_A_BLOCK // size, 1)
    return (slice(first, min(first + rows, size)) for first in range(0, size, rows))


def spatial_order(points: np.ndarray) -> np.ndarray:
    """Along a Z-order curve, so that near stops get near numbers and share cache lines."""
    ranks = np.argsort(np.argsort(points, axis=0, kind="stable"), axis=0, kind="stable")
    cells = (ranks << _CURVE_BITS) // max(len(points), 1)
    key = np.zeros(len(points), np.int64)
    for bit in reversed(range(_CURVE_BITS)):
        key = key * 4 + (cells[:, 0] >> bit & 1) * 2 + (cells[:, 1] >> bit & 1)
    return np.argsort(key, kind="stable")


def nearest(time: np.ndarray, pace: float, stops: np.ndarray, count: int, symmetric: bool) -> tuple[np.ndarray, ...]:
    """Each stop's nearest others: by driving time, and counting the wait or lateness between their windows too."""
    size = len(stops)
    in_space, in_time = np.zeros((2, size, max(count, 1)), np.int32)
    opens, closes, service = (stops[field].astype(np.float32) for field in ("opens", "closes", "service"))

    def misfit(drive: np.ndarray, first: Any, second: Any) -> np.ndarray:
        passing = service[first] + drive
        wait = np.maximum(opens[second] - closes[first] - passing, 0)
        late = np.maximum(opens[first] + passing - closes[second], 0)
        return drive + _WAITING_WEIGHT * wait + _LATENESS_WEIGHT * late

    for rows in row_blocks(size) if count else ():
        outward = (time[rows] * pace).astype(np.float32)
        inward = outward if symmetric else (time[:, rows].T * pace).astype(np.float32)
        own, others = (rows, None), (None, slice(None))
        in_time[rows] = _smallest(np.minimum(misfit(outward, own, others), misfit(inward, others, own)), rows, count)
        in_space[rows] = _smallest(outward + inward, rows, count)
    return in_space, in_time


def _smallest(measure: np.ndarray, rows: slice, count: int) -> np.ndarray:
    # The column in the low bits breaks ties the same way on every processor.
    keys = measure.view(np.int32).astype(np.int64) << 16 | np.arange(measure.shape[1])
    keys[:, 0] = keys[np.arange(len(keys)), np.arange(rows.start, rows.stop)] = np.iinfo(np.int64).max
    return np.sort(np.partition(keys, count - 1, axis=1)[:, :count], axis=1) & 0xFFFF
