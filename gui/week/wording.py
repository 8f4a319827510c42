"""Days, records and open orders in the dispatcher's words."""

from __future__ import annotations

import datetime
from collections.abc import Iterable, Iterator

from gui.tomorrow.listing import Row
from tdvrp.display.dates import long_date, short_date
from tdvrp.display.names import listed
from tdvrp.display.units import Units, fixed, plural
from tdvrp.model.loads import MEASURED_UNITS, as_vector
from tdvrp.planning.due import DueDates
from tdvrp.register import Day, Goods, Order, Register, Workspace
from tdvrp.register.goods import total
from tdvrp.register.ties import van_label

ORDER_TITLES = ("Supplier", "Goods", "Why", "Waiting since", "Next")
_USUAL_WAIT = 3  # days, as over a weekend
_SETBACKS = {
    "": "Ordered",
    "failed": "The stop failed",
    "unserved": "No van called",
    "stranded": "The van broke down",
    "short": "Left behind",
    "postponed": "Moved",
}


def goods_text(goods: Goods, *, is_done: bool = False) -> str:
    units = Units(names=(*MEASURED_UNITS, *sorted({*goods.counts, *goods.deliver_counts})))
    collect = ", ".join(units.load_parts(as_vector(goods.load, goods.counts, units.names, 0.0)))
    deliver = ", ".join(units.load_parts(as_vector(goods.deliver, goods.deliver_counts, units.names, 0.0)))
    return "; ".join(
        filter(None, [collect, deliver and f"{deliver} {'delivered' if is_done else 'to deliver'}"])
    ) or units.weight(0)


def order_rows(workspace: Workspace, orders: Iterable[Order], today: datetime.date) -> Iterator[Row]:
    """Under `ORDER_TITLES`."""
    register, due = workspace.register, DueDates(workspace)
    for order in orders:
        since = order.since or order.waiting_since(today)
        age = f"{short_date(since)} ({plural((today - since).days, 'day')})" if since and since < today else ""
        why = ": ".join(filter(None, [_why(register, order), order.reason]))
        texts = (
            register.site(order.site).label,
            goods_text(order.goods),
            why,
            age or (short_date(since) if since else ""),
        )
        yield "warning" if since and (today - since).days > _USUAL_WAIT else None, (*texts, _next_step(due, order))


def _why(register: Register, order: Order) -> str:
    if order.on_van:
        van = van_label(register, order.on_van)
        return f"Still on {van}" if van else "At the depot"
    if order.by_date and order.by_date != order.from_date and not order.setback:
        return f"Ordered, due by {short_date(order.by_date)}"
    return _SETBACKS[order.setback]


def _next_step(due: DueDates, order: Order) -> str:
    verb, date = ("Unload", due.unloading(order)) if order.is_loaded else ("Call", due.call(order))
    return f"{verb} on {short_date(date)}" if date else "No day suits: choose one"


def describe_record(day: Day) -> str:
    """Of a closed day."""
    outcomes = day.record.outcomes if day.record else ()
    parts = []
    for status, words in (("collected", "Collected"), ("open", "Still open"), ("cancelled", "Cancelled")):
        if orders := [outcome.order for outcome in outcomes if outcome.status == status]:
            sites = plural(len({order.site for order in orders}), "supplier")
            goods = goods_text(total([order.goods for order in orders]), is_done=status == "collected")
            parts.append(f"{words}: {goods}, at {sites}.")
    return " ".join(parts) or "Nothing was due."


def describe_day(workspace: Workspace, day: Day) -> list[str]:
    """What a dispatcher should know on coming to a day."""
    register, problem, date = workspace.register, day.project.problem, day.date
    if day.record:
        return [f"{long_date(date)} is closed, and is shown as it was driven. {describe_record(day)}"]
    if day.has_begun:
        return []
    if not register.calendar.works_on(date):
        kind = "a holiday" if date in register.calendar.holidays else "not a working day"
        return [f"{long_date(date)} is {kind}. To work on it, change Week > Drivers and calendar."]
    waiting = sum(any(order.waiting_since(date) for order in call.orders) for call in day.calls.values())
    first = f"{long_date(date)}: {plural(sum(map(problem.is_active, problem.suppliers)), 'stop')} to make."
    if waiting:
        first += f" Goods that were left come first, at {fixed(waiting)} of them."
    off = [driver.name for driver in register.drivers if date in driver.away]
    garage = [vehicle.type.name for vehicle in register.vehicles if date in vehicle.away]
    away = [f"Off: {listed(off)}."] * bool(off) + [f"In the garage: {listed(garage)}."] * bool(garage)
    return [" ".join([first, *away]), *_unloadings(register, day)]


def _unloadings(register: Register, day: Day) -> Iterator[str]:
    for van in dict.fromkeys(order.on_van for order in day.to_unload):
        if label := van_label(register, van):
            goods = total([order.goods for order in day.to_unload if order.on_van == van])
            yield f"{label} still has {goods_text(goods)} on board. The plan leaves time to unload that first."
