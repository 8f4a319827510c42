"""On which day each open order is due. Of the days that can still be planned, it is due on exactly one."""

from __future__ import annotations

import datetime
from collections.abc import Iterable, Iterator
from itertools import islice, takewhile

from tdvrp.register import Order, Workspace

# Working days to look through before an order is said to have no day.
_HORIZON = 400


class DueDates:
    """`also` counts as a day to be planned, even if it lies before the workspace's start."""

    def __init__(self, workspace: Workspace, also: datetime.date | None = None) -> None:
        self._workspace, self._register = workspace, workspace.register
        passed = {*workspace.dates("planned"), *filter(None, [also])}
        self._early = sorted(date for date in passed if date < workspace.start)
        self._held, self._unloaded = {}, {}
        for date in workspace.dates("under way"):
            day = workspace.days[date].whole
            self._held.update({order.id: date for order in day.orders})
            self._unloaded.update({order.id: date for order in day.to_unload})

    def is_under_way(self, order: Order) -> bool:
        """Whether a day that has begun has it."""
        return order.id in self._held

    def unloading(self, order: Order) -> datetime.date | None:
        """When the van that the goods lie on is back to unload them."""
        if order.id in self._unloaded:
            return self._unloaded[order.id]
        van = self._register.vehicle_of(order.on_van)
        return _first(date for date in self._dates(order.from_date) if van is None or van.works_on(date))

    def call(self, order: Order) -> datetime.date | None:
        """When a van should call for it: None if it is loaded already, or no day suits."""
        if order.is_loaded:
            return None
        if order.id in self._held:
            return self._held[order.id]
        first = self.unloading(order) if order.on_van else order.from_date
        if order.on_van and first is None:
            return None
        site, last = self._register.site(order.site), order.by_date
        span = list(takewhile(lambda date: last and date <= last, self._dates(first)))
        # Within its dates it joins a call that is made anyway, and a date that it names outweighs the usual weekdays.
        span = [date for date in span if date not in site.away]
        usual = [date for date in span if site.is_open(date)]
        standing = () if site.details.skipped or order.since else self._register.standing_at(site.id)
        joined = [date for date in usual if any(other.comes_on(date.weekday()) for other in standing)]
        return _first(joined or usual or span or filter(site.is_open, self._dates(first)))

    def _dates(self, first: datetime.date | None) -> Iterator[datetime.date]:
        """The working days from `first` on that have not begun."""
        workspace, calendar = self._workspace, self._register.calendar
        first = first or datetime.date.min
        early = [date for date in self._early if date >= first and calendar.works_on(date)]
        for dates in (early, islice(calendar.working_dates(max(first, workspace.start)), _HORIZON)):
            yield from (date for date in dates if workspace.state(date) in ("open", "planned"))


def _first(dates: Iterable[datetime.date]) -> datetime.date | None:
    return next(iter(dates), None)
