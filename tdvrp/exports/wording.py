"""What the printed pack and the exports say in the same words."""

from __future__ import annotations

import re

from tdvrp.display.region import WEEKDAYS, region
from tdvrp.display.units import Units, plural
from tdvrp.model import Problem
from tdvrp.schedule import RouteSchedule, Schedule, Stop

OUT_OF_DATE = "The day was edited after it was planned. The figures follow the edits, but the routes may not suit them."

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029]+")
# Left open in a name, these would reverse the figures that follow it.
_DIRECTION_OVERRIDES = re.compile("[\u202a-\u202e\u2066-\u2069]")
_NO_CHARACTERS = re.compile("[\ud800-\udfff\ufffe\uffff]")


def clean(text: str) -> str:
    """One line that XML, UTF-8 and a font can all carry."""
    return _NO_CHARACTERS.sub("\ufffd", _DIRECTION_OVERRIDES.sub("", _CONTROLS.sub(" ", text))).strip()


def joined(*parts: str) -> str:
    return " · ".join(filter(None, parts))


def long_date(problem: Problem) -> str:
    date = problem.date
    return f"{WEEKDAYS[date.weekday()]} {region().date(date)}" if date else ""


def meaning_of_hours(problem: Problem) -> str:
    return f"Loading must {'start and finish' if problem.finish_by_closing else 'start'} within the opening hours."


def broken_at(route: RouteSchedule, stop: Stop) -> list[str]:
    return [violation.message for violation in route.violations if violation.supplier_id == stop.id]


def broken_by_vehicle(route: RouteSchedule) -> list[str]:
    return [violation.message for violation in route.violations if violation.supplier_id is None]


def break_at(route: RouteSchedule, index: int, units: Units) -> str:
    """Empty unless the driver's break is at this stop."""
    rest = route.rest
    if rest is None or rest.stop_index != index:
        return ""
    return f"{units.time(rest.start)}–{units.time(rest.end)}, {'before' if rest.before_loading else 'after'} loading"


def verdict(schedule: Schedule) -> str:
    """Whether the plan can go out as it is."""
    faults = [
        f"{plural(len(schedule.unassigned), 'supplier')} unassigned" if schedule.unassigned else "",
        f"{plural(len(schedule.violations), 'rule')} broken" if schedule.violations else "",
    ]
    if any(faults):
        return " and ".join(filter(None, faults)) + "."
    return "Every supplier is served, and no rule is broken." if schedule.vehicles else "There is nothing to collect."
