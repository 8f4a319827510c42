"""The evaluator's steps, taken on many days at once. Each array has one entry a day."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from tdvrp.model import TOLERANCE
from tdvrp.schedule.steps import Drive, Task


class Road:
    """Free-flow time covered by each moment of the day. A leg ends when that has grown by the leg's own."""

    def __init__(self, changes: Sequence[float] | np.ndarray, speeds: Sequence[float] | np.ndarray) -> None:
        self._speeds = np.asarray(speeds, float)
        self._changes = np.asarray(changes, float)
        # Each period is a straight line through its start; the first, which has none, goes through its end.
        self._anchors = np.concatenate([self._changes[:1] if len(changes) else [0.0], self._changes])
        self._covered = np.concatenate([[0.0], np.cumsum(np.diff(self._anchors) * self._speeds[:-1])])

    def covered_by(self, time: np.ndarray) -> np.ndarray:
        period = self._changes.searchsorted(time)
        return self._covered[period] + (time - self._anchors[period]) * self._speeds[period]

    def shift(self, time: np.ndarray, free_time: np.ndarray | float) -> np.ndarray:
        """The arrival after driving from `time`; with a negative `free_time`, the departure that arrives then."""
        covered = self.covered_by(time) + free_time
        period = self._covered[1:].searchsorted(covered)
        return self._anchors[period] + (covered - self._covered[period]) / self._speeds[period]


def arrival(drive: Drive, time: np.ndarray, stretch: np.ndarray | float) -> np.ndarray:
    return Road(drive.changes, drive.speeds).shift(time, drive.free_time * stretch)


def latest_departure(drive: Drive, deadline: np.ndarray, stretch: np.ndarray | float) -> np.ndarray:
    return Road(drive.changes, drive.speeds).shift(deadline, -drive.free_time * stretch)


def start_of(task: Task, time: np.ndarray, overrun: np.ndarray | float = 0.0) -> tuple[np.ndarray, np.ndarray]:
    """When the task starts, and by how much that is late. `overrun` brings every closing time forward."""
    opens, closes = task.windows[-1]
    start = np.maximum(time, opens)
    late = start - (closes - overrun)
    for opens, closes in reversed(task.windows[:-1]):
        sooner = np.maximum(time, opens)
        fits = sooner <= closes - overrun + TOLERANCE
        start, late = np.where(fits, sooner, start), np.where(fits, 0.0, late)
    return start, np.where(late > TOLERANCE, late, 0.0)


def latest_arrival(task: Task, start_by: np.ndarray, overrun: np.ndarray | float = 0.0) -> np.ndarray:
    """The last arrival that starts the task in a window and by `start_by`; minus infinity if there is none."""
    latest = np.full(start_by.shape, -np.inf)
    for opens, closes in task.windows:
        start = np.minimum(start_by, closes - overrun)
        latest = np.where(start >= opens - TOLERANCE, start, latest)
    return latest
