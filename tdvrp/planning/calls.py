"""A day's suppliers: each site's standing and open orders, joined into one call where a van can carry them."""

from __future__ import annotations

import datetime
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import count
from typing import Any

from tdvrp.model import TOLERANCE, Problem, Supplier
from tdvrp.model.basics import WEEK
from tdvrp.model.splitting import fewest_loads
from tdvrp.planning.due import DueDates
from tdvrp.register import Call, Day, Order, Register, Site, StandingOrder
from tdvrp.register.goods import total
from tdvrp.register.ties import with_names


def calls_on(
    register: Register, date: datetime.date, due: DueDates, bare: Problem
) -> tuple[tuple[Supplier, ...], dict[str, Call]]:
    """The suppliers, those of other weekdays included, and the orders behind each that is due. `bare` has the fleet."""
    is_worked = register.calendar.works_on(date)
    open_orders, next_orders = defaultdict(list), _first_orders(register.orders)
    for order in sorted(register.orders, key=lambda order: order.since or order.by_date or date):
        if is_worked and due.call(order) == date:
            open_orders[order.site].append(order)
    suppliers: list[Supplier] = []
    calls: dict[str, Call] = {}
    taken = {*(site.id for site in register.sites), *bare.depot_numbers}
    # Vans that are listed one by one are mostly alike, and trying each would be slow.
    kinds = {(row.capacity, row.max_counts, row.features, row.count_today == 0): row for row in bare.fleet}
    one_of_each = replace(bare, fleet=tuple(kinds.values()))
    for site in register.sites:
        standing = register.standing_at(site.id)
        orders = [] if site.details.fault else [*open_orders[site.id]]
        if is_worked and site.is_open(date) and not site.details.skipped:
            orders += [order.order_for(date) for order in standing if order.comes_on(date.weekday())]
        if not orders and (standing or site.details.fault or site.id in next_orders):
            suppliers.append(_not_due(register, site, date, next_orders.get(site.id)))
        is_tied = site.details.only_vehicles or any(order.terms for order in orders)
        for number, part in enumerate(_van_loads(register, site, date, orders, bare if is_tied else one_of_each), 1):
            supplier = _supplier(register, site, date, part)
            if number > 1:
                supplier = replace(supplier, id=_further_id(site.id, taken, calls))
            suppliers.append(supplier)
            calls[supplier.id] = Call(site=site.id, orders=tuple(part))
    return _waiting_first(suppliers, calls, date), calls


def _first_orders(orders: Iterable[Order]) -> dict[str, Order]:
    """By site, the earliest for which a van has still to call."""
    waiting = (order for order in orders if not order.is_loaded)
    latest_first = sorted(waiting, key=lambda order: order.from_date or datetime.date.min, reverse=True)
    return {order.site: order for order in latest_first}


def orders_on_show(register: Register, day: Day) -> defaultdict[str, list[str]]:
    """By site, the ids of the orders that its rows stand for."""
    shown = defaultdict(list)
    for order in day.orders:
        shown[order.site].append(order.id)
    for site_id, order in _first_orders(register.orders).items():
        if not (shown[site_id] or register.standing_at(site_id)):
            shown[site_id].append(order.id)
    return shown


def orders_to_join(
    open_orders: Iterable[Order], standing: Sequence[StandingOrder], date: datetime.date, due: DueDates
) -> tuple[Order, ...]:
    """Of one site's orders, those for a stop that joins a day under way. No other day may have them."""
    free = (order for order in open_orders if not (order.on_van or due.is_under_way(order)))
    orders = [
        one for one in free if (one.from_date or date) <= date and ((one.by_date or date) <= date or not standing)
    ]
    return (*orders, *(one.order_for(date) for one in standing if one.comes_on(date.weekday()) or not orders))


def _van_loads(
    register: Register, site: Site, date: datetime.date, orders: Sequence[Order], bare: Problem
) -> list[list[Order]]:
    """The orders in as few calls as the vans can carry. Goods that pile up must not outgrow every van."""
    loads: list[list[Order]] = []
    for order in orders:
        for load in loads:
            if fewest_loads(bare, _supplier(register, site, date, [*load, order])) <= 1 + TOLERANCE:
                load.append(order)
                break
        else:
            loads.append([order])
    return loads


def _further_id(site_id: str, *taken: Collection[str]) -> str:
    ids = (f"{site_id}/{number}" for number in count(2))
    return next(one for one in ids if not any(one in others for others in taken))


def _supplier(register: Register, site: Site, date: datetime.date, orders: Sequence[Order]) -> Supplier:
    days = _weekdays(register, site)
    values = _terms(site, orders) | total([order.goods for order in orders]).values
    values |= {"skipped": False, "days": days if date.weekday() in days else frozenset()}
    values["windows"] = site.special_hours.get(date, values.get("windows", site.usual_hours(date.weekday())))
    if date in site.agreed_grace:
        values |= {"grace": site.agreed_grace[date], "usual_grace": values.get("grace", site.details.grace)}
    return with_names(register, replace(site.details, **values))


def _terms(site: Site, orders: Sequence[Order]) -> dict[str, Any]:
    """The call takes the longest loading time, all needs and all notes. In the rest, the newest order counts."""
    terms = [order.terms.as_dict() if order.terms else {} for order in orders]
    values = {name: value for own in terms for name, value in own.items()}
    if values:
        services, needs, notes = (
            [own.get(name, getattr(site.details, name)) for own in terms] for name in ("service", "needs", "notes")
        )
        values |= {
            "service": max(services),
            "needs": frozenset().union(*needs),
            "notes": "; ".join(filter(None, dict.fromkeys(notes))),
        }
    return values


def _not_due(register: Register, site: Site, date: datetime.date, next_order: Order | None) -> Supplier:
    """The site with a usual order of its own, or else its next one, so that it can be seen and edited."""
    standing, days = register.standing_at(site.id), _weekdays(register, site)
    shown = [order for order in standing if order.comes_on(date.weekday())] or standing[:1]
    orders = [order.order_for(date) for order in shown] or [*filter(None, [next_order])]
    supplier = _supplier(register, site, date, orders)
    is_for_other_days = days and date.weekday() not in days and date not in site.away
    return replace(supplier, days=days, skipped=site.details.skipped or not is_for_other_days)


def _weekdays(register: Register, site: Site) -> frozenset[int]:
    """Those of its standing orders; none for all."""
    days = frozenset().union(*(order.days or WEEK for order in register.standing_at(site.id))).intersection(site.hours)
    return frozenset() if days == WEEK else days


def _waiting_first(suppliers: Sequence[Supplier], calls: dict[str, Call], date: datetime.date) -> tuple[Supplier, ...]:
    """Goods that have been left once outrank all that have not."""
    waiting = {key for key, call in calls.items() if any(order.waiting_since(date) for order in call.orders)}
    others = calls.keys() - waiting
    top = max((supplier.priority for supplier in suppliers if supplier.id in others), default=0)
    return tuple(
        replace(supplier, priority=max(supplier.priority, top + 1)) if supplier.id in waiting else supplier
        for supplier in suppliers
    )
