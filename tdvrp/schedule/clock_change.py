"""The warning for a night on which the clocks change. Plans count every hour as 60 minutes, so they run on."""

from __future__ import annotations

import datetime
import math
from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

from tdvrp.display.message import Message
from tdvrp.display.units import Units
from tdvrp.model import Problem, Window
from tdvrp.schedule.results import RouteSchedule, Violation


class ClockChange(NamedTuple):
    """At `time` by the old clock, the clocks go forward by `minutes`, or back if that is negative."""

    time: float
    minutes: float


def clock_change(date: datetime.date, span: Window, zone: datetime.tzinfo | None = None) -> ClockChange | None:
    """The change within this span of minutes after the date's midnight. With no zone, in the computer's own."""
    first = math.floor(span.opens)
    minutes = range(math.ceil(span.closes) - first + 1)
    try:
        start = (datetime.datetime.combine(date, datetime.time(), zone) + datetime.timedelta(minutes=first)).timestamp()

        def offset(minute: int) -> datetime.timedelta:
            moment = datetime.datetime.fromtimestamp(start + 60 * minute, datetime.UTC)
            return moment.astimezone(zone).utcoffset() or datetime.timedelta()

        if not (jump := offset(minutes[-1]) - offset(0)):
            return None
        passed = bisect_left(minutes, True, key=lambda minute: offset(minute) != offset(0))
    except (OSError, OverflowError, ValueError):
        return None  # The system knows no local time for such a date; Windows has none before 1970.
    return ClockChange(first + passed, jump.total_seconds() / 60)


def clock_warnings(problem: Problem, route: RouteSchedule) -> Iterator[Violation]:
    if not (problem.date and problem.real_units and route.duration > 0):
        return
    if change := clock_change(problem.date, Window(route.depart, route.back)):
        code, minutes = "warning:clocks_forward" if change.minutes > 0 else "warning:clocks_back", abs(change.minutes)
        message = Message(code, Units.of(problem), change=minutes, time=change.time, van=route.label)
        yield Violation(rule="clock change", amount=minutes, message=message)
