"""Which of the optional columns are on show."""

from __future__ import annotations

from gui.editors.named_units import offered_units
from gui.editors.suppliers.column import Column
from gui.editors.suppliers.columns import columns_of
from gui.editors.suppliers.rule_columns import unit_key
from tdvrp.model import Problem, Project

_OWN_FIELDS = ("setup", "grace", "only_vehicles", "usual_vehicle", "days")


class ColumnChoice:
    """A column that has been used or asked for stays when its last cell is cleared, until it is put away."""

    def __init__(self) -> None:
        self.shown: set[str] = set()
        self.used: set[str] = set()
        self.units: list[str] = []
        self.offered: list[Column] = []

    def columns(self, project: Project) -> tuple[Column, ...]:
        self.units = offered_units(project.problem, self.units, suggest=True)
        self.used = _keys_in_use(project.problem)
        self.shown |= self.used
        every = columns_of(project.problem, project.plan, self.units)
        self.offered = [column for column in every if column.is_optional]
        return tuple(column for column in every if not column.is_optional or column.key in self.shown)


def _keys_in_use(problem: Problem) -> set[str]:
    suppliers = problem.suppliers
    keys = {field for field in _OWN_FIELDS if any(getattr(one, field) for one in suppliers)}
    keys |= {unit_key(unit) for vehicle in problem.fleet for unit in vehicle.max_counts}
    for field in ("due_at_depot", "ready_at_depot"):
        keys |= {field for one in suppliers if getattr(one, field) is not None}
    for one in suppliers:
        if one.deliver:
            keys.update(key for key, amount in zip(("deliver", "deliver_volume"), one.deliver, strict=False) if amount)
        for field in ("counts", "deliver_counts"):
            keys.update(unit_key(unit, field) for unit in getattr(one, field))
    return keys
