"""All that a firm keeps: its register, and its days."""

from __future__ import annotations

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from tdvrp.register.calendar import require_date
from tdvrp.register.days import Day, DayState, StoredDay
from tdvrp.register.register import Register


@dataclass(frozen=True, kw_only=True, repr=False)
class Workspace:
    """A register, and the days that have been planned or closed.

    Working days before `start` that were never planned are passed over: their orders wait for a later day.
    """

    register: Register
    start: datetime.date
    days: Mapping[datetime.date, Day | StoredDay] = field(default_factory=dict)

    def __post_init__(self) -> None:
        require_date(self.start)

    def __repr__(self) -> str:
        return f"<Workspace of {len(self.register.sites)} sites and {len(self.days)} days>"

    def state(self, date: datetime.date) -> DayState:
        return self.days[date].state if date in self.days else "open"

    def dates(self, *states: DayState) -> list[datetime.date]:
        """Those of the kept days that are in one of these states, in order."""
        return sorted(date for date, day in self.days.items() if day.state in states)

    @property
    def present_date(self) -> datetime.date:
        """The first day that is still to be driven or closed."""
        upcoming = (date for date in self.register.calendar.working_dates(self.start) if self.state(date) != "closed")
        planned = filter(self.register.calendar.works_on, self.dates("planned"))
        return min([next(upcoming), *planned, *self.dates("under way")])

    def with_day(self, day: Day) -> Workspace:
        return replace(self, days={**self.days, day.date: day})

    def with_register(self, register: Register) -> Workspace:
        return replace(self, register=register)
