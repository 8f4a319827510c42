"""The hours that drivers work, by day and by week."""

from __future__ import annotations

import datetime
from collections import defaultdict
from collections.abc import Mapping
from functools import lru_cache

from tdvrp.register import Day, Workspace
from tdvrp.register.calendar import ONE_DAY, dates_between, monday_of
from tdvrp.schedule import Evaluator


def minutes_worked(day: Day) -> Mapping[str, float]:
    """By driver id, from leaving to being back: as it was on a closed day, and as planned on any other."""
    return day.record.worked if day.record else _planned_minutes(_Same(day))


def minutes_in_week(workspace: Workspace, date: datetime.date, *, only_before: bool = False) -> Mapping[str, float]:
    """By driver id, from Monday to Sunday of the date's week, or only on the days before it."""
    monday, register = monday_of(date), workspace.register
    minutes: dict[str, float] = defaultdict(float)
    for other in dates_between(monday, date - ONE_DAY if only_before else monday + 6 * ONE_DAY):
        if workspace.state(other) != "open":
            day = workspace.days[other].whole
            for driver_id, worked in minutes_worked(day).items():
                driver = register.driver(driver_id)
                # A plan may be older than an absence or a holiday.
                if day.has_begun or (driver and driver.works_on(other) and register.calendar.works_on(other)):
                    minutes[driver_id] += worked
    return minutes


class _Same:
    """A day as a cache's key. Comparing whole days would take as long as pricing them."""

    def __init__(self, day: Day) -> None:
        self.day = day

    def __hash__(self) -> int:
        return id(self.day)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.day is self.day


@lru_cache(maxsize=8)
def _planned_minutes(key: _Same) -> dict[str, float]:
    day = key.day
    minutes: dict[str, float] = {}
    if day.project.plan and day.drivers:
        for route in Evaluator(day.project.problem).routes(day.project.plan.routes):
            if route.is_used and (driver_id := day.drivers.get(route.driver)):
                minutes[driver_id] = minutes.get(driver_id, 0.0) + route.duration
    return minutes
