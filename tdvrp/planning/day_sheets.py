"""A sheet of one day's loads, laid over a day of a workspace. It knows nothing of goods that are waiting."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from tdvrp.model import Problem, Project, Supplier
from tdvrp.model.edits import fit_to
from tdvrp.planning.absorbing import with_project
from tdvrp.planning.order_sheets import filled_in
from tdvrp.register import Day, Goods, Order, Register, Workspace, changes
from tdvrp.register.building import Entry, with_entries
from tdvrp.register.goods import AMOUNTS, total
from tdvrp.replanning.updating import Update, free_id, with_update


def as_a_sheet_sees(day: Day, *, is_dated: bool) -> Problem:
    """The day with one row for each site, and without goods of earlier days.

    To a dated sheet, suppliers of other weekdays are merely skipped.
    """
    problem, suppliers, stops = day.project.problem, [], _stops_by_row(day)
    for supplier in (one for one in problem.suppliers if one.id in stops):
        orders = _orders(day, stops[supplier.id])
        if len(stops[supplier.id]) > 1 or any(order.since for order in orders):
            own = [order.goods for order in orders if not order.since]
            supplier = replace(supplier, **total(own).values, skipped=supplier.skipped or not own)
        elif is_dated and _is_for_other_days(day, supplier):
            supplier = replace(supplier, skipped=True)
        suppliers.append(supplier)
    return replace(problem, suppliers=tuple(suppliers))


def with_day_sheet(workspace: Workspace, day: Day, update: Update, *, is_dated: bool, skip_gone: bool) -> Workspace:
    """`update` compares the sheet with `as_a_sheet_sees`. A supplier whom it leaves out keeps a call for older goods.

    On a dated sheet, a row for a supplier who is new or not usually due is an order for that date alone.
    """
    once: list[Supplier] = []
    update = replace(update, new=_at_known_sites(workspace.register, day, update.new))
    if is_dated and not day.has_begun:
        unusual = [
            one for one in update.changed if _is_for_other_days(day, day.project.problem.supplier(one.before.id))
        ]
        once = [*update.new, *(revision.after for revision in unusual)]
        update = replace(update, new=(), changed=tuple(one for one in update.changed if one not in unusual))
    seen = replace(day.project, problem=as_a_sheet_sees(day, is_dated=is_dated), plan=None)
    workspace = with_project(workspace, day, _whole(day, with_update(seen, update, skip_gone=skip_gone).problem))
    register = workspace.register
    entries = [Entry(supplier=replace(row, days=frozenset()), from_date=day.date, by_date=day.date) for row in once]
    added = with_entries(register, entries)
    return workspace.with_register(replace(added, sites=changes.updated(added.sites, register.sites)))


def _at_known_sites(register: Register, day: Day, rows: Sequence[Supplier]) -> tuple[Supplier, ...]:
    """A site without orders is not in the day, so a row that seems new may be that site, or only have its id."""
    problem, result = day.project.problem, []
    hidden = {site.id: site.details for site in register.sites if site.id not in problem.numbers}
    named = {site.name.casefold(): site for site in hidden.values() if site.name}
    taken = {*hidden, *(row.id for row in rows)}
    for row in rows:
        site, namesake = hidden.get(row.id), named.pop(row.name.casefold(), None)
        if not (site and row.name.casefold() in ("", site.name.casefold())):
            is_free = namesake and all(other.id != namesake.id for other in rows)
            site = namesake if namesake and is_free and row.position in (None, namesake.position) else None
        if site:
            row = filled_in(register, Entry(supplier=replace(row, id=site.id, name=site.name))).supplier
        elif row.id in hidden:
            row = replace(row, id=free_id(problem, row.id, taken))
            taken.add(row.id)
        result.append(row)
    return tuple(result)


def _whole(day: Day, updated: Problem) -> Project:
    """The updated day, with all that was hidden from the sheet."""
    before, stops = day.project.problem, _stops_by_row(day)
    suppliers = {supplier.id: supplier for supplier in before.suppliers}
    for row in updated.suppliers:
        orders = _orders(day, stops.get(row.id, ()))
        if any(order.since for order in orders) or (len(stops.get(row.id, ())) > 1 and not row.skipped):
            for stop, goods in _dealt(day, stops[row.id], row).items():
                shown = before.supplier(stop)
                goods = replace(goods, priority=shown.priority) if any(order.since for order in orders) else goods
                suppliers[stop] = replace(row if stop == row.id else shown, **goods.values, skipped=shown.skipped)
        elif row.id in stops and _is_for_other_days(day, before.supplier(row.id)):
            suppliers[row.id] = replace(row, skipped=False)
        else:
            suppliers[row.id] = row
    problem, plan = replace(updated, suppliers=tuple(suppliers.values())), day.project.plan
    is_stale = plan is not None and (day.project.plan_is_stale or problem != before)
    return replace(day.project, problem=problem, plan=plan and fit_to(plan, problem), plan_is_stale=is_stale)


def _dealt(day: Day, stops: Sequence[str], row: Supplier) -> dict[str, Goods]:
    """The goods of a site's calls: those that have waited, and a share of the row's."""
    orders = {stop: _orders(day, [stop]) for stop in stops}
    own = {stop: goods for stop in stops if (goods := [order.goods for order in orders[stop] if not order.since])}
    takers, given = own or {stops[0]: []}, Goods.of(row)
    rooms = [replace(given, **{name: getattr(total(goods), name) for name in AMOUNTS}) for goods in takers.values()]
    shares = {} if row.skipped else dict(zip(takers, given.shared_among(rooms), strict=True))
    return {
        stop: total([*(order.goods for order in orders[stop] if order.since), *filter(None, [shares.get(stop)])])
        for stop in stops
    }


def _stops_by_row(day: Day) -> dict[str, list[str]]:
    """The calls that each row of a sheet stands for. On a day under way, each call has a row of its own."""
    stops: dict[str, list[str]] = {}
    for supplier in day.project.problem.suppliers:
        stops.setdefault(supplier.id if day.has_begun else day.site_of(supplier.id), []).append(supplier.id)
    return stops


def _is_for_other_days(day: Day, supplier: Supplier) -> bool:
    return not supplier.skipped and not day.project.problem.is_active(supplier)


def _orders(day: Day, stops: Sequence[str]) -> list[Order]:
    return [order for stop in stops if stop in day.calls for order in day.calls[stop].orders]
