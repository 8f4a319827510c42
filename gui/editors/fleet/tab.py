"""The Fleet tab: vehicle types, the depot and the day."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QScrollArea, QVBoxLayout, QWidget

from gui.editors.controls import Note, button, heading, line_of
from gui.editors.fleet.depot_form import DayForm, DepotForm
from gui.editors.fleet.vehicle_form import VehicleForm
from gui.editors.form import align_titles
from gui.editors.typed import features_text, unused_name
from gui.session.document import Document
from tdvrp.display.units import Units, fixed
from tdvrp.model import Problem, VehicleType
from tdvrp.model.defaults import default_van

if TYPE_CHECKING:
    from gui.views.canvas import RouteCanvas

_MOST_TYPES_IN_VIEW = 4


class FleetEditor(QScrollArea):
    def __init__(self, document: Document, canvas: RouteCanvas) -> None:
        super().__init__()
        self._document = document
        self._place = 0
        self.types = QListWidget()
        self.types.setAccessibleName("Vehicle types")
        self.types.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.add_button = button("Add", "Add a type of vehicle", self._add)
        self.copy_button = button("Copy", "Add a type like this one", self._copy)
        self.delete_button = button("Delete", "Delete this type; its routes' stops become unassigned", self._delete)
        self.vehicle = VehicleForm(document, lambda: self._place)
        self.depot, self.day, self.warning = DepotForm(document, canvas), DayForm(document), Note()
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setContentsMargins(6, 6, 6, 6)
        layout.setSpacing(4)
        layout.addLayout(line_of(heading("Vehicles"), None, self.add_button, self.copy_button, self.delete_button))
        layout.addWidget(self.types)
        layout.addLayout(self.vehicle)
        layout.addWidget(self.warning)
        for title, form in (("Depot", self.depot), ("Day", self.day)):
            layout.addSpacing(4)
            layout.addWidget(heading(title))
            layout.addLayout(form)
        layout.addStretch()
        self.setWidget(page)
        page.setAutoFillBackground(False)
        self.viewport().setAutoFillBackground(False)
        self.setWidgetResizable(True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setFocusProxy(self.types)
        self.types.currentRowChanged.connect(self._choose)
        document.problem_changed.connect(self._refresh)
        document.units_changed.connect(self._refresh)
        document.opened.connect(self._start_afresh)
        self._refresh()

    def _start_afresh(self) -> None:
        self._place = 0
        self._refresh(force=True)

    def _refresh(self, *, force: bool = False) -> None:
        problem = self._document.problem
        self._place = min(self._place, len(problem.fleet) - 1)
        self.types.blockSignals(True)
        while self.types.count() > len(problem.fleet):
            self.types.takeItem(self.types.count() - 1)
        self.types.addItems([""] * (len(problem.fleet) - self.types.count()))
        for row, vehicle in enumerate(problem.fleet):
            self.types.item(row).setText(_summary(vehicle, self._document.units))
        self.types.setCurrentRow(self._place)
        self.types.blockSignals(False)
        rows = min(len(problem.fleet), _MOST_TYPES_IN_VIEW)
        self.types.setFixedHeight(rows * self.types.sizeHintForRow(0) + 2 * self.types.frameWidth() + 2)
        self.delete_button.setEnabled(len(problem.fleet) > 1)
        for form in (self.vehicle, self.depot, self.day):
            form.refresh(force=force)
        align_titles(self.vehicle, self.depot, self.day)
        warning = _warning(problem, self.vehicle.vehicle)
        self.warning.say(warning, fault=True)
        self.warning.setVisible(bool(warning))

    def _choose(self, place: int) -> None:
        self._place = max(place, 0)
        self._refresh()
        self.vehicle.refresh(force=True)

    def _add(self) -> None:
        problem = self._document.problem
        self._append("add a vehicle type", default_van(problem.suppliers) if problem.real_units else VehicleType())

    def _copy(self) -> None:
        self._append("copy a vehicle type", self.vehicle.vehicle)

    def _append(self, step: str, vehicle: VehicleType) -> None:
        problem = self._document.problem
        vehicle = replace(vehicle, name=unused_name(vehicle.name, {one.name for one in problem.fleet}))
        self._document.edit_problem(step, replace(problem, fleet=(*problem.fleet, vehicle)))
        self._choose(len(problem.fleet))
        self.vehicle.field["name"].setFocus()
        self.vehicle.field["name"].selectAll()

    def _delete(self) -> None:
        problem = self._document.problem
        fleet = problem.fleet[: self._place] + problem.fleet[self._place + 1 :]
        self._document.edit_problem("delete a vehicle type", replace(problem, fleet=fleet))
        self.vehicle.refresh(force=True)


def _summary(vehicle: VehicleType, units: Units) -> str:
    limits = ((vehicle.max_weight, units.weight), (vehicle.max_volume, units.volume))
    parts = [
        vehicle.name,
        "as many as needed" if vehicle.count is None else f"{fixed(vehicle.count)} available",
        *(text(limit) for limit, text in limits if limit < float("inf")),
        features_text(vehicle.features),
    ]
    return " · ".join(filter(None, parts))


def _warning(problem: Problem, vehicle: VehicleType) -> str:
    """Entries that are each allowed, but cannot be what was meant together."""
    hours, rest = problem.working_hours(vehicle), problem.break_of(vehicle)
    if hours.closes <= hours.opens:
        return "The shift lies outside the depot's hours, so this type can never leave."
    if rest and not hours.opens <= rest.due <= hours.closes:
        return "The break's hours lie outside the shift, so no break will be planned."
    return ""
