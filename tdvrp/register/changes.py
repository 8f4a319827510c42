"""What a dispatcher can change in the register. Each function gives a new one."""

from __future__ import annotations

import datetime
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import Protocol, TypeVar

from tdvrp.errors import bad_input
from tdvrp.model.basics import WEEK, require
from tdvrp.register.crew import Driver, Vehicle, number_of, row_of, van_id
from tdvrp.register.goods import Goods, total
from tdvrp.register.orders import Order, StandingOrder, terms_without
from tdvrp.register.register import Register
from tdvrp.register.sites import Site

_MOST_LISTED = 500
_EXTRA = "Extra "
_NO_VAN = "-"


class _Identified(Protocol):
    @property
    def id(self) -> str: ...


_Item = TypeVar("_Item", bound=_Identified)


def updated(items: Iterable[_Item], changed: Iterable[_Item]) -> tuple[_Item, ...]:
    """The items, each changed one in the place of the one that has its id, or else at the end."""
    return tuple(({item.id: item for item in items} | {item.id: item for item in changed}).values())


# Vans and drivers


def with_vans_listed(register: Register, vehicle_id: str, at_least: int = 0) -> Register:
    """Turns a row of three "Van" into "Van 1", "Van 2" and "Van 3", so that each can have a driver or a day off.

    A row of as many as needed lists `at_least` that many, and stays for the rest unless only listed drivers drive.
    """
    row = next((vehicle for vehicle in register.vehicles if vehicle.id == vehicle_id), None)
    if row is None or row.type.count in (0, 1) or (row.type.count is None and not at_least):
        return register
    if not register.only_listed_drivers:
        # Suppliers would lose a usual van that was left among the rest.
        usual = (site.details.usual_vehicle for site in register.sites)
        at_least = max([at_least, *(number_of(van) for van in usual if row_of(van) == row.id)])
    size, stem = row.type.count or at_least, row.type.name.removeprefix(_EXTRA)
    cause = f"{row.type.name} stands for over {_MOST_LISTED} vans, which cannot each have a driver."
    require(size <= _MOST_LISTED, cause, "Give the fleet's real size.")
    taken = {vehicle.type.name for vehicle in register.vehicles}
    names = (name for number in count(1) if (name := f"{stem} {number}") not in taken)
    vans = [
        replace(row, id=van_id(row.id, number), type=replace(row.type, name=next(names), count=1))
        for number in range(1, size + 1)
    ]
    if row.type.count is None and not register.only_listed_drivers:
        register, others_id = register.new_id("v")
        name = row.type.name if _EXTRA + stem in taken else _EXTRA + stem
        vans.append(replace(row, id=others_id, type=replace(row.type, name=name)))
    return replace(
        register, vehicles=tuple(new for old in register.vehicles for new in (vans if old is row else [old]))
    )


def with_van_listed(register: Register, van: str) -> Register:
    """The register in which this van has a row of its own."""
    vehicle = register.vehicle_of(van)
    return with_vans_listed(register, vehicle.id, number_of(van)) if vehicle else register


def with_drivers(register: Register, drivers: Iterable[Driver]) -> Register:
    """These drivers in place of the present ones. Vans are listed one by one as far as they need a driver."""
    register = replace(register, drivers=tuple(drivers))
    vans = [van for driver in register.drivers for van in (driver.vehicle, *driver.vans_on.values()) if van]
    has_spare_drivers = not all(driver.vehicle for driver in register.drivers)
    for row in register.vehicles:
        numbers = [number_of(van) for van in vans if row_of(van) == row.id]
        if register.only_listed_drivers:
            numbers.append(len(register.drivers))
        if numbers or has_spare_drivers:
            register = with_vans_listed(register, row.id, max(numbers, default=0))
    return register


def with_new_driver(register: Register, name: str) -> tuple[Register, Driver]:
    register, driver_id = register.new_id("d")
    driver = Driver(id=driver_id, name=name)
    return replace(register, drivers=(*register.drivers, driver)), driver


def with_driver_on(register: Register, date: datetime.date, van: str, name: str) -> Register:
    """The driver of that name, who may be new, takes this van on one date. No name ends such a choice.

    A van that had no usual driver becomes the usual one of a driver who had no van.
    """
    driver = register.driver_called(name)
    if driver is None and name.strip():
        register, driver = with_new_driver(register, name)
    drivers = [
        replace(other, vans_on=_without(other.vans_on, date)) if other.vans_on.get(date) == van else other
        for other in register.drivers
    ]
    if driver:
        cause = f"{driver.name} does not work on that day."
        require(driver.works_on(date), cause, "Change their days or absences under Drivers and calendar first.")
        usual = driver.vehicle or ("" if any(other.vehicle == van for other in drivers) else van)
        drivers = [*updated(drivers, [replace(driver, vehicle=usual, vans_on={**driver.vans_on, date: van})])]
    return with_drivers(register, drivers)


def with_driver_away(register: Register, driver_id: str, dates: Iterable[datetime.date]) -> Register:
    driver = register.driver(driver_id)
    if driver is None:
        raise bad_input("That driver is no longer on the list.")
    return replace(register, drivers=updated(register.drivers, [replace(driver, away=driver.away.union(dates))]))


def with_van_away(register: Register, van: str, dates: Iterable[datetime.date]) -> Register:
    register = with_van_listed(register, van)
    vehicle = register.vehicle_of(van)
    if vehicle is None:
        raise bad_input("That van is no longer in the fleet.")
    return with_vehicle(register, replace(vehicle, away=vehicle.away.union(dates)))


def with_vehicle(register: Register, vehicle: Vehicle) -> Register:
    return replace(register, vehicles=updated(register.vehicles, [vehicle]))


# Sites and orders


def with_site(register: Register, site: Site, standing_orders: Sequence[StandingOrder] | None = None) -> Register:
    """A new or changed site, and if given all its standing orders. Those without an id get one."""
    if standing_orders is None:
        return replace(register, sites=updated(register.sites, [site]))
    return _with_sites(register, [site], standing_orders)


def _with_sites(register: Register, sites: Sequence[Site], standing_orders: Iterable[StandingOrder]) -> Register:
    ids, numbers = {site.id for site in sites}, count(register.last_number + 1)
    own = [order if order.id else replace(order, id=f"s{next(numbers)}") for order in standing_orders]
    return replace(
        register,
        sites=updated(register.sites, sites),
        standing_orders=(*(order for order in register.standing_orders if order.site not in ids), *own),
        last_number=next(numbers) - 1,
    )


def without_sites(register: Register, site_ids: Collection[str]) -> Register:
    """Their open orders count as cancelled."""
    register = with_cancelled(register, {order.id for order in register.orders if order.site in site_ids})
    return replace(
        register,
        sites=tuple(site for site in register.sites if site.id not in site_ids),
        standing_orders=tuple(order for order in register.standing_orders if order.site not in site_ids),
    )


def with_new_order(
    register: Register, site_id: str, goods: Goods, from_date: datetime.date, by_date: datetime.date | None = None
) -> Register:
    """With no `by_date`, it is for `from_date`."""
    register, order_id = register.new_id("o")
    order = Order(id=order_id, site=site_id, goods=goods, from_date=from_date, by_date=by_date or from_date)
    return replace(register, orders=(*register.orders, order))


def with_cancelled(register: Register, order_ids: Collection[str]) -> Register:
    return replace(
        register,
        orders=tuple(order for order in register.orders if order.id not in order_ids),
        cancelled=(*register.cancelled, *(order for order in register.orders if order.id in order_ids)),
    )


def with_postponed(register: Register, order_ids: Collection[str], date: datetime.date) -> Register:
    """The orders move to this date, earlier or later, and keep their age."""
    moved = (
        replace(order, from_date=date, by_date=date, setback=order.setback or "postponed")
        for order in register.orders
        if order.id in order_ids
    )
    return replace(register, orders=updated(register.orders, moved))


def with_unloaded(register: Register, order_ids: Collection[str]) -> Register:
    """Goods that were taken off a broken van need not wait for it. The next closing records their arrival."""
    moved = (replace(order, on_van=_NO_VAN) for order in register.orders if order.id in order_ids and order.on_van)
    return replace(register, orders=updated(register.orders, moved))


# Changes for one date, and making them the rule


def sites_changed_on(register: Register, date: datetime.date) -> list[Site]:
    """Those whose hours or goods differ on this date alone, or that are skipped on it."""
    loaded = {order.site for order in register.standing_orders if date in order.on_dates}
    return [site for site in register.sites if site.id in loaded or date in site.special_hours or date in site.away]


def with_changes_kept(
    register: Register, date: datetime.date, site_ids: Collection[str], weekdays: frozenset[int] = WEEK
) -> Register:
    """Makes this date's hours and goods the usual ones on these weekdays. A skipped site stays skipped on them."""
    sites, standing = [], list[StandingOrder]()
    for site in sites_changed_on(register, date):
        if site.id not in site_ids:
            continue
        orders = register.standing_at(site.id)
        if date in site.special_hours:
            days = weekdays.intersection({*site.hours, date.weekday()})
            hours = {**site.hours, **dict.fromkeys(days, site.special_hours[date])}
            site = replace(site, hours=hours, special_hours=_without(site.special_hours, date))
            orders = tuple(replace(order, terms=terms_without(order.terms, ["windows"])) for order in orders)
        if date in site.away and weekdays == WEEK:
            site = replace(site, details=replace(site.details, skipped=True), away=site.away - {date})
        elif date in site.away:
            orders = _off(orders, weekdays)
        elif any(date in order.on_dates for order in orders):
            orders = _with_goods_kept(orders, date, weekdays)
        sites.append(site)
        standing += orders
    return _with_sites(register, sites, standing)


def _with_goods_kept(
    orders: Sequence[StandingOrder], date: datetime.date, weekdays: frozenset[int]
) -> tuple[StandingOrder, ...]:
    """The date's orders take the place of all others on these weekdays. What was typed for other dates stands."""
    days = weekdays & frozenset().union(*(order.days or WEEK for order in orders))
    own = [order for order in orders if order.comes_on(date.weekday())]
    typed = {other for order in orders for other in order.on_dates if other != date and other.weekday() in days}
    usual = [order.order_for(date).goods for order in own]
    shares = {
        other: total([one.order_for(other).goods for one in orders if one.comes_on(other.weekday())]).shared_among(
            usual
        )
        for other in typed
    }
    kept = [
        replace(
            order,
            id="" if (order.days or WEEK) - days else order.id,
            goods=usual[index],
            days=frozenset() if days == WEEK else days,
            on_dates={other: goods[index] for other, goods in shares.items()},
        )
        for index, order in enumerate(own)
    ]
    rest = (
        replace(
            order, on_dates={other: goods for other, goods in order.on_dates.items() if other.weekday() not in days}
        )
        for order in _off(orders, days)
    )
    return (*rest, *kept)


def without_date(register: Register, date: datetime.date) -> Register:
    """The register without what held for this date alone, once the date has its record."""
    sites = (
        replace(
            site,
            special_hours=_without(site.special_hours, date),
            agreed_grace=_without(site.agreed_grace, date),
            away=site.away - {date},
        )
        for site in register.sites
        if date in site.special_hours or date in site.agreed_grace or date in site.away
    )
    orders = (replace(one, on_dates=_without(one.on_dates, date)) for one in register.standing_orders if one.on_dates)
    drivers = (replace(one, vans_on=_without(one.vans_on, date)) for one in register.drivers if one.vans_on)
    return replace(
        register,
        sites=updated(register.sites, sites),
        standing_orders=updated(register.standing_orders, orders),
        drivers=updated(register.drivers, drivers),
    )


def _off(orders: Iterable[StandingOrder], weekdays: frozenset[int]) -> tuple[StandingOrder, ...]:
    """The standing orders without these weekdays."""
    return tuple(replace(order, days=days) for order in orders if (days := (order.days or WEEK) - weekdays))


_Value = TypeVar("_Value")


def _without(by_date: Mapping[datetime.date, _Value], date: datetime.date) -> dict[datetime.date, _Value]:
    return {key: value for key, value in by_date.items() if key != date}
