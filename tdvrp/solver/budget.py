"""When a search ends, and how far along it is."""

from __future__ import annotations

import math
import time
from collections.abc import Callable

from tdvrp.model import SearchSettings

DEFAULT_SECONDS = 10.0


class Budget:
    """The limits of a search, and how far along it is.

    With a number of generations, progress is counted in those and never by the clock, so that runs repeat. A timed
    search may be cut into stages; `fraction` and the time left are then those of the present stage.
    """

    def __init__(self, settings: SearchSettings, should_stop: Callable[[], bool] = lambda: False) -> None:
        self.generation = 0
        self.generations = settings.generations
        self._settings, self._should_stop = settings, should_stop
        unlimited = DEFAULT_SECONDS if settings.generations is None else math.inf
        self.time_limit = unlimited if settings.time_limit is None else settings.time_limit
        self._started = time.perf_counter()
        self._stage = 0.0, self.time_limit
        self._improved_in = 0
        self._has_reached_target = False

    @property
    def is_timed(self) -> bool:
        return self.generations is None

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    def begin_stage(self, ends: float) -> None:
        """`ends` is in seconds since the search began."""
        self._stage = self.seconds, min(ends, self.time_limit)

    @property
    def stage_seconds(self) -> float:
        return max(self._stage[1] - self._stage[0], 0.0)

    @property
    def seconds_left(self) -> float:
        return max(self._stage[1] - self.seconds, 0.0)

    @property
    def fraction(self) -> float:
        if self.generations is not None:
            return _share(self.generation, self.generations)
        return _share(self.seconds - self._stage[0], self.stage_seconds)

    @property
    def whole_fraction(self) -> float:
        """Of the whole search, by whichever limit is nearer."""
        return max(_share(self.seconds, self.time_limit), 0.0 if self.is_timed else self.fraction)

    @property
    def is_stopped(self) -> bool:
        """By the user."""
        return self._should_stop()

    @property
    def is_cut_short(self) -> bool:
        """Work in hand must be dropped."""
        return self.seconds >= self._stage[1] or self.is_stopped

    @property
    def is_spent(self) -> bool:
        """No new generation may start."""
        stagnation = self._settings.stagnation
        is_stagnant = stagnation is not None and self.generation - self._improved_in >= stagnation
        return self.fraction >= 1 or is_stagnant or self._has_reached_target or self.is_cut_short

    def note_improvement(self, value: Callable[[], float], *, serves_all: bool) -> None:
        """`value` gives the objective's value of the new best plan. It is only called if there is a target."""
        self._improved_in = self.generation
        target = self._settings.target
        self._has_reached_target = serves_all and target is not None and value() <= target


def _share(done: float, whole: float) -> float:
    return min(done / whole, 1.0) if whole else 1.0
