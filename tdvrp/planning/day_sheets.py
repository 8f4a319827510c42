"""A sheet of one day's loads, laid over a day of a workspace. It knows nothing of goods that are waiting."""

from __future__ import annotations

from dataclasses import replace

from tdvrp.model import Problem, Project, Supplier
from tdvrp.model.edits import fit_to
from tdvrp.planning.absorbing import with_project
from tdvrp.register import Day, Goods, Workspace, changes
from tdvrp.register.building import Entry, with_entries
from tdvrp.register.goods import total
from tdvrp.replanning.updating import Update, with_update


def as_a_sheet_sees(day: Day, *, is_dated: bool) -> Problem:
    """The day without goods of earlier days. To a dated sheet, suppliers of other weekdays are merely skipped."""
    problem, suppliers = day.project.problem, []
    for supplier in problem.suppliers:
        waiting, own = _split(day, supplier.id)
        if waiting:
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
    if is_dated and not day.has_begun:
        unusual = [
            one for one in update.changed if _is_for_other_days(day, day.project.problem.supplier(one.before.id))
        ]
        once = [*update.new, *(revision.after for revision in unusual)]
        update = replace(update, new=(), changed=tuple(one for one in update.changed if one not in unusual))
    seen = replace(day.project, problem=as_a_sheet_sees(day, is_dated=is_dated))
    workspace = with_project(workspace, day, _whole(day, with_update(seen, update, skip_gone=skip_gone)))
    register = workspace.register
    entries = [Entry(supplier=replace(row, days=frozenset()), from_date=day.date, by_date=day.date) for row in once]
    added = with_entries(register, entries)
    return workspace.with_register(replace(added, sites=changes.updated(added.sites, register.sites)))


def _whole(day: Day, project: Project) -> Project:
    """The updated day, with all that was hidden from the sheet."""
    before, suppliers = day.project.problem, []
    for supplier in project.problem.suppliers:
        shown = before.supplier(supplier.id) if supplier.id in before.numbers else supplier
        if waiting := _split(day, supplier.id)[0]:
            goods = total([*waiting, *([] if supplier.skipped else [Goods.of(supplier)])])
            supplier = replace(supplier, **replace(goods, priority=shown.priority).values, skipped=shown.skipped)
        elif _is_for_other_days(day, shown):
            supplier = replace(supplier, skipped=False)
        suppliers.append(supplier)
    problem = replace(project.problem, suppliers=tuple(suppliers))
    return replace(project, problem=problem, plan=day.project.plan and fit_to(day.project.plan, problem))


def _is_for_other_days(day: Day, supplier: Supplier) -> bool:
    return not supplier.skipped and not day.project.problem.is_active(supplier)


def _split(day: Day, supplier_id: str) -> tuple[list[Goods], list[Goods]]:
    """The goods of a call that have waited, and its others."""
    orders = day.calls[supplier_id].orders if supplier_id in day.calls else ()
    return [one.goods for one in orders if one.since], [one.goods for one in orders if not one.since]
