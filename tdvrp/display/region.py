"""Regional formats for figures that people read.

The format belongs to the caller's context, as `decimal`'s precision does. Only the window chooses one, for its own
thread and the jobs that it starts; every other thread writes plain figures.
"""

from __future__ import annotations

import datetime
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

KM_IN_MILE = 1.609344


@dataclass(frozen=True, kw_only=True)
class Region:
    """One region's marks, clock and unit of distance.

    `date_form` has the fields {day}, {month} and {year}; without one, months are named.
    """

    decimal_mark: str = "."
    group_mark: str = ","
    clock_mark: str = ":"
    twelve_hours: bool = False
    date_form: str = ""
    miles: bool = False

    @property
    def km_in_unit(self) -> float:
        return KM_IN_MILE if self.miles else 1.0

    @property
    def distance_unit(self) -> str:
        return "mi" if self.miles else "km"

    @property
    def distance_word(self) -> str:
        return "mile" if self.miles else "km"

    @property
    def speed_unit(self) -> str:
        return "mph" if self.miles else "km/h"

    @property
    def date_order(self) -> list[str]:
        fields = ["day", "month", "year"]
        return sorted(fields, key=self.date_form.index) if self.date_form else fields

    def date(self, date: datetime.date) -> str:
        if self.date_form:
            return self.date_form.format(day=date.day, month=date.month, year=date.year)
        return f"{date.day} {MONTHS[date.month - 1]} {date.year}"


# Not strftime's, which follow the computer's language.
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip

PLAIN = Region()
_region = ContextVar("region", default=PLAIN)


def region() -> Region:
    return _region.get()


def set_region(chosen: Region) -> None:
    """Chooses the format of the calling thread alone."""
    _region.set(chosen)


@contextmanager
def in_region(chosen: Region) -> Iterator[None]:
    """Uses a format within a block or, as a decorator, within each call of a function."""
    token = _region.set(chosen)
    try:
        yield
    finally:
        _region.reset(token)
