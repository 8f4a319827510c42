"""The Fleet tab: vehicles, depots and the day."""

from __future__ import annotations

import re
from collections.abc import Callable, Container
from dataclasses import replace
from itertools import count
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QListWidget, QMenu, QScrollArea, QVBoxLayout, QWidget

from gui.editors import references
from gui.editors.controls import Note, button, heading, line_of, menu_button
from gui.editors.fleet.depot_form import DayForm, DepotForm
from gui.editors.fleet.record_list import RecordList
from gui.editors.fleet.vehicle_form import VehicleForm, change_fleet
from gui.editors.form import align_titles
from gui.editors.typed import cause_of, features_text, unused_name
from gui.session.document import Document
from gui.widgets.messages import show_error
from tdvrp.display.units import Units, fixed, format_number
from tdvrp.errors import InputError
from tdvrp.model import Depot, Problem, Project, VehicleType
from tdvrp.model.defaults import default_van, for_a_working_day

if TYPE_CHECKING:
    from gui.views.canvas import RouteCanvas


class FleetEditor(QScrollArea):
    def __init__(self, document: Document, canvas: RouteCanvas) -> None:
        super().__init__()
        self._document = document
        self.types, self.depots = RecordList("Vehicles, ticked if in use today"), RecordList("Depots and homes")
        self.types.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.list_button = button("One row each", "List these vans one by one, each with its driver", self._list)
        self.add_button = button("Add", "Add another kind of vehicle", self._add)
        self.copy_button = button("Copy", "Add a vehicle like this one", self._copy)
        self.delete_button = button("Delete", "Delete the selected vehicles; their stops are unassigned", self._delete)
        self.vehicle, self.warning = VehicleForm(document, lambda: self.types.places), Note()
        self.add_place_menu = QMenu(self)
        self.add_place_menu.addAction("Another &depot", lambda: self._add_depot(is_home=False))
        self.add_place_menu.addAction("A driver's &home", lambda: self._add_depot(is_home=True))
        self.add_depot_button = menu_button("Add", "Add a depot, or a home at which a van starts", self.add_place_menu)
        self.delete_depot_button = button("Delete", "Delete it; its vans move to the first depot", self._delete_depot)
        self.depot, self.day = DepotForm(document, canvas, lambda: self.depots.places[0]), DayForm(document)
        self._depot_heading = heading("")
        self._lay_out()
        self.types.chosen.connect(self._show_vehicle)
        self.types.ticked.connect(self._tick)
        self.depots.chosen.connect(self._show_depot)
        self.vehicle.more.toggled.connect(lambda: self._refresh())
        document.problem_changed.connect(self._refresh)
        document.units_changed.connect(self._refresh)
        document.opened.connect(self._start_afresh)
        self._refresh()

    def _lay_out(self) -> None:
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setContentsMargins(6, 6, 6, 6)
        layout.setSpacing(4)
        buttons = (self.list_button, self.add_button, self.copy_button, self.delete_button)
        layout.addLayout(line_of(heading("Vehicles"), None, *buttons))
        layout.addWidget(self.types)
        layout.addWidget(self.warning)
        layout.addLayout(self.vehicle)
        layout.addSpacing(4)
        layout.addLayout(line_of(self._depot_heading, None, self.add_depot_button, self.delete_depot_button))
        layout.addWidget(self.depots)
        layout.addLayout(self.depot)
        layout.addSpacing(4)
        layout.addWidget(heading("Day"))
        layout.addLayout(self.day)
        layout.addStretch()
        self.setWidget(page)
        page.setAutoFillBackground(False)
        self.viewport().setAutoFillBackground(False)
        self.setWidgetResizable(True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setFocusProxy(self.types)

    def _start_afresh(self) -> None:
        self.types.places, self.depots.places = [0], [0]
        self.vehicle.start_afresh()
        self._refresh(force=True)

    def _refresh(self, *, force: bool = False) -> None:
        problem, units = self._document.problem, self._document.units
        self.types.present([_summary(one, units) for one in problem.fleet], [one.available for one in problem.fleet])
        self.depots.present([one.label + " · home" * one.is_home for one in problem.depots])
        self.delete_button.setEnabled(len(problem.fleet) > len(self.types.places))
        self.list_button.setVisible((self.vehicle.vehicle.count or 0) > 1)
        for widget in (self.depots, self.delete_depot_button):
            widget.setVisible(bool(problem.other_depots))
        has_homes = any(one.is_home for one in problem.depots)
        self._depot_heading.setText("Depots and homes" if has_homes else "Depots" if problem.other_depots else "Depot")
        for form in (self.vehicle, self.depot, self.day):
            form.refresh(force=force)
        align_titles(self.vehicle, self.depot, self.day)
        warning, selected = _warning(problem, self.vehicle.vehicle), len(self.types.places)
        several = f"{fixed(selected)} selected. What you type changes them all." * (selected > 1)
        self.warning.say(warning or several, fault=bool(warning))
        self.warning.setVisible(bool(warning or several))

    def _show_vehicle(self) -> None:
        self._refresh()
        self.vehicle.refresh(force=True)

    def _show_depot(self) -> None:
        self._refresh()
        self.depot.refresh(force=True)

    def _tick(self, place: int, available: bool) -> None:
        fleet = list(self._document.problem.fleet)
        fleet[place] = replace(fleet[place], available=available)
        change_fleet(self._document, f"tick a vehicle {'in' if available else 'out'}", fleet)

    def _add(self) -> None:
        problem = self._document.problem
        van = for_a_working_day(default_van(problem.suppliers)) if problem.real_units else VehicleType()
        if all(one.count == 1 for one in problem.fleet):
            van = replace(van, name=f"{van.name} 1", count=1)
        self._append("add a vehicle", van)

    def _copy(self) -> None:
        vehicle, workspace, day = self.vehicle.vehicle, self._document.workspace, self._document.day
        # The row on show may be cut to one driver's hours.
        if workspace and day and (own := workspace.register.vehicle_of(day.vehicles[vehicle.name])):
            vehicle = replace(own.type, name=vehicle.name)
        self._append("copy a vehicle", replace(vehicle, driver=""))

    def _append(self, step: str, vehicle: VehicleType) -> None:
        problem = self._document.problem
        vehicle = replace(vehicle, name=_next_name(vehicle.name, {one.name for one in problem.fleet}))
        self._document.edit_problem(step, replace(problem, fleet=(*problem.fleet, vehicle)))
        self.types.choose(len(problem.fleet))
        self.vehicle.field["name"].setFocus()
        self.vehicle.field["name"].selectAll()

    def _list(self) -> None:
        name = self.vehicle.vehicle.name
        self._edit("list vans one by one", lambda project: references.listed_one_by_one(project, name), stale=False)
        self.types.choose(self.types.places[0])
        self.vehicle.field["driver"].setFocus()

    def _delete(self) -> None:
        names = {self._document.problem.fleet[place].name for place in self.types.places}
        self._edit("delete a vehicle", lambda project: references.without_vehicles(project, names))
        self.types.choose(min(self.types.places))

    def _add_depot(self, *, is_home: bool) -> None:
        problem, stem = self._document.problem, "Home 1" if is_home else "Depot 2"
        tables = filter(None, (problem.roads.table, *problem.roads.other_tables))
        taken = {*(place.id for place in problem.places), *(one for table in tables for one in table.ids)}
        depot = Depot(
            id=_next_name(stem.lower(), taken),
            name=_next_name(stem, {one.name for one in problem.depots}),
            hours=Depot().hours if is_home else problem.depot.hours,
            is_home=is_home,
        )
        step = "add a home" if is_home else "add a depot"
        self._document.edit_problem(step, replace(problem, other_depots=(*problem.other_depots, depot)))
        self.depots.choose(len(problem.depots))
        self.depot.place_on_map()
        # The page has yet to make room for the list.
        QTimer.singleShot(0, self, lambda: self.ensureWidgetVisible(self.depot.position))

    def _delete_depot(self) -> None:
        depot = self.depot.depot
        step = "delete a home" if depot.is_home else "delete a depot"
        self._edit(step, lambda project: references.without_depot(project, depot.id))
        self._show_depot()

    def _edit(self, step: str, change: Callable[[Project], Project], *, stale: bool = True) -> None:
        try:
            references.commit(self._document, step, change(self._document.project), stale=stale)
        except InputError as error:
            show_error(self, f"Cannot {step}", cause_of(error))


def _next_name(name: str, taken: Container[str]) -> str:
    """After "Van 3" comes "Van 4"."""
    if numbered := re.fullmatch(r"(.* )([0-9]{1,4})", name):
        return next(one for number in count(int(numbered[2])) if (one := f"{numbered[1]}{number}") not in taken)
    return unused_name(name, taken)


def _summary(vehicle: VehicleType, units: Units) -> str:
    limits = ((vehicle.max_weight, units.weight), (vehicle.max_volume, units.volume))
    number = (
        "as many as needed" if vehicle.count is None else f"{fixed(vehicle.count)} available" * (vehicle.count != 1)
    )
    parts = [
        vehicle.name,
        vehicle.driver,
        number if vehicle.available else "not today",
        *(text(limit) for limit, text in limits if limit < float("inf")),
        *(f"{format_number(limit)} {unit}" for unit, limit in vehicle.max_counts.items()),
        features_text(vehicle.features),
    ]
    return " · ".join(filter(None, parts))


def _warning(problem: Problem, vehicle: VehicleType) -> str:
    """Entries that are each allowed, but cannot be what was meant together."""
    hours, rest = problem.working_hours(vehicle), problem.break_of(vehicle)
    if all(one.count_today == 0 for one in problem.fleet):
        return "No vehicle is in use today. Tick at least one."
    if hours.closes <= hours.opens:
        return "The shift lies outside the depot's hours, so this vehicle can never leave."
    if rest and rest.after is None and not hours.opens <= rest.due <= hours.closes:
        return "The break's hours lie outside the shift, so no break will be planned."
    if rest and rest.after and rest.after >= min(hours.closes - hours.opens, vehicle.longest_shift or float("inf")):
        return "The shift ends before that much work is done, so no break will be planned."
    return ""
