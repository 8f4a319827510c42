"""When a search ends, and how far along it is."""

from __future__ import annotations

import math
import time
from collections.abc import Callable

from tdvrp.model import SearchSettings

DEFAULT_SECONDS = 10.0


class Budget:
    """With a number of generations, progress is counted in those and never by the clock, so that runs repeat."""

    def __init__(self, settings: SearchSettings, should_stop: Callable[[], bool] = lambda: False) -> None:
        self.generation = 0
        self.generations = settings.generations
        self._settings, self._should_stop = settings, should_stop
        unlimited = DEFAULT_SECONDS if settings.generations is None else math.inf
        self.time_limit = unlimited if settings.time_limit is None else settings.time_limit
        self._started = time.perf_counter()
        self._improved_in = 0
        self._has_reached_target = False

    @property
    def is_timed(self) -> bool:
        return self.generations is None

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    @property
    def seconds_left(self) -> float:
        return max(self.time_limit - self.seconds, 0.0)

    @property
    def fraction(self) -> float:
        done, whole = (
            (self.seconds, self.time_limit) if self.generations is None else (self.generation, self.generations)
        )
        return min(done / whole, 1.0) if whole else 1.0

    @property
    def is_stopped(self) -> bool:
        """By the user."""
        return self._should_stop()

    @property
    def is_cut_short(self) -> bool:
        """Work in hand must be dropped."""
        return self.seconds >= self.time_limit or self.is_stopped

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
