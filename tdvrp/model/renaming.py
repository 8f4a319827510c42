"""Follows new ids and names through everything in a day that refers to them."""

from __future__ import annotations

from collections.abc import Container, Mapping
from dataclasses import dataclass, field, fields, is_dataclass, replace
from functools import cache
from typing import Any, TypeVar

from tdvrp.model.fields import fields_of
from tdvrp.model.fleet import VehicleType
from tdvrp.model.places import Depot, Supplier
from tdvrp.model.plan import Plan, Route, Unload
from tdvrp.model.problem import Problem
from tdvrp.model.project import Project
from tdvrp.model.roads import LegTable
from tdvrp.model.under_way import Done, Setback, UnderWay, VehicleLog

Renamed = TypeVar("Renamed", Project, Plan)

# What each field names. Those declared with a kind of `_DECLARED` need no entry.
_REFERENCES: dict[type, dict[str, str]] = {
    Supplier: {"id": "supplier"},
    Depot: {"id": "depot"},
    VehicleType: {"name": "type", "driver": "driver"},
    Route: {"vehicle_type": "type", "stops": "supplier", "pinned": "supplier", "driver": "driver"},
    Unload: {"depot": "base"},
    LegTable: {"ids": "row"},
    UnderWay: {"new_orders": "supplier"},
    Setback: {"id": "supplier"},
    VehicleLog: {"vehicle_type": "type"},
    Done: {"id": "place", "deliveries": "supplier"},
}
_DECLARED = {"van": "tie", "vans": "tie", "depot": "base", "depots": "base"}


@dataclass(frozen=True, kw_only=True)
class Renames:
    """Each from old to new. `vans` gives a van, by its type and number, the name of a row of its own.

    An empty new name means that the old one is about to go: vans based at that depot move to the first, and
    suppliers tied to that driver stay with the van.
    """

    suppliers: Mapping[str, str] = field(default_factory=dict)
    depots: Mapping[str, str] = field(default_factory=dict)
    vehicle_types: Mapping[str, str] = field(default_factory=dict)
    vans: Mapping[tuple[str, int], str] = field(default_factory=dict)
    drivers: Mapping[str, str] = field(default_factory=dict)


def renamed(value: Renamed, renames: Renames) -> Renamed:
    """The project or plan with the new names. Whatever they do not touch stays the same object."""
    project = value if isinstance(value, Project) else Project(plan=value)
    return _Follower(project, renames).follow(value)


@cache
def references_of(record_type: type) -> dict[str, str]:
    """The fields that hold an id or a name, with what it is the name of."""
    declared = fields_of(record_type).values() if is_dataclass(record_type) else ()
    by_kind = {field.key: _DECLARED[field.kind] for field in declared if field.kind in _DECLARED}
    return by_kind | _REFERENCES.get(record_type, {})


class _Follower:
    def __init__(self, before: Project, renames: Renames) -> None:
        self._before, self._renames = before, renames
        self._drivers = {old.casefold(): new for old, new in renames.drivers.items()}
        problem = before.problem
        self._suppliers = _with_deleted(renames.suppliers, problem.numbers)
        # The first depot's row of a table has no id.
        depots = {old: new for old, new in renames.depots.items() if new and old != problem.depot.id}
        self._rows = _with_deleted({**depots, **renames.suppliers}, ())

    def follow(self, value: Any) -> Any:
        if type(value) is tuple:
            items = tuple(map(self.follow, value))
            return value if all(new is old for new, old in zip(items, value, strict=True)) else items
        if not (is_dataclass(value) or type(value) in _REFERENCES):
            return value
        changes = self._changes(value)
        van = (value.vehicle_type, value.number) if isinstance(value, Route | VehicleLog) else None
        if van and van in self._renames.vans:
            changes |= {"vehicle_type": self._renames.vans[van], "number": 1}
        if not changes:
            return value
        return value._replace(**changes) if isinstance(value, Unload) else replace(value, **changes)

    def _changes(self, record: Any) -> dict[str, Any]:
        record_type: type = type(record)
        references, changes = references_of(record_type), {}
        for key in _keys_to_visit(record_type):
            old = getattr(record, key)
            if key not in references:
                new = self.follow(old)
            elif not old:
                continue
            elif isinstance(old, str):
                new = self._names(references[key], old, record)[0]
            else:
                new = type(old)(name for one in old for name in self._names(references[key], one, record))
            if new is not old and (key not in references or new != old):
                changes[key] = new
        return changes

    def _names(self, kind: str, name: str, record: Any) -> list[str]:
        """The names that take the place of one. Only a tie can become several."""
        renames = self._renames
        if kind == "place":
            kind = "supplier" if _is_at_supplier(record, self._before.problem) else "depot"
        match kind:
            case "tie":
                return self._tied_to(name)
            case "base":
                return [renames.depots.get(name, name)]
            case "driver":
                return [self._drivers.get(name.casefold()) or name]
            case "row":
                return [self._rows.get(name, name)]
        names = {"supplier": self._suppliers, "depot": renames.depots, "type": renames.vehicle_types}[kind]
        return [names.get(name) or name]

    def _tied_to(self, name: str) -> list[str]:
        """A tie names a type, a driver or one van of a type, in any case."""
        fleet, renames, lower = self._before.problem.fleet, self._renames, name.casefold()
        if lower in self._drivers:
            van = next((row.name for row in fleet if row.driver.casefold() == lower), name)
            return [self._drivers[lower] or van]
        stem, _, number = lower.rpartition(" ")
        is_numbered = number.isdigit() and all(
            lower not in (row.name.casefold(), row.driver.casefold()) for row in fleet
        )
        for old, new in renames.vehicle_types.items():
            if old.casefold() == (stem if is_numbered else lower):
                return [f"{new} {number}" if is_numbered else new]
        vans = renames.vans.items()
        return [new for (old, one), new in vans if lower in (old.casefold(), f"{old.casefold()} {one}")] or [name]


@cache
def _keys_to_visit(record_type: type) -> tuple[str, ...]:
    """A declared field holds no further records."""
    if not is_dataclass(record_type):
        return tuple(references_of(record_type))
    inner = (field.name for field in fields(record_type) if field.name not in fields_of(record_type))
    return tuple(dict.fromkeys((*references_of(record_type), *inner)))


def _with_deleted(new_ids: Mapping[str, str], present: Container[str]) -> dict[str, str]:
    """Tables and old plans may still name a deleted place. If its id is taken, it gets the one that is set free."""
    ids, previous = dict(new_ids), {new: old for old, new in new_ids.items()}
    for taken in previous:
        if taken not in new_ids and taken not in present:
            ids[taken] = previous[taken]
            while ids[taken] in previous:
                ids[taken] = previous[ids[taken]]
    return ids


def _is_at_supplier(done: Done, problem: Problem) -> bool:
    """A supplier may share the first depot's id, so the kind of activity says which is meant."""
    return done.kind == "stop" or (done.kind in ("break", "end") and done.id not in problem.depot_numbers)
