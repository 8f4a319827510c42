"""The minutes that each driver works on one day."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache

from tdvrp.register import Day
from tdvrp.schedule import Evaluator


def minutes_worked(day: Day) -> Mapping[str, float]:
    """By driver id, from leaving to being back: as it was on a closed day, and as planned on any other."""
    if day.record:
        return day.record.worked
    minutes: dict[str, float] = {}
    for name, duration in _durations(_Same(day)) if day.drivers else ():
        if driver_id := day.drivers.get(name):
            minutes[driver_id] = minutes.get(driver_id, 0.0) + duration
    return minutes


class _Same:
    """A day's problem and plan as a cache's key. Comparing whole problems would take as long as pricing them."""

    def __init__(self, day: Day) -> None:
        self.problem, self.plan = day.project.problem, day.project.plan

    def __hash__(self) -> int:
        return id(self.problem)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.problem is self.problem and other.plan is self.plan


@lru_cache(maxsize=16)
def _durations(day: _Same) -> list[tuple[str, float]]:
    routes = Evaluator(day.problem).routes(day.plan.routes) if day.plan else ()
    return [(route.driver, route.duration) for route in routes if route.is_used]
