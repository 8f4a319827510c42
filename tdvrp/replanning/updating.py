"""Brings a day's suppliers up to date from the rows of a newer sheet."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import Any, Protocol

from tdvrp.errors import bad_input
from tdvrp.model import Problem, Project, Supplier
from tdvrp.model.edits import fit_to
from tdvrp.model.fields import fields_of
from tdvrp.replanning.matching import match, words

_FIELDS = fields_of(Supplier).values()
# An empty cell in these columns is a gap in the sheet, and no reason to forget what the day knows.
_KEPT_IF_EMPTY = {"service", *(field.key for field in _FIELDS if field.belongs_to == "gate")}
_EMPTY_ORDER = {field.key: field.default for field in _FIELDS if field.belongs_to == "order"}
_VOLUMES = {field.key: field.parts[1].key for field in _FIELDS if field.kind == "load"}


class Sheet(Protocol):
    """Rows that were read for a day: which fields the sheet has columns for, and which cells are empty, by id."""

    @property
    def suppliers(self) -> Sequence[Supplier]: ...
    @property
    def fields(self) -> frozenset[str]: ...
    @property
    def blank(self) -> Mapping[str, frozenset[str]]: ...


@dataclass(frozen=True, kw_only=True)
class Revision:
    """One supplier before and after, and the names of the fields that differ."""

    before: Supplier
    after: Supplier
    fields: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Update:
    """How a sheet differs from a day. `gone` are not in the sheet; `past` differ, but a van has been sent there."""

    new: tuple[Supplier, ...]
    changed: tuple[Revision, ...]
    gone: tuple[Supplier, ...]
    past: tuple[Supplier, ...]
    matched: int


def compare_with_sheet(problem: Problem, sheet: Sheet) -> Update:
    """Fields for which the sheet has no column stay as the day has them."""
    rows, fields = sheet.suppliers, sheet.fields
    pairs = match(problem.suppliers, rows, by_id="id" in fields)
    state = problem.under_way
    visited = {stop for log in state.logs for stop in log.served} if state else set()
    called_off = {one.id for one in state.setbacks} if state else set()
    changed, past = [], []
    for row in rows:
        if row.id in pairs:
            before = problem.supplier(pairs[row.id])
            values = _new_values(before, row, fields - sheet.blank[row.id].intersection(_KEPT_IF_EMPTY))
            if before.id in called_off:
                values = {field: value for field, value in values.items() if field not in ("skipped", "windows")}
            if values and before.id in visited:
                past.append(before)
            elif values:
                changed.append(Revision(before=before, after=replace(before, **values), fields=tuple(values)))
    listed = {*pairs.values(), *visited}
    return Update(
        new=_with_free_ids(problem, [row for row in rows if row.id not in pairs]),
        changed=tuple(changed),
        gone=tuple(one for one in problem.suppliers if one.id not in listed and problem.is_active(one)),
        past=tuple(past),
        matched=len(pairs),
    )


def _new_values(before: Supplier, row: Supplier, fields: Collection[str]) -> dict[str, Any]:
    """The fields in which the row differs."""
    values = {field: getattr(row, field) for field in sorted(fields) if field not in ("id", *_VOLUMES.values())}
    for field, volume in _VOLUMES.items():
        old, new = ((*getattr(one, field), 0.0, 0.0)[:2] for one in (before, row))
        amounts = (new if field in fields else old)[0], (new if volume in fields else old)[1]
        values[field] = getattr(before, field) if amounts == old else amounts if amounts[1] else amounts[:1]
    if before.address and words(values.get("address", before.address)) != words(before.address):
        values.setdefault("position", None)
    if not before.fault:
        # To be listed again is to be wanted again.
        values.setdefault("skipped", False)
    return {field: value for field, value in values.items() if value != getattr(before, field)}


def with_update(project: Project, update: Update, *, skip_gone: bool = True) -> Project:
    """Suppliers that are gone are skipped, not deleted: a later sheet may bring them back, with their positions."""
    revised = {one.before.id: one.after for one in update.changed}
    revised |= {one.id: replace(one, skipped=True) for one in update.gone if skip_gone}
    suppliers = (*(revised.get(one.id, one) for one in project.problem.suppliers), *update.new)
    problem = replace(project.problem, suppliers=suppliers)
    plan = project.plan and fit_to(project.plan, problem)
    is_changed = bool(revised or update.new) or plan != project.plan
    return replace(
        project, problem=problem, plan=plan, plan_is_stale=plan is not None and (is_changed or project.plan_is_stale)
    )


def new_orders(problem: Problem, sheet: Sheet) -> tuple[Supplier, ...]:
    """Each row as a further job. One for a supplier that the day knows takes its gate and hours from there."""
    pairs = match(problem.suppliers, sheet.suppliers, by_id="id" in sheet.fields)
    orders = []
    for row in sheet.suppliers:
        if row.id in pairs and row.position in (None, problem.supplier(pairs[row.id]).position):
            order = another_order(problem, problem.supplier(pairs[row.id]))
            values = _new_values(order, row, sheet.fields - sheet.blank[row.id])
            row = replace(order, id=row.id if "id" in sheet.fields else order.id, **values)
        if row.position is None and not row.skipped:
            cause = f"The new order {row.label} has no position, and is for no supplier that the day has located."
            raise bad_input(cause, "Give its latitude and longitude.")
        orders.append(row)
    return _with_free_ids(problem, orders)


def another_order(problem: Problem, supplier: Supplier) -> Supplier:
    """An empty job at the same gate, with the same id until it is given its own."""
    setbacks = problem.under_way.setbacks if problem.under_way else ()
    windows = next((one.windows for one in setbacks if one.id == supplier.id), supplier.windows)
    return replace(supplier, **_EMPTY_ORDER, windows=windows)


def free_id(problem: Problem, wanted: str, also_taken: Collection[str] = ()) -> str:
    """`wanted`, with a number after it if the day has that id."""
    measured = problem.roads.table.ids if problem.roads.table else ()
    taken = {*problem.numbers, *problem.depot_numbers, *also_taken}
    if wanted not in taken:
        return wanted
    return next(
        one for one in (f"{wanted}-{number}" for number in count(2)) if one not in taken and one not in measured
    )


def _with_free_ids(problem: Problem, rows: Sequence[Supplier]) -> tuple[Supplier, ...]:
    taken = {*problem.numbers, *problem.depot_numbers}
    used, result = {row.id for row in rows}, []
    for row in rows:
        if row.id in taken:
            row = replace(row, id=free_id(problem, row.id, used))
            used.add(row.id)
        result.append(row)
    return tuple(result)
