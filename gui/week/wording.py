"""Days, records and open orders in the dispatcher's words."""

from __future__ import annotations

import datetime
from collections.abc import Iterable, Iterator

from gui.widgets.listing import Row
from tdvrp.display.dates import long_date, short_date
from tdvrp.display.names import listed
from tdvrp.display.units import fixed, plural
from tdvrp.exports.remarks import describe_goods, on_board
from tdvrp.exports.week_report import why_open
from tdvrp.planning.open_orders import OpenOrder, open_orders
from tdvrp.planning.pairing import without_drivers
from tdvrp.register import Day, Order, Register, Workspace
from tdvrp.register.goods import total
from tdvrp.register.ties import van_label

ORDER_TITLES = ("Supplier", "Goods", "Why", "Waiting since", "Next")
_USUAL_WAIT = 3  # days, as over a weekend


def order_rows(workspace: Workspace, orders: Iterable[Order], today: datetime.date) -> Iterator[Row]:
    """Under `ORDER_TITLES`."""
    orders = list(orders)
    for order, shown in zip(orders, open_orders(workspace, orders), strict=True):
        days = (today - shown.since).days if shown.since else 0
        age = short_date(shown.since) + f" ({plural(days, 'day')})" * (days > 0) if shown.since else ""
        verb = "Unload" if order.is_loaded else "Call"
        step = f"{verb} on {short_date(shown.due)}" if shown.due else "No day suits: choose one"
        texts = shown.name, describe_goods(order.goods), _why(order, shown), age, step
        yield "warning" if days > _USUAL_WAIT else None, texts


def _why(order: Order, shown: OpenOrder) -> str:
    if order.on_van and not shown.on_van:
        return "At the depot"
    if order.on_van and not order.is_loaded:
        return f"Its delivery is still on {shown.on_van}"
    if order.by_date and order.by_date != order.from_date and not order.setback:
        return f"Ordered, due by {short_date(order.by_date)}"
    return why_open(shown)


def describe_record(day: Day) -> str:
    """Of a closed day."""
    outcomes = day.record.outcomes if day.record else ()
    parts = []
    for status, words in (("collected", "Collected"), ("open", "Still open"), ("cancelled", "Cancelled")):
        if orders := [outcome.order for outcome in outcomes if outcome.status == status]:
            sites = plural(len({order.site for order in orders}), "supplier")
            goods = describe_goods(total([order.goods for order in orders]), is_done=status == "collected")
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
    if idle := without_drivers(register, day):
        away.append(f"Without a driver: {listed(idle)}.")
    return [" ".join([first, *away]), *_unloadings(register, day)]


def _unloadings(register: Register, day: Day) -> Iterator[str]:
    for van in dict.fromkeys(order.on_van for order in day.to_unload):
        if label := van_label(register, van):
            goods = on_board(order for order in day.to_unload if order.on_van == van)
            yield f"{label} still has {describe_goods(goods)} on board. The plan leaves time to unload that first."
