"""The goods that are still to be collected or delivered, and when each is next due."""

from __future__ import annotations

import datetime
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from tdvrp.planning.closing import close_day
from tdvrp.planning.due import DueDates
from tdvrp.register import Day, Goods, Order, Workspace
from tdvrp.register.orders import Setback
from tdvrp.register.ties import van_label


@dataclass(frozen=True, kw_only=True)
class OpenOrder:
    """An order as people see it. `due` is the day of its call, or of its unloading; None if no day suits."""

    site: str
    name: str
    goods: Goods
    since: datetime.date | None
    setback: Setback
    reason: str
    on_van: str  # the van's name
    due: datetime.date | None

    @property
    def load(self) -> tuple[float, ...]:
        return self.goods.load

    @property
    def counts(self) -> Mapping[str, float]:
        return self.goods.counts

    @property
    def deliver(self) -> tuple[float, ...]:
        return self.goods.deliver

    @property
    def deliver_counts(self) -> Mapping[str, float]:
        return self.goods.deliver_counts


def open_orders(workspace: Workspace, orders: Iterable[Order] | None = None) -> list[OpenOrder]:
    """These of the register's orders, or all of them."""
    register, due, today = workspace.register, DueDates(workspace), workspace.present_date
    return [
        OpenOrder(
            site=order.site,
            name=register.site(order.site).label,
            goods=order.goods,
            since=order.since or order.waiting_since(today),
            setback=order.setback,
            reason=order.reason,
            on_van=van_label(register, order.on_van) if order.on_van else "",
            due=due.unloading(order) if order.is_loaded else due.call(order),
        )
        for order in (register.orders if orders is None else orders)
    ]


def left_by(day: Day) -> list[Order]:
    """The orders that a closed day left open."""
    return [outcome.order for outcome in day.record.outcomes if outcome.status == "open"] if day.record else []


def open_after(workspace: Workspace, days: Iterable[Day]) -> list[OpenOrder]:
    """What each of these days leaves open if it is driven to plan, and the orders that none of them has."""
    left, settled = [], set[str]()
    for day in days:
        if day.project.plan and not day.record:
            closed = close_day(workspace, day.date)
            left += open_orders(closed, left_by(closed.days[day.date].whole))
            settled.update(order.id for order in day.orders)
    return left + open_orders(workspace, (order for order in workspace.register.orders if order.id not in settled))
