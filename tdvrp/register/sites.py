"""A supplier's gate, and when it is open."""

from __future__ import annotations

import datetime
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace

from tdvrp.model import Supplier, Window
from tdvrp.model.basics import as_window, require, set_frozen
from tdvrp.register.calendar import as_weekdays
from tdvrp.register.goods import GOODS_FIELDS, NO_GOODS
from tdvrp.replanning.late_calls import with_usual_grace

Hours = tuple[Window, ...]  # none is any time
# Whatever else a `Supplier` has belongs to the site, so a new field needs no change here.
_NOT_DETAILS = (*GOODS_FIELDS, "id", "windows", "days", "usual_grace")
SITE_FIELDS = tuple(one.name for one in fields(Supplier) if one.name not in _NOT_DETAILS)


def details_of(supplier: Supplier) -> Supplier:
    """The supplier without goods, hours, weekdays and any late call."""
    return replace(with_usual_grace(supplier), **NO_GOODS.values, windows=(), days=frozenset())


@dataclass(frozen=True, kw_only=True)
class Site:
    """A gate. `details` has its id, position, contact and loading time, and its ties as the register's ids.

    It is shut on a weekday that `hours` lacks, and on the dates when it is `away`. While its details say `skipped`,
    its standing orders rest.
    """

    details: Supplier
    hours: Mapping[int, tuple[Window, ...]]
    special_hours: Mapping[datetime.date, tuple[Window, ...]] = field(default_factory=dict)
    agreed_grace: Mapping[datetime.date, float] = field(default_factory=dict)  # for a late call on that date
    away: frozenset[datetime.date] = frozenset()
    added_on: datetime.date | None = None  # the day on which its row was typed, where edits still set what is usual

    def __post_init__(self) -> None:
        label = self.details.label
        require(as_weekdays(self.hours, label), f"{label} is never open.", "Give its hours for at least one weekday.")
        for name in ("hours", "special_hours"):
            checked = {
                day: tuple(sorted(as_window(window, f"The opening hours of {label}") for window in windows))
                for day, windows in sorted(getattr(self, name).items())
            }
            set_frozen(self, **{name: checked})
        set_frozen(self, away=frozenset(self.away))

    @property
    def id(self) -> str:
        return self.details.id

    @property
    def label(self) -> str:
        return self.details.label

    def is_open(self, date: datetime.date) -> bool:
        return date not in self.away and (date.weekday() in self.hours or date in self.special_hours)

    def usual_hours(self, weekday: int) -> Hours:
        """An order may name a weekday on which the site is not usually open. Its commonest hours then stand in."""
        return self.hours[weekday] if weekday in self.hours else Counter(self.hours.values()).most_common(1)[0][0]
