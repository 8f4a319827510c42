"""A first register, from one day or from a sheet that covers many."""

from __future__ import annotations

import datetime
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count

from tdvrp.errors import bad_input
from tdvrp.model import Problem, Project, Supplier, VehicleType
from tdvrp.model.basics import WEEK
from tdvrp.model.fields import fields_of
from tdvrp.register import changes
from tdvrp.register.calendar import MONDAY_TO_FRIDAY, Calendar
from tdvrp.register.crew import Driver, Vehicle, row_of, van_id
from tdvrp.register.goods import Goods
from tdvrp.register.orders import Order, OwnTerms, StandingOrder
from tdvrp.register.register import Register
from tdvrp.register.sites import SITE_FIELDS, Hours, Site, details_of
from tdvrp.register.ties import van_called, with_ids

_TRAILING_DATE = re.compile(r"\s*\d{4}-\d\d-\d\d$")
# A later row that leaves these empty means the same gate, and one that fills them cannot move it.
_OF_THE_GATE = tuple(key for key, field in fields_of(Supplier).items() if field.belongs_to == "gate")


@dataclass(frozen=True, kw_only=True)
class Entry:
    """A row of a sheet. `supplier.id` is its site's, so rows may share one.

    With a date it is an order, and otherwise a standing order on `supplier.days`. With `has_goods` off it only
    describes the site. `hours` has the site's hours by weekday, where the row gives them so.
    """

    supplier: Supplier
    from_date: datetime.date | None = None
    by_date: datetime.date | None = None
    hours: Mapping[int, Hours] = field(default_factory=dict)
    has_goods: bool = True

    @property
    def is_dated(self) -> bool:
        return bool(self.from_date or self.by_date)


@dataclass(frozen=True, kw_only=True)
class Business:
    """What a sheet says beyond one day. The drivers' ids do not count, and their `vehicle` is a name as typed."""

    entries: tuple[Entry, ...]
    drivers: tuple[Driver, ...] = ()
    holidays: frozenset[datetime.date] = frozenset()
    vehicle_days: Mapping[str, frozenset[int]] = field(default_factory=dict)  # by the name in the fleet

    @property
    def first_date(self) -> datetime.date | None:
        """Of any order."""
        return min(filter(None, (entry.from_date or entry.by_date for entry in self.entries)), default=None)


def base_of(project: Project) -> Project:
    """What all days share."""
    name = _TRAILING_DATE.sub("", project.problem.name)
    problem = replace(project.problem, name=name, date=None, suppliers=(), fleet=(VehicleType(),), under_way=None)
    return Project(problem=problem, search=project.search, uncertainty=project.uncertainty)


def register_of(project: Project, business: Business) -> Register:
    """The project gives depots, fleet, traffic, roads and settings. A driver named on a van or route is listed."""
    register = Register(base=base_of(project), only_listed_drivers=bool(business.drivers))
    register = with_crew(register, project, business)
    return with_entries(replace(register, calendar=_calendar(project.problem, business)), business.entries)


def with_crew(register: Register, project: Project, business: Business) -> Register:
    numbers = count(register.last_number + 1)
    vehicles = {
        row.name: Vehicle(
            id=f"v{next(numbers)}", type=replace(row, driver=""), days=business.vehicle_days.get(row.name, frozenset())
        )
        for row in project.problem.fleet
    }
    register = replace(register, vehicles=tuple(vehicles.values()))
    drivers = {driver.name.casefold(): _with_usual_van(register, driver) for driver in business.drivers}
    named = {van_id(vehicles[row.name].id, 1): row.driver for row in project.problem.fleet}
    for route in project.plan.routes if project.plan else ():
        if route.driver and route.vehicle_type in vehicles:
            named[van_id(vehicles[route.vehicle_type].id, route.number)] = route.driver
    for van, name in named.items():
        if name.strip():
            new = Driver(id="", name=name)
            driver = drivers.setdefault(new.name.casefold(), new)
            drivers[new.name.casefold()] = replace(driver, vehicle=driver.vehicle or van)
    numbered = [replace(driver, id=f"d{next(numbers)}") for driver in drivers.values()]
    return changes.with_drivers(replace(register, last_number=next(numbers) - 1), _on_own_vans(register, numbered))


def _with_usual_van(register: Register, driver: Driver) -> Driver:
    van = van_called(register, driver.vehicle) if driver.vehicle else ""
    if driver.vehicle and not van:
        names = ", ".join(vehicle.type.name for vehicle in register.vehicles[:20])
        raise bad_input(f'{driver.name} drives "{driver.vehicle}", which the fleet lacks.', f"Use one of {names}.")
    return replace(driver, vehicle=van)


def _on_own_vans(register: Register, drivers: Sequence[Driver]) -> list[Driver]:
    """Drivers who name a row of like vans take its vans in turn."""
    taken, result = {driver.vehicle for driver in drivers}, []
    for driver in drivers:
        if driver.vehicle == row_of(driver.vehicle) and (row := register.vehicle_of(driver.vehicle)):
            vans = [van_id(row.id, number) for number in range(1, min(row.type.count or len(drivers), 1000) + 1)]
            driver = replace(driver, vehicle=next((van for van in vans if van not in taken), van_id(row.id, 1)))
            taken.add(driver.vehicle)
        result.append(driver)
    return result


def _calendar(problem: Problem, business: Business) -> Calendar:
    """Monday to Friday, and any weekday on which a standing order is due by name.

    A dated order opens its weekday too, unless that would bring out all the standing orders for "every day".
    """
    standing = [entry.supplier.days for entry in business.entries if entry.has_goods and not entry.is_dated]
    days = MONDAY_TO_FRIDAY.union(*standing, [problem.date.weekday()] if problem.date else ())
    if all(standing):
        days |= {one.by_date.weekday() for one in business.entries if one.by_date and one.by_date == one.from_date}
    return Calendar(working_days=days, holidays=business.holidays)


def with_entries(register: Register, entries: Iterable[Entry]) -> Register:
    """The register with these rows' sites and orders. A site that it has already is replaced, but keeps its orders."""
    by_site: dict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        by_site[entry.supplier.id].append(replace(entry, supplier=with_ids(register, entry.supplier)))
    numbers = count(register.last_number + 1)
    sites, standing, orders = [], [], []
    for rows in by_site.values():
        sites.append(site := _site(rows))
        live = [row for row in rows if not row.supplier.skipped]
        for row in live if live else [row for row in rows if not row.is_dated]:
            goods, terms = Goods.of(row.supplier), _own_terms(site, row)
            if row.has_goods and row.is_dated:
                order = Order(id=f"o{next(numbers)}", site=site.id, goods=goods, terms=terms)
                orders.append(replace(order, from_date=row.from_date, by_date=row.by_date))
            elif row.has_goods:
                days = row.supplier.days or frozenset(row.hours if len(row.hours) < len(WEEK) else ())
                standing.append(
                    StandingOrder(id=f"s{next(numbers)}", site=site.id, goods=goods, days=days, terms=terms)
                )
    return replace(
        register,
        sites=changes.updated(register.sites, sites),
        standing_orders=(*register.standing_orders, *standing),
        orders=(*register.orders, *orders),
        last_number=next(numbers) - 1,
    )


def _site(rows: Sequence[Entry]) -> Site:
    """The first row that is not skipped describes it, and a standing order goes before a dated one."""
    rows = sorted(rows, key=lambda row: (row.supplier.skipped, row.is_dated))
    details = details_of(rows[0].supplier)
    for name in _OF_THE_GATE:
        if not getattr(details, name) and (
            given := next(filter(None, (getattr(row.supplier, name) for row in rows)), None)
        ):
            details = replace(details, **{name: given})
    hours: dict[int, Hours] = {}
    for row in [row for row in rows if not row.is_dated] or rows[:1]:
        week = row.hours or dict.fromkeys(row.supplier.days or WEEK, row.supplier.windows)
        hours = {day: windows for day, windows in week.items() if day in (row.supplier.days or WEEK)} | hours
    return Site(details=details, hours=hours or dict.fromkeys(WEEK, rows[0].supplier.windows))


def _own_terms(site: Site, row: Entry) -> OwnTerms | None:
    supplier = row.supplier
    differing = {
        name
        for name in SITE_FIELDS
        if name not in (*_OF_THE_GATE, "skipped", "fault")
        and getattr(supplier, name)
        and getattr(supplier, name) != getattr(site.details, name)
    }
    date = row.from_date if row.from_date == row.by_date else None
    weekdays = [date.weekday()] if date else supplier.days or site.hours
    if supplier.windows and not row.hours and any(site.usual_hours(day) != supplier.windows for day in weekdays):
        differing.add("windows")
    return OwnTerms(fields=frozenset(differing), values=supplier) if differing else None
