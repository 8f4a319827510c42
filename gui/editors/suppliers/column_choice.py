"""Which of the optional columns are on show."""

from __future__ import annotations

from gui.editors.named_units import offered_units
from gui.editors.suppliers.column import Column
from gui.editors.suppliers.columns import columns_of
from gui.editors.values import count_key
from tdvrp.model import Project


class ColumnChoice:
    """A column that has been used or asked for stays when its last cell is cleared, until it is put away."""

    def __init__(self) -> None:
        self.shown: set[str] = set()
        self.used: set[str] = set()
        self.units: list[str] = []
        self.offered: list[Column] = []

    def columns(self, project: Project) -> tuple[Column, ...]:
        problem = project.problem
        self.units = offered_units(problem, self.units, suggest=True)
        every = columns_of(problem, project.plan, self.units)
        self.offered = [column for column in every if column.is_optional]
        self.used = {column.key for column in self.offered if column.is_used_by(problem.suppliers)}
        self.used |= {count_key("counts", unit) for vehicle in problem.fleet for unit in vehicle.max_counts}
        self.shown |= self.used
        return tuple(column for column in every if not column.is_optional or column.key in self.shown)
