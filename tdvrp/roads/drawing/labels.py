"""Where to write street names on a drawing, so that each lies beside its street and none covers another."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from tdvrp.roads.drawing.street_names import BEND, ENDS, NAME, RANK, StreetNames

_MOST_TRIED = 400
_LEAST_FIT = 0.7  # a name may overhang its stretch a little
_SPOTS = (0.5, 0.25, 0.75)


class Label(NamedTuple):
    """A name, its centre, and its clockwise turn in degrees, which never puts it upside down."""

    text: str
    x: float
    y: float
    angle: float


def place_labels(
    names: StreetNames,
    place: Callable[[np.ndarray], np.ndarray],
    size: tuple[float, float],
    height: float,
    width_of: Callable[[str], float],
    marks: np.ndarray,
) -> list[Label]:
    """Each name at most once; streets near `marks` and main roads first.

    `place` takes rows of (x, y) from the plane to the drawing, where y runs down. `size`, the text's `height` and
    `width_of`, and `marks`, which are rows of (x, y) to keep clear, are in the drawing's units.
    """
    rows = names.stretches
    if not len(rows):
        return []
    ends = place(rows[:, ENDS].reshape(-1, 2)).reshape(-1, 2, 2)
    scale = math.dist(*ends[0]) / math.dist(*rows[0, ENDS].reshape(2, 2))
    starts, steps = _clipped(ends[:, 0], ends[:, 1] - ends[:, 0], size)
    lengths = np.abs(steps)
    usable = np.flatnonzero((lengths > 3 * height) & (rows[:, BEND] * scale < 0.4 * height))
    usable = usable[np.argsort(-lengths[usable], kind="stable")[:_MOST_TRIED]]
    taken = np.reshape(marks, (-1, 2)) @ (1, 1j)
    taken = taken[(taken.real > 0) & (taken.real < size[0]) & (taken.imag > 0) & (taken.imag < size[1])]
    has_mark = _passes_near(starts[usable], steps[usable], taken, 1.5 * height)
    order = usable[np.lexsort((-rows[usable, RANK], ~has_mark))]
    taken = (taken[:, None] + 0.5 * height * np.array([1, -1, 1j, -1j])).ravel()
    labels: dict[str, Label] = {}
    for row in order:
        text = names.names[int(rows[row, NAME])]
        if text in labels or lengths[row] < _LEAST_FIT * (width := width_of(text)):
            continue
        step, start = complex(steps[row]), complex(starts[row])
        along = step / abs(step) * (1 if step.real >= 0 else -1)
        letters = along * np.linspace(-width / 2, width / 2, math.ceil(2 * width / height) + 1)
        shares = _SPOTS if lengths[row] > 1.5 * width else _SPOTS[:1]
        for centre in (start + at * step + side * height * along for at in shares for side in (-0.9j, 0.9j)):
            if _is_free(centre + letters, taken, size, height):
                labels[text] = Label(text, centre.real, centre.imag, math.degrees(math.atan2(along.imag, along.real)))
                taken = np.concatenate([taken, centre + letters])
                break
    return list(labels.values())


def _clipped(starts: np.ndarray, steps: np.ndarray, size: tuple[float, float]) -> tuple[np.ndarray, np.ndarray]:
    """The parts inside the drawing, as complex numbers. One that is outside has no length."""
    divisors = np.where(steps == 0, 1e-12, steps)
    near, far = -starts / divisors, (size - starts) / divisors
    first, last = np.minimum(near, far).max(axis=1).clip(0, 1), np.maximum(near, far).min(axis=1).clip(0, 1)
    whole = steps @ (1, 1j)
    return starts @ (1, 1j) + first * whole, np.maximum(last - first, 0) * whole


def _passes_near(starts: np.ndarray, steps: np.ndarray, marks: np.ndarray, reach: float) -> np.ndarray:
    relative = (marks - starts[:, None]) * (steps.conj() * np.abs(steps) ** -2.0)[:, None]
    return np.asarray((np.abs((relative - relative.real.clip(0, 1)) * steps[:, None]) < reach).any(axis=1))


def _is_free(letters: np.ndarray, taken: np.ndarray, size: tuple[float, float], height: float) -> bool:
    ends, edge = letters[[0, -1]], height / 2
    inside = (ends.real > edge) & (ends.real < size[0] - edge) & (ends.imag > edge) & (ends.imag < size[1] - edge)
    return bool(inside.all()) and not (np.abs(letters[:, None] - taken) < 1.05 * height).any()
