"""Goods that are to be collected or delivered: again and again, or once."""

from __future__ import annotations

import datetime
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from tdvrp.model import Supplier
from tdvrp.model.basics import require, set_frozen
from tdvrp.register.calendar import as_weekdays, require_date
from tdvrp.register.goods import Goods

# Why an order has outlasted a day on which it was due. "short" is what a van left behind of a larger load.
Setback = Literal["", "failed", "unserved", "stranded", "short", "postponed"]


@dataclass(frozen=True, kw_only=True)
class OwnTerms:
    """Where an order differs from its site, such as in its loading time or notes: the `fields` of `values`."""

    fields: frozenset[str]
    values: Supplier

    def as_dict(self) -> dict[str, Any]:
        return {name: getattr(self.values, name) for name in self.fields}


def terms_without(terms: OwnTerms | None, names: Iterable[str]) -> OwnTerms | None:
    kept = terms.fields.difference(names) if terms else None
    return OwnTerms(fields=kept, values=terms.values) if terms and kept else None


@dataclass(frozen=True, kw_only=True)
class Order:
    """Goods for any working day from `from_date` to `by_date`. It stays open until it is collected or cancelled.

    Once a day has left it behind, `since` is the first such day. Goods `on_van` lie on a van that broke down: a
    delivery that was not made, or a pickup that `is_loaded` and needs only unloading.
    """

    id: str
    site: str
    goods: Goods
    from_date: datetime.date | None = None
    by_date: datetime.date | None = None
    terms: OwnTerms | None = None
    standing: str = ""  # the standing order that it came from
    since: datetime.date | None = None
    setback: Setback = ""
    reason: str = ""  # the dispatcher's words for the setback
    on_van: str = ""
    is_loaded: bool = False

    def __post_init__(self) -> None:
        for date in (self.from_date, self.by_date):
            if date is not None:
                require_date(date)
        if self.from_date and self.by_date:
            cause = f"An order of {self.site} is due by {self.by_date}, before its first day, {self.from_date}."
            require(self.from_date <= self.by_date, cause, "Swap or correct the two dates.")

    def waiting_since(self, date: datetime.date) -> datetime.date | None:
        """The day on which it should have been collected, if that is before `date`."""
        since = self.since or self.by_date
        return since if since and since < date else None


@dataclass(frozen=True, kw_only=True)
class StandingOrder:
    """Goods that come again at a site on set weekdays; none is every working day. `on_dates` has other amounts."""

    id: str
    site: str
    goods: Goods
    days: frozenset[int] = frozenset()
    terms: OwnTerms | None = None
    on_dates: Mapping[datetime.date, Goods] = field(default_factory=dict)

    def __post_init__(self) -> None:
        set_frozen(self, days=as_weekdays(self.days, f"The standing order of {self.site}"))

    def comes_on(self, weekday: int) -> bool:
        return not self.days or weekday in self.days

    def order_for(self, date: datetime.date) -> Order:
        return Order(
            id=f"{self.id}@{date.isoformat()}",
            site=self.site,
            goods=self.on_dates.get(date, self.goods),
            from_date=date,
            by_date=date,
            terms=self.terms,
            standing=self.id,
        )
