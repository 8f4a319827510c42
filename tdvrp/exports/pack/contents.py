"""What the summary and the route sheets are made from."""

from __future__ import annotations

from dataclasses import dataclass

from PySide6.QtCore import QSizeF

from tdvrp.analysis.risk import Risk
from tdvrp.display.units import Units
from tdvrp.exports.pack.flow import Figure
from tdvrp.exports.pack.maps import Maps
from tdvrp.exports.remarks import NO_REMARKS, Remarks
from tdvrp.exports.visits import collected_on, delivered_on, has_goods
from tdvrp.model import Problem, Project
from tdvrp.schedule import RouteSchedule, Schedule


@dataclass(frozen=True)
class Contents:
    """A plan with its figures and maps, for one size of paper in mm. `stamp` says when it was revised, if it was."""

    project: Project
    schedule: Schedule
    risk: Risk | None
    maps: Maps
    paper: QSizeF
    stamp: str
    remarks: Remarks = NO_REMARKS

    @property
    def problem(self) -> Problem:
        return self.project.problem

    @property
    def units(self) -> Units:
        return Units.of(self.problem)

    def load_figures(self, *routes: RouteSchedule) -> list[Figure]:
        """What these routes collect, and beside that any deliveries."""
        collected, delivered = collected_on(self.problem, routes), delivered_on(self.problem, routes)
        loads = {"Deliver": delivered, "Collect": collected} if has_goods(delivered) else {"Load": collected}
        parts = {caption: self.units.load_parts(load) or [self.units.load(load)] for caption, load in loads.items()}
        return [Figure(caption, first, others) for caption, (first, *others) in parts.items()]
