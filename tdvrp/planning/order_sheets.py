"""A later sheet of suppliers and orders for many days, added to a workspace."""

from __future__ import annotations

import datetime
from collections import Counter
from dataclasses import dataclass, replace
from itertools import count

from tdvrp.model import Supplier
from tdvrp.planning.due import DueDates
from tdvrp.register import Order, Register, Workspace, changes
from tdvrp.register.building import Business, Entry, with_entries
from tdvrp.register.crew import row_of, van_id
from tdvrp.register.ties import van_called, with_names
from tdvrp.replanning.matching import match


@dataclass(frozen=True, kw_only=True)
class Addition:
    """What a sheet adds to a workspace. `too_late` are its orders for days that have begun or passed."""

    register: Register
    new_sites: int
    standing_orders: int
    orders: int
    replaced_orders: int
    too_late: tuple[Entry, ...]


def added_to(workspace: Workspace, business: Business) -> Addition:
    """A sheet's rows replace a site's standing orders, and its open orders for the same dates.

    So adding a sheet twice changes nothing more. Depots, fleet and traffic stay as they are.
    """
    register = _with_people(workspace.register, business)
    entries = _with_known_ids(register, business.entries)
    too_late = tuple(entry for entry in entries if _is_too_late(workspace, entry.by_date))
    entries = [entry for entry in entries if not _is_too_late(workspace, entry.by_date)]
    has_standing = {entry.supplier.id for entry in entries if entry.has_goods and not entry.is_dated}
    spans = {(entry.supplier.id, entry.by_date or entry.from_date) for entry in entries if entry.is_dated}
    due = DueDates(workspace)

    def is_replaced(order: Order) -> bool:
        return (
            (order.site, order.by_date or order.from_date) in spans
            and not order.setback
            and not due.is_under_way(order)
        )

    kept = replace(
        register,
        standing_orders=tuple(order for order in register.standing_orders if order.site not in has_standing),
        orders=tuple(order for order in register.orders if not is_replaced(order)),
    )
    added = with_entries(kept, [filled_in(register, entry) for entry in entries])
    described = {entry.supplier.id for entry in entries if not entry.is_dated}
    sites = [
        replace(old, details=new.details, hours=new.hours) if old.id in described else old
        for old in register.sites
        if (new := added.site(old.id)) is not old
    ]
    return Addition(
        register=replace(added, sites=changes.updated(added.sites, sites)),
        new_sites=len(added.sites) - len(register.sites),
        standing_orders=len(added.standing_orders) - len(kept.standing_orders),
        orders=len(added.orders) - len(kept.orders),
        replaced_orders=len(register.orders) - len(kept.orders),
        too_late=too_late,
    )


def _is_too_late(workspace: Workspace, by_date: datetime.date | None) -> bool:
    if by_date is None or workspace.state(by_date) == "planned":
        return False
    return by_date < workspace.start or workspace.state(by_date) != "open"


def _with_known_ids(register: Register, entries: tuple[Entry, ...]) -> list[Entry]:
    """Rows without ids are numbered in order, so an id counts only where the names agree too."""
    rows = list({entry.supplier.id: entry.supplier for entry in entries}.values())
    known = [site.details for site in register.sites]
    shared = [row for row in rows if register.has_site(row.id) and row.name and register.site(row.id).details.name]
    agreeing = Counter(row.name.casefold() == register.site(row.id).details.name.casefold() for row in shared)
    ids = match(known, rows, by_id=agreeing[True] >= agreeing[False])
    taken = {*(site.id for site in register.sites), *register.base.problem.depot_numbers}
    for row in rows:
        if row.id not in ids:
            candidates = (row.id if number == 1 else f"{row.id}-{number}" for number in count(1))
            ids[row.id] = next(candidate for candidate in candidates if candidate not in taken)
            taken.add(ids[row.id])
    return [replace(entry, supplier=replace(entry.supplier, id=ids[entry.supplier.id])) for entry in entries]


def filled_in(register: Register, entry: Entry) -> Entry:
    """An empty cell is no reason to forget a known site's position or contact."""
    row = entry.supplier
    if not register.has_site(row.id):
        return entry
    known: Supplier = with_names(register, register.site(row.id).details)
    names = ["name", "address", "contact", "phone", "service", "usual_vehicle"]
    names += ["position"] * (row.address in ("", known.address))
    return replace(entry, supplier=replace(row, **{name: getattr(row, name) or getattr(known, name) for name in names}))


def _with_people(register: Register, business: Business) -> Register:
    """Drivers are known by name. One who is listed again keeps the absences that were recorded here."""
    for row in business.drivers:
        known = register.driver_called(row.name)
        if known is None:
            register, known = changes.with_new_driver(register, row.name)
        van = van_called(register, row.vehicle) if row.vehicle else ""
        van = van if van and van != row_of(van) else van_id(van, 1) if van else known.vehicle
        driver = replace(row, id=known.id, away=row.away | known.away, vehicle=van, vans_on=known.vans_on)
        register = changes.with_drivers(register, changes.updated(register.drivers, [driver]))
    return replace(
        register, calendar=replace(register.calendar, holidays=register.calendar.holidays | business.holidays)
    )
