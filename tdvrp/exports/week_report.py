"""Several days with their figures, and the goods that they leave open."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

from tdvrp.exports.remarks import Remarks, remarks_of
from tdvrp.model import Plan, Problem
from tdvrp.planning.open_orders import OpenOrder, open_after
from tdvrp.planning.week import Week
from tdvrp.register import Day
from tdvrp.schedule import Schedule, evaluate

_SETBACKS = {
    "": "Ordered",
    "failed": "The stop failed",
    "unserved": "On no route",
    "stranded": "The van broke down",
    "short": "Left behind",
    "postponed": "Moved",
}


@dataclass(frozen=True)
class DayReport:
    day: Day

    @cached_property
    def remarks(self) -> Remarks:
        return remarks_of(self.day)

    @cached_property
    def problem(self) -> Problem:
        return self.remarks.noted_in(self.day.project.problem)

    @cached_property
    def schedule(self) -> Schedule:
        return evaluate(self.problem, self.day.project.plan or Plan())

    @property
    def stops(self) -> int:
        return sum(len(route.stops) for route in self.schedule.routes)

    @property
    def status(self) -> str:
        if self.day.state == "planned" and self.day.project.plan_is_stale:
            return "out of date"
        return "not planned" if self.day.state == "open" else self.day.state


@dataclass(frozen=True)
class WeekReport:
    week: Week

    @cached_property
    def days(self) -> list[DayReport]:
        return [DayReport(day) for day in self.week.days]

    @cached_property
    def open_orders(self) -> list[OpenOrder]:
        return open_after(self.week.workspace, self.week.days)

    @property
    def problem(self) -> Problem:
        """What all days share, under the name of the span."""
        base, first, last = self.week.workspace.register.base.problem, self.week.days[0], self.week.days[-1]
        return replace(base, name=f"{base.name} {first.date.isoformat()} to {last.date.isoformat()}".strip())

    def total(self, figure: str) -> float:
        """The sum of a figure of the days' schedules."""
        return float(sum(getattr(day.schedule, figure) for day in self.days))


def why_open(order: OpenOrder) -> str:
    why = f"Still on {order.on_van}" if order.on_van else _SETBACKS[order.setback]
    return f"{why}: {order.reason}" if order.reason else why
