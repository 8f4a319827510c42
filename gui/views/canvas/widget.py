"""The map, and what the mouse does on it."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer, Signal
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QToolTip

from gui.planning import wording
from gui.planning.calls import Slot
from gui.session.document import Document
from gui.views.canvas.asking import AskingView
from gui.views.canvas.geometry import Geometry, Places, distance_to_line, nearest_point
from gui.views.canvas.layers import StreetLayer
from gui.views.canvas.pins import orders_at, slot_after, with_pin_at
from gui.views.canvas.plan_layer import PlanLayer
from gui.views.dragging import Dragged
from gui.widgets.messages import tooltip
from tdvrp.model import Depot, Point, Supplier

_REACH_PIXELS = 11
_MOST_DESCRIBED = 4
_MOST_DRAWN_AT_ONCE = 3000
_MOST_UNCROWDED = 200
_BREATH_MS = 30
_WORLD = np.array([[-170.0, -50.0], [170.0, 70.0]])
_DEPOT_PROMPT = "Where is the depot? Click its place on the map, or type its position under Fleet."
_FIRST_PROMPT = "Start with the depot: type its position under Fleet, or click the map to sketch a day around it."
_DRAG_HINT = "Drop it on a stop or a route to change the plan. To correct its position, hold Shift and drag it."


class RouteCanvas(AskingView):
    menu_requested = Signal(QPoint)  # on the screen, for the selection
    message = Signal(str)
    dropped = Signal(object, int, object)  # the arguments of `Dragged.drop`: what, the route, and a slot or None

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._asks_for_depot = False
        self._pressed_at: QPointF | None = None
        self._held_place: int | None = None
        self._moves_gate = False
        self.layout_of_day = Geometry(Places(document.problem), None, document.map_geometry)
        self._streets, self._plan = StreetLayer(), PlanLayer(self.layout_of_day)
        self.add_layers(self._streets, self._plan)
        self.setAccessibleName("Map")
        self.setMinimumSize(240, 160)
        self._redraw = QTimer(self, singleShot=True, interval=_BREATH_MS)
        self._redraw.timeout.connect(self._refresh)
        document.schedule_changed.connect(self._follow_plan)
        document.map_geometry_changed.connect(self._refresh)
        document.selection_changed.connect(self._show_selection)
        document.opened.connect(self._start_day)
        self._refresh()
        self.fit()

    def ask_for_depot(self) -> None:
        prompt = _DEPOT_PROMPT if self.overlay.has_places else _FIRST_PROMPT
        self.pick_point(prompt, lambda position: self._move_place(0, position))
        self._asks_for_depot = True

    def cancel_question(self) -> None:
        self._asks_for_depot = False
        super().cancel_question()

    def pixel_of(self, place: int) -> QPoint:
        """By its number in `Problem.places`."""
        return QPointF(*self.screen_map.pixels(self.layout_of_day.places[place])).toPoint()

    def extent(self) -> tuple[np.ndarray, np.ndarray]:
        projection = self.layout_of_day.projection
        low, high = self.layout_of_day.bounds() or projection.to_plane(_WORLD)
        return (low - 10, high + 10) if (high - low).max() < 1e-4 else (low, high)

    def details_at(self, pixel: QPointF) -> str:
        if self._redraw.isActive():
            return ""
        document, place, van = self._document, self._place_at(pixel), self._van_at(pixel)
        problem, schedule = document.problem, document.schedule
        if van is not None and schedule:
            return f"{wording.route_title(schedule.routes[van])} should be here now"
        if place is None:
            route = self._route_at(pixel)
            return wording.route_details(schedule.routes[route], problem) if route is not None and schedule else ""
        if isinstance(depot := problem.places[place], Depot):
            return wording.depot_details(depot, document.units) + "\nHold Shift and drag to move it" * self._is_movable(
                place
            )
        orders = orders_at(problem, place)
        texts = [wording.place_details(document, order) for order in orders[:_MOST_DESCRIBED]]
        return "\n\n".join([f"{len(orders)} orders at this gate"] * (len(orders) > 1) + texts)

    def _start_day(self) -> None:
        self.cancel_question()
        self.fit()
        problem = self._document.problem
        # A click on an empty map of the world could land anywhere.
        has_bearings = not problem.geographic or (self.overlay.has_places and not problem.depot.address)
        if problem.depot.position is None and problem.roads.table is None and has_bearings:
            self.ask_for_depot()

    def _follow_plan(self) -> None:
        """A large plan is drawn in a turn of its own, so that the window answers between the lists and the map."""
        problem = self._document.problem
        if problem is self.layout_of_day.problem and len(problem.suppliers) > _MOST_DRAWN_AT_ONCE:
            self._redraw.start()
        else:
            self._refresh()

    def _refresh(self) -> None:
        self._redraw.stop()
        document, had_places = self._document, self.overlay.has_places
        day = self.layout_of_day.day if self.layout_of_day.problem is document.problem else Places(document.problem)
        self.layout_of_day = geometry = Geometry(day, document.schedule, document.map_geometry)
        self._held_place = self.overlay.dragged = None
        self._streets.show_streets(document.map_geometry.streets, geometry.projection)
        self._plan.show_geometry(geometry)
        self._plan.show_selection(document.selection)
        self.overlay.projection, self.overlay.units = geometry.projection, document.units
        self.overlay.credit, self.overlay.has_places = document.map_geometry.credit, bool(geometry.located.any())
        if self._asks_for_depot and document.problem.depot.position:
            self.cancel_question()
        all_shown = self.screen_map.shows(self.screen_map.pixels(geometry.places[geometry.located]), 0).all()
        if self.overlay.has_places and (not had_places or (self.is_fitted and not all_shown)):
            self.fit()

    def _show_selection(self) -> None:
        selection, geometry, screen = self._document.selection, self.layout_of_day, self.screen_map
        self._plan.show_selection(selection)
        if len(selection.suppliers) == 1 and (place := geometry.problem.numbers.get(min(selection.suppliers))):
            point = geometry.places[place]
            if geometry.located[place] and not screen.shows(screen.pixels(point), 0):
                self.pan(*(point - screen.plane(QPointF(self.rect().center()))))

    def _move_place(self, place: int, position: Point) -> None:
        document, moved = self._document, self._document.problem.places[place]
        name = "move a supplier's pin"
        if isinstance(moved, Depot):
            name = "place a home" if moved.is_home else "place the depot"
        before = document.problem
        document.edit_problem(name, with_pin_at(before, place, position, document.selection.suppliers))
        if document.problem is not before:
            self.message.emit(f"Moved {wording.one_line(moved.label)}. Undo puts it back.")

    def _van_at(self, pixel: QPointF) -> int | None:
        screen = self.screen_map
        vans = np.array([(np.nan, np.nan) if one.van is None else one.van for one in self.layout_of_day.routes])
        return nearest_point(vans.reshape(-1, 2), screen.plane(pixel), _REACH_PIXELS / screen.scale)

    def _place_at(self, pixel: QPointF) -> int | None:
        """Of several orders at one gate, a selected one."""
        screen, points = self.screen_map, self.layout_of_day.places
        place = nearest_point(points, screen.plane(pixel), _REACH_PIXELS / screen.scale)
        alike = [] if place is None else np.flatnonzero((points == points[place]).all(axis=1)).tolist()
        return next(filter(self._is_selected, alike), place)

    def _route_at(self, pixel: QPointF) -> int | None:
        screen = self.screen_map
        gaps = [distance_to_line(route.line, screen.plane(pixel)) for route in self.layout_of_day.routes]
        return int(np.argmin(gaps)) if gaps and min(gaps) * screen.scale <= 5 else None

    def _is_movable(self, place: int | None) -> bool:
        """Whether its position may be changed."""
        table = self._document.problem.roads.table
        has_own_distances = table is not None and table.positions is None
        return not (place is None or self._question or self._document.searching or has_own_distances)

    def _is_draggable(self, place: int | None) -> bool:
        """Whether it is a stop to take elsewhere. On a crowded map it must be selected, or no pan could start."""
        geometry, screen = self.layout_of_day, self.screen_map
        if place is None or self._question or self._document.searching or geometry.day.is_depot[place]:
            return False
        in_view = screen.shows(screen.pixels(geometry.places[geometry.located]), 0).sum()
        return self._is_selected(place) or in_view <= _MOST_UNCROWDED

    def _stops_with(self, place: int) -> set[str]:
        """The selection if the place is part of it, or else the orders at its gate."""
        if self._is_selected(place):
            return set(self._document.selection.suppliers)
        return {order.id for order in orders_at(self._document.problem, place)}

    def _target_at(self, pixel: QPointF, held: int) -> tuple[int, Slot | None, str] | None:
        """The route and slot that a drop here means, and the same in words."""
        schedule, place, route_of = self._document.schedule, self._place_at(pixel), self.layout_of_day.route_of
        if schedule is None:
            return None
        if place is None:
            # A stop that is let go a little way along its own line has only been nudged.
            if (route := self._route_at(pixel)) is None or route == route_of[held]:
                return None
            return route, None, f"in the best place on {wording.route_title(schedule.routes[route])}"
        supplier, route = self._document.problem.places[place], int(route_of[place])
        if not isinstance(supplier, Supplier) or route < 0 or supplier.id in self._stops_with(held):
            return None
        words = f"after {wording.one_line(supplier.label)} on {wording.route_title(schedule.routes[route])}"
        return route, slot_after(schedule.routes[route], supplier), words

    def _show_drag(self, held: int, pixel: QPointF) -> None:
        self.overlay.dragged = (self.layout_of_day.places[held], self.screen_map.plane(pixel))
        self.overlay.update()
        if not self._moves_gate:
            target = self._target_at(pixel, held)
            self.message.emit(f"Let go to put it {target[2]}." if target else _DRAG_HINT)

    def _drop(self, held: int, pixel: QPointF) -> None:
        if self._moves_gate:
            self._move_place(held, self._position_of(self.screen_map.plane(pixel)))
        elif target := self._target_at(pixel, held):
            self.message.emit("")
            self.dropped.emit(Dragged(sorted(self._stops_with(held))), *target[:2])

    def _is_selected(self, place: int | None) -> bool:
        document = self._document
        if place is None or self.layout_of_day.day.is_depot[place]:
            return False
        return document.problem.places[place].id in document.selection.suppliers

    def _select_at(self, pixel: QPointF, *, extend: bool = False) -> None:
        if self._redraw.isActive():
            self._refresh()
        document, place = self._document, self._place_at(pixel)
        if place is None or self.layout_of_day.day.is_depot[place]:
            document.select(route=self._route_at(pixel) if place is None else None)
            return
        clicked, route = (
            {order.id for order in orders_at(document.problem, place)},
            int(self.layout_of_day.route_of[place]),
        )
        if extend:
            document.select(document.selection.suppliers ^ clicked)
        else:
            document.select(clicked, route if route >= 0 else None)

    def _has_moved(self, event: QMouseEvent) -> bool:
        if self._pressed_at and (event.position() - self._pressed_at).manhattanLength() >= 6:
            self._pressed_at = None
        return self._pressed_at is None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.RightButton:
            return
        place = self._place_at(event.position())
        self._pressed_at = event.position() if event.button() == Qt.MouseButton.LeftButton else None
        self._moves_gate = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        can_hold = self._is_movable if self._moves_gate else self._is_draggable
        self._held_place = place if self._pressed_at and can_hold(place) else None
        if self._held_place is None:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point, has_moved = self.screen_map.plane(event.position()), self._has_moved(event)
        if self._held_place is not None:
            if has_moved:
                self._show_drag(self._held_place, event.position())
            return
        super().mouseMoveEvent(event)
        if self._question:
            self._show_outline(point)
        elif not event.buttons():
            place = self._place_at(event.position())
            over = Qt.CursorShape.ArrowCursor if place is None else Qt.CursorShape.PointingHandCursor
            would_move = event.modifiers() & Qt.KeyboardModifier.ShiftModifier and self._is_movable(place)
            self.viewport().setCursor(Qt.CursorShape.SizeAllCursor if would_move else over)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        held, is_click = self._held_place, not self._has_moved(event)
        self._pressed_at = self._held_place = self.overlay.dragged = None
        self.overlay.update()
        if held is None:
            super().mouseReleaseEvent(event)
        if is_click and self._question:
            self._answer_with(self._question, event.position())
        elif is_click:
            self._select_at(event.position(), extend=bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier))
        elif held is not None and self.rect().contains(event.position().toPoint()):
            self._drop(held, event.position())

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self._question:
            return
        is_selected = self._is_selected(self._place_at(QPointF(event.pos())))
        if event.reason() == QContextMenuEvent.Reason.Mouse and not is_selected:
            self._select_at(QPointF(event.pos()))
        self.menu_requested.emit(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            if not self._question and self._held_place is None:
                self._document.select()
            self._held_place = self.overlay.dragged = None
            self.cancel_question()
        else:
            super().keyPressEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), tooltip(self.details_at(QPointF(event.pos()))), self)
            return True
        return super().viewportEvent(event)
