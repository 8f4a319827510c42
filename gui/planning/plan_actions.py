"""Menu and keyboard equivalents of everything that can be done to the selected stops or route."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QObject, QPoint
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from gui.planning.plan_edits import PlanEdits
from gui.planning.planner import Planner
from gui.planning.wording import route_figures, route_title
from gui.session.document import Document
from gui.widgets.actions import action, fill
from gui.widgets.messages import ask_for_item, ask_for_text, menu_text


class PlanActions(QObject):
    def __init__(self, document: Document, edits: PlanEdits, planner: Planner, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._edits, self._window = document, edits, parent
        self.earlier = action(self, "Visit &earlier", lambda: edits.nudge(self._selected(), -1), "Alt+Up")
        self.later = action(self, "Visit la&ter", lambda: edits.nudge(self._selected(), 1), "Alt+Down")
        self.unassign = action(self, "&Unassign", lambda: edits.move_stops(self._selected(), None), "Ctrl+U")
        self.insert = action(
            self,
            "Insert at &best place",
            lambda: planner.insert(self._to_insert()),
            "Ctrl+B",
            icon="insert",
            tip="Fit the unassigned in without changing the rest",
        )
        self.pin = action(
            self,
            "Pi&n to this van",
            lambda: edits.set_pinned(self._selected(), self.pin.isChecked()),
            "Ctrl+Shift+L",
            icon="pin",
            tip="Pin: improving the plan keeps the stop on this van",
        )
        self.lock = action(
            self,
            "&Lock route",
            self._lock,
            "Ctrl+L",
            icon="lock",
            tip="Lock: improving the plan leaves the route alone",
        )
        self.driver = action(self, "&Driver's name…", self._ask_for_driver, "Ctrl+R", icon="driver")
        self.add_van = action(self, "&Add a van", self._add_van, icon="van", tip="Add an empty van to drag stops onto")
        self.pin.setCheckable(True)
        self.lock.setCheckable(True)
        self.move_menu = QMenu("&Move to", parent)
        self.move_menu.setStyleSheet("QMenu { menu-scrollable: 1; }")
        self.move_menu.aboutToShow.connect(self._list_routes)
        self._context_menu = fill(QMenu(parent), *self.entries())
        for signal in (document.selection_changed, document.schedule_changed, document.searching_changed):
            signal.connect(self._update)
        self._update()

    def entries(self) -> tuple[QAction | QMenu | None, ...]:
        stops = (self.earlier, self.later, self.move_menu, self.unassign, self.insert, self.pin)
        return (*stops, None, self.lock, self.driver, self.add_van)

    def show_menu(self, at: QPoint) -> None:
        self._context_menu.popup(at)

    def _selected(self) -> frozenset[str]:
        return self._document.selection.suppliers

    def _routes_of_selection(self) -> list[int]:
        selected = self._selected()
        return [index for index, route in enumerate(self._edits.plan.routes) if not selected.isdisjoint(route.stops)]

    def _route(self) -> int | None:
        """The selected route, or the only one that selected stops are on."""
        holders = self._routes_of_selection()
        return holders[0] if len(holders) == 1 else self._document.selection.route

    def _to_insert(self) -> list[str]:
        """The unassigned among the selected suppliers; with none selected, all of them."""
        schedule, selected = self._document.schedule, self._selected()
        waiting = [entry.id for entry in schedule.unassigned] if schedule else []
        return [one for one in waiting if one in selected] if selected else waiting

    def _update(self) -> None:
        document, routes = self._document, self._edits.plan.routes
        free, selected, route = not document.searching, self._selected(), self._route()
        holders = [routes[index] for index in self._routes_of_selection()]
        for step in (self.earlier, self.later):
            step.setEnabled(free and len(holders) == 1)
        for change in (self.unassign, self.pin):
            change.setEnabled(free and bool(holders))
        for change in (self.lock, self.driver):
            change.setEnabled(free and route is not None)
        self.move_menu.menuAction().setEnabled(free and bool(selected and routes))
        self.insert.setEnabled(free and bool(self._to_insert()))
        self.add_van.setEnabled(free and bool(document.problem.suppliers))
        self.pin.setChecked(bool(holders) and all(selected.intersection(one.stops) <= one.pinned for one in holders))
        self.lock.setChecked(route is not None and routes[route].locked)

    def _list_routes(self) -> None:
        self.move_menu.clear()
        schedule, units = self._document.schedule, self._document.units
        for index, route in enumerate(schedule.routes if schedule else ()):
            move = partial(self._edits.move_to_best_position, self._selected(), index)
            text = menu_text(f"{route_title(route)} ({route_figures(route, units)})")
            self.move_menu.addAction(action(self.move_menu, text, move))

    def _lock(self) -> None:
        if (route := self._route()) is not None:
            self._edits.set_locked(route, self.lock.isChecked())

    def _ask_for_driver(self) -> None:
        if (index := self._route()) is None:
            return
        route = self._edits.plan.routes[index]
        if (
            driver := ask_for_text(self._window, "Driver's name", f"Who drives {route.label}?", route.driver)
        ) is not None:
            self._edits.set_driver(index, driver)

    def _add_van(self) -> None:
        names = [vehicle.name for vehicle in self._document.problem.fleet]
        if name := names[0] if len(names) == 1 else ask_for_item(self._window, "Add a van", "Which type?", names):
            self._edits.add_van(name)
