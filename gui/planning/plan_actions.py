"""Menu and keyboard equivalents of everything that can be done to the selected stops, unloading or route."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QPoint
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from gui.planning.calls import Slot
from gui.planning.departure_dialog import DepartureDialog
from gui.planning.plan_edits import PlanEdits
from gui.planning.planner import Planner
from gui.planning.verdict import risk_advice
from gui.planning.wording import route_figures, route_title
from gui.session.document import Document
from gui.widgets.actions import action, fill
from gui.widgets.messages import ask_for_item, ask_for_text, menu_text
from tdvrp.model import Route
from tdvrp.schedule.spares import free_vans


class PlanActions(QObject):
    def __init__(self, document: Document, edits: PlanEdits, planner: Planner, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._edits, self._window = document, edits, parent
        self.earlier = action(self, "Visit &earlier", partial(self._nudge, -1), "Alt+Up")
        self.later = action(self, "Visit la&ter", partial(self._nudge, 1), "Alt+Down")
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
        self.add_unload = action(self, "Unl&oad after this stop", self._add_unload, "Ctrl+Shift+U", icon="depot")
        self.remove_unload = action(self, "&Remove this unloading", edits.remove_selected)
        self.lock = action(
            self,
            "&Lock route",
            self._lock,
            "Ctrl+L",
            icon="lock",
            tip="Lock: improving the plan leaves the route alone",
        )
        self.driver = action(self, "&Driver's name…", self._ask_for_driver, "Ctrl+R", icon="driver")
        self.departure = action(self, "Departure ti&me…", self._ask_for_departure, "Ctrl+Shift+T", icon="clock")
        self.add_van = action(self, "&Add a van", self._add_van, icon="van", tip="Add a free van to drag stops onto")
        self.pin.setCheckable(True)
        self.lock.setCheckable(True)
        self.move_menu = QMenu("Mo&ve to", parent)
        self.move_menu.setStyleSheet("QMenu { menu-scrollable: 1; }")
        self.move_menu.aboutToShow.connect(self._list_routes)
        self.depot_menu = QMenu("Unload at anot&her depot", parent)
        self.depot_menu.aboutToShow.connect(self._list_depots)
        self.context_menu = QMenu(parent)
        self.more_entries: Callable[[], list[QAction]] = list  # which lead the right-click menu
        for signal in (document.selection_changed, document.schedule_changed, document.searching_changed):
            signal.connect(self._update)
        self._update()

    def entries(self) -> tuple[QAction | QMenu | None, ...]:
        stops = (self.earlier, self.later, self.move_menu, self.unassign, self.insert, self.pin)
        unloads = (self.add_unload, self.depot_menu, self.remove_unload)
        return (*stops, None, *unloads, None, self.lock, self.driver, self.departure, self.add_van)

    def show_menu(self, at: QPoint) -> None:
        self.context_menu.clear()
        fill(self.context_menu, *self.more_entries(), None, *self.entries()).popup(at)

    def _selected(self) -> frozenset[str]:
        return self._document.selection.suppliers

    def _routes_of_selection(self) -> list[int]:
        selected = self._selected()
        routes = self._edits.plan.routes if selected else ()
        return [index for index, route in enumerate(routes) if not selected.isdisjoint(route.stops)]

    def _route(self) -> int | None:
        """The selected route, or the only one that selected stops are on."""
        holders = self._routes_of_selection()
        return holders[0] if len(holders) == 1 else self._document.selection.route

    def _unload(self) -> tuple[int, int] | None:
        """The selected unloading, if it lies ahead."""
        route, after = self._document.selection.route, self._document.selection.unload
        return None if route is None or after is None or not self._edits.is_open(route, Slot(after)) else (route, after)

    def _place_for_unload(self) -> tuple[int, int] | None:
        """Just after the last selected stop, unless that is past or the van unloads there already."""
        if len(holders := self._routes_of_selection()) != 1:
            return None
        route = self._edits.plan.routes[holders[0]]
        after = max(place for place, stop in enumerate(route.stops, 1) if stop in self._selected())
        is_free = after not in dict(route.unloads) and self._edits.is_open(holders[0], Slot(after))
        return (holders[0], after) if is_free else None

    def _to_insert(self) -> list[str]:
        """The unassigned among the selected suppliers; with none selected, all of them."""
        schedule, selected = self._document.schedule, self._selected()
        waiting = [entry.id for entry in schedule.unassigned if not entry.supplier.skipped] if schedule else []
        return [one for one in waiting if one in selected] if selected else waiting

    def _update(self) -> None:
        document, routes = self._document, self._edits.plan.routes
        free, selected, route = document.can_change, self._selected(), self._route()
        holders = [routes[index] for index in self._routes_of_selection()]
        can_move, unload = bool(selected and self._edits.in_plan_order(selected)), self._unload()
        has_left = (
            route is not None
            and document.schedule
            and any(one.is_past for one in document.schedule.routes[route].activities)
        )
        wanted = {
            (self.earlier, self.later): (can_move and len(holders) == 1) or unload,
            (self.unassign, self.pin): can_move and holders,
            (self.lock, self.driver): route is not None,
            (self.departure,): route is not None and not has_left,
            (self.move_menu.menuAction(),): can_move and routes,
            (self.insert,): self._to_insert(),
            (self.add_unload,): self._place_for_unload(),
            (self.remove_unload, self.depot_menu.menuAction()): unload,
            (self.add_van,): document.problem.suppliers and self._free_vans(),
        }
        for entries, is_possible in wanted.items():
            for entry in entries:
                entry.setEnabled(free and bool(is_possible))
        self.remove_unload.setVisible(unload is not None or any(one.unloads for one in routes))
        self.depot_menu.menuAction().setVisible(any(not depot.is_home for depot in document.problem.other_depots))
        self.pin.setChecked(bool(holders) and all(selected.intersection(one.stops) <= one.pinned for one in holders))
        self.lock.setChecked(route is not None and routes[route].locked)

    def _nudge(self, step: int) -> None:
        if unload := self._unload():
            self._edits.move_unload(*unload, unload[1] + step)
        else:
            self._edits.nudge(self._selected(), step)

    def _add_unload(self) -> None:
        if place := self._place_for_unload():
            self._edits.add_unload(*place)

    def _list_routes(self) -> None:
        self.move_menu.clear()
        schedule, units = self._document.schedule, self._document.units
        for index, route in enumerate(schedule.routes if schedule else ()):
            move = partial(self._edits.move_to_best_position, self._selected(), index)
            entry = action(self.move_menu, menu_text(f"{route_title(route)} ({route_figures(route, units)})"), move)
            entry.setEnabled(self._edits.is_open(index))
            self.move_menu.addAction(entry)

    def _list_depots(self) -> None:
        self.depot_menu.clear()
        if not (unload := self._unload()):
            return
        problem, route = self._document.problem, self._edits.plan.routes[unload[0]]
        depots = problem.unloading_depots(problem.vehicle_type(route.vehicle_type))
        for depot_id, name in {"": "The nearest", **{depot.id: depot.label for depot in depots}}.items():
            entry = action(self.depot_menu, menu_text(name), partial(self._edits.send_unload, *unload, depot_id))
            entry.setCheckable(True)
            entry.setChecked(depot_id == dict(route.unloads).get(unload[1], ""))
            self.depot_menu.addAction(entry)

    def _lock(self) -> None:
        if (route := self._route()) is not None:
            self._edits.set_locked(route, self.lock.isChecked())

    def _ask_for_driver(self) -> None:
        if (index := self._route()) is None or not (schedule := self._document.schedule):
            return
        route = schedule.routes[index]
        driver = ask_for_text(self._window, "Driver's name", f"Who drives {route.label}?", route.driver)
        if driver is not None:
            self._edits.set_driver(index, "" if driver == route.vehicle.driver else driver)

    def _ask_for_departure(self) -> None:
        document = self._document
        if (index := self._route()) is None or not document.schedule:
            return
        advice = risk_advice(document, index)
        dialog = DepartureDialog(self._window, document.problem, document.schedule.routes[index], advice)
        if dialog.exec():
            self._edits.set_departure(index, dialog.departure)
        dialog.deleteLater()

    def _free_vans(self) -> list[Route]:
        return free_vans(self._document.problem, self._edits.plan)

    def _add_van(self) -> None:
        names = [van.vehicle_type for van in self._free_vans()]
        if name := names[0] if len(names) == 1 else ask_for_item(self._window, "Add a van", "Which type?", names):
            self._edits.add_van(name)
