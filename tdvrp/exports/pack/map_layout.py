"""Where things go on a printed map, in millimetres. Nothing here paints."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

_SPOTS = 500
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


@dataclass(frozen=True)
class Frame:
    """Shows the plane in true proportions, with `centre` in the middle of a map of `size`."""

    size: np.ndarray
    centre: np.ndarray
    scale: float

    @classmethod
    def around(cls, points: np.ndarray, size: tuple[float, float], *, margin: float, least_span: float) -> Frame:
        low, high = points.min(axis=0), points.max(axis=0)
        scale = ((np.array(size) - 2 * margin) / np.maximum(high - low, least_span)).min()
        return cls(np.array(size), (low + high) / 2, float(scale))

    def place(self, points: np.ndarray) -> np.ndarray:
        return (points - self.centre) * (self.scale, -self.scale) + self.size / 2


def visible_lines(points: np.ndarray, size: np.ndarray, grain: float) -> tuple[np.ndarray, np.ndarray]:
    """The parts of NaN-parted lines that may cross the map, less detail finer than `grain`, and where each starts."""
    x, y = points[:, 0], points[:, 1]
    shown = ~np.isnan(x[:-1] + x[1:])
    for beyond in (x < 0, x > size[0], y < 0, y > size[1]):
        shown &= ~(beyond[:-1] & beyond[1:])
    if not shown.any():
        return points[:0], shown[:0]
    arrives, leaves = np.append(False, shown), np.append(shown, False)
    used = np.flatnonzero(arrives | leaves)
    points, starts, ends = points[used], ~arrives[used], ~leaves[used]
    cells = np.round(points / grain)
    keep = starts | ends
    keep[1:] |= (np.diff(cells[:, 0]) != 0) | (np.diff(cells[:, 1]) != 0)
    return points[keep], starts[keep]


def spread_labels(anchors: np.ndarray, taken: np.ndarray, size: np.ndarray, radius: float) -> np.ndarray:
    """Centres of round labels that cover no other label, anchor or `taken` point. NaN where there is no room."""
    centres = np.full_like(anchors, np.nan)
    apart = 2 * radius + 0.3
    # A sunflower's spiral: evenly spread spots, nearest first.
    turns, reach = _GOLDEN_ANGLE * np.arange(_SPOTS) - 1, radius * np.sqrt(3 + np.arange(_SPOTS) / 3)
    offsets = reach[:, None] * np.stack([np.cos(turns), np.sin(turns)], axis=-1)

    def free_among(spots: np.ndarray, dots: np.ndarray) -> np.ndarray:
        labels = np.concatenate([centres[~np.isnan(centres[:, 0])], taken])
        inside = ((spots >= radius) & (spots <= size - radius)).all(axis=1)
        free = np.flatnonzero(inside)
        # Only obstacles near the spots are measured, and dots only against the spots that labels leave.
        for others, distance in ((labels, apart), (dots, radius + 0.7)):
            others = others[np.abs(others - spots[0]).max(axis=1) < np.ptp(spots, axis=0).max() + distance]
            free = free[_clear_of(spots[free], others, distance)]
        return free

    for index, anchor in enumerate(anchors):
        if len(free_among(anchor[None], np.delete(anchors, index, axis=0))):
            centres[index] = anchor
    for index in np.flatnonzero(np.isnan(centres[:, 0])).tolist():
        spots = anchors[index] + offsets
        if len(free := free_among(spots, anchors)):
            centres[index] = spots[free[0]]
    return centres


def _clear_of(spots: np.ndarray, others: np.ndarray, distance: float) -> np.ndarray:
    squares = (spots[:, :1] - others[:, 0]) ** 2 + (spots[:, 1:] - others[:, 1]) ** 2
    return (squares >= distance**2).all(axis=1)
