"""Vehicles and drivers: two things, which a day pairs."""

from __future__ import annotations

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field

from tdvrp.model import VehicleType
from tdvrp.model.basics import as_time, require, require_amount, set_frozen
from tdvrp.model.fields import REQUIRED, declare
from tdvrp.register.calendar import as_weekdays

_NUMBER = "#"
_HOURS_IN_A_WEEK = 7 * 24


def van_id(vehicle_id: str, number: int) -> str:
    """The id of one van of a row of the fleet. It stays the van's when the row is listed one by one."""
    return vehicle_id if _NUMBER in vehicle_id and number == 1 else f"{row_of(vehicle_id)}{_NUMBER}{number}"


def row_of(van: str) -> str:
    """The id of the row that a van belongs to, or came from."""
    return van.partition(_NUMBER)[0]


def number_of(van: str) -> int:
    return int(van.partition(_NUMBER)[2] or 1)


@dataclass(frozen=True, kw_only=True)
class Vehicle:
    """A row of the fleet: one van, or several alike. `type` names no driver. No `days` is every working day."""

    id: str
    type: VehicleType
    days: frozenset[int] = declare(
        frozenset(), "weekdays", "Weekdays", "The days on which it works, like Mon-Wed, Fri.", blank="every day"
    )
    away: frozenset[datetime.date] = frozenset()

    def __post_init__(self) -> None:
        set_frozen(self, days=as_weekdays(self.days, self.type.name), away=frozenset(self.away))

    def works_on(self, date: datetime.date) -> bool:
        return self.type.available and date not in self.away and (not self.days or date.weekday() in self.days)


@dataclass(frozen=True, kw_only=True)
class Driver:
    """A person. No `days` is every working day, and no shift is the van's.

    `vehicle` is the `van_id` of the usual van, and `vans_on` has the one that the dispatcher chose for a date.
    """

    id: str
    name: str = declare(
        REQUIRED, "text", "Name", "One row for each driver. The sheet may stay empty.", is_usual=True, travels=True
    )
    phone: str = declare("", "text", "Phone", "The driver's phone number.", is_usual=True, travels=True)
    email: str = declare("", "text", "Email", "The driver's email address.", travels=True)
    language: str = declare("", "text", "Language", "The language that the driver reads.", travels=True)
    days: frozenset[int] = declare(
        frozenset(), "weekdays", "Weekdays", "The days on which they work, like Mon-Wed, Fri.",
        blank="every day", is_usual=True,
    )  # fmt: skip
    away: frozenset[datetime.date] = declare(
        frozenset(), "dates", "Away", "The dates of days off, with commas between them.", noun="days off", is_usual=True
    )
    shift_start: float | None = declare(
        None, "time", "Shift starts", "The earliest time to leave, like 07:00.",
        noun="start of the shift", blank="the van's",
    )  # fmt: skip
    shift_end: float | None = declare(
        None, "time", "Shift ends", "The latest time to be back, like 15:30.",
        noun="end of the shift", blank="the van's",
    )  # fmt: skip
    week_hours: float | None = declare(
        None, "number", "Hours a week", "The most hours of work in a week, like 40.", blank="no limit"
    )
    vehicle: str = declare(
        "", "van", "Usual van", 'The van that they usually drive, like "Van 2".', blank="any", is_usual=True
    )
    vans_on: Mapping[datetime.date, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        require(self.name.strip(), "A driver has no name.", "Give one.")
        if self.week_hours is not None:
            require_amount(self.week_hours, f"The weekly hours of {self.name}", positive=True)
            cause = f"{self.name} has {self.week_hours:g} hours in a week."
            require(self.week_hours <= _HOURS_IN_A_WEEK, cause, "Give hours, such as 40.")
        set_frozen(
            self,
            name=" ".join(self.name.split()),
            days=as_weekdays(self.days, self.name),
            away=frozenset(self.away),
            shift_start=as_time(self.shift_start, f"The start of {self.name}'s shift"),
            shift_end=as_time(self.shift_end, f"The end of {self.name}'s shift"),
        )

    def works_on(self, date: datetime.date) -> bool:
        return date not in self.away and (not self.days or date.weekday() in self.days)
