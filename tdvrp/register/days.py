"""A day of the workspace: its plan, the orders behind each stop and, once it is closed, its record."""

from __future__ import annotations

import datetime
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from tdvrp.model import Project
from tdvrp.register.orders import Order

DayState = Literal["open", "planned", "under way", "closed"]


@dataclass(frozen=True, kw_only=True)
class Call:
    """The orders that one stop stands for, the oldest first."""

    site: str
    orders: tuple[Order, ...]


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """What became of an order, or of a part of one. Collected goods have reached a depot."""

    order: Order
    status: Literal["collected", "cancelled", "open"]


@dataclass(frozen=True, kw_only=True)
class Record:
    """What came of a closed day. `worked` has minutes by driver id. The times are in the day's logs."""

    outcomes: tuple[Outcome, ...] = ()
    worked: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Day:
    """A date's `Project`, with the register's ids for the names in it.

    `calls` is by supplier id, and lacks those who are not due. `vehicles` and `drivers` give the id of each name.
    `to_unload` has the goods that vans still carry in the morning.
    """

    date: datetime.date
    project: Project
    calls: Mapping[str, Call] = field(default_factory=dict)
    vehicles: Mapping[str, str] = field(default_factory=dict)
    drivers: Mapping[str, str] = field(default_factory=dict)
    to_unload: tuple[Order, ...] = ()
    record: Record | None = None

    @property
    def state(self) -> DayState:
        if self.record:
            return "closed"
        return "under way" if self.project.problem.under_way else "open" if self.project.plan is None else "planned"

    @property
    def has_begun(self) -> bool:
        """Whether it is under way or closed, and so no longer follows the register."""
        return self.state in ("under way", "closed")

    @property
    def orders(self) -> list[Order]:
        """Those that closing it settles: behind its calls, or on a van and waiting only to be unloaded."""
        called_for = [order for call in self.calls.values() for order in call.orders]
        return called_for + [order for order in self.to_unload if order.is_loaded]

    @property
    def whole(self) -> Day:
        return self

    def site_of(self, supplier_id: str) -> str:
        """Goods too large for one van make further calls, whose ids are not their site's."""
        return self.calls[supplier_id].site if supplier_id in self.calls else supplier_id


class StoredDay:
    """A day that is unpacked only when it is needed, since a workspace holds years of them."""

    def __init__(self, state: DayState, unpack: Callable[[], Day]) -> None:
        self.state = state
        self._unpack = unpack

    @cached_property
    def whole(self) -> Day:
        return self._unpack()
