"""The days on which the firm works."""

from __future__ import annotations

import datetime
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from tdvrp.errors import bad_input
from tdvrp.model.basics import WEEK, require, set_frozen

MONDAY_TO_FRIDAY = frozenset(range(5))
ONE_DAY = datetime.timedelta(days=1)
# Keeps every step to another date far from the ends of Python's calendar.
_YEARS = range(1970, 3000)
_LONGEST_SPAN = 3 * 366


def as_weekdays(days: Iterable[int], owner: str) -> frozenset[int]:
    days = frozenset(days)
    require(days <= WEEK, f"{owner} has an unknown weekday.", "Give 0 for Monday to 6 for Sunday.")
    return days


def require_date(date: datetime.date | None) -> None:
    if not isinstance(date, datetime.date) or isinstance(date, datetime.datetime):
        raise bad_input(f"{date!r} is no date.", "Give a datetime.date.")
    require(date.year in _YEARS, f"The year of {date.isoformat()} cannot be meant.", "Correct the date.")


def dates_between(first: datetime.date, last: datetime.date) -> list[datetime.date]:
    """Both ends included."""
    count = (last - first).days + 1
    require(count <= _LONGEST_SPAN, f"{first.isoformat()} to {last.isoformat()} is over three years.", "Check them.")
    return [first + offset * ONE_DAY for offset in range(count)]


def monday_of(date: datetime.date) -> datetime.date:
    return date - date.weekday() * ONE_DAY


@dataclass(frozen=True, kw_only=True)
class Calendar:
    """Working weekdays, from 0 for Monday, and the holidays among them. Sites, vans and drivers have their own too."""

    working_days: frozenset[int] = MONDAY_TO_FRIDAY
    holidays: frozenset[datetime.date] = frozenset()

    def __post_init__(self) -> None:
        set_frozen(self, working_days=as_weekdays(self.working_days, "The calendar"), holidays=frozenset(self.holidays))
        require(self.working_days, "The calendar has no working day.", "Tick at least one weekday.")

    def works_on(self, date: datetime.date) -> bool:
        return date.weekday() in self.working_days and date not in self.holidays

    def working_dates(self, first: datetime.date) -> Iterator[datetime.date]:
        """From `first` on, without end."""
        while True:
            if self.works_on(first):
                yield first
            first += ONE_DAY
