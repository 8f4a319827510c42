"""The timeline's rows, and what the mouse and keys do on them."""

from __future__ import annotations

import math

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QDragEnterEvent,
    QDragLeaveEvent,
    QDragMoveEvent,
    QDropEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea, QApplication, QFrame, QToolTip

from gui.planning import wording
from gui.planning.calls import Slot, Step, numbered_steps
from gui.planning.plan_edits import PlanEdits
from gui.planning.verdict import risk_advice, routes_at_risk
from gui.session.document import Document
from gui.views.colours import colours_of
from gui.views.dragging import drag_selection, unpack
from gui.views.timeline.drawing import Frame, TimelineArtist, is_selected
from gui.views.timeline.spans import route_spans
from gui.widgets.messages import tooltip
from tdvrp.display.units import Units
from tdvrp.model import DAY
from tdvrp.schedule.results import RouteSchedule

_ARROWS = {Qt.Key.Key_Up: (-1, 0), Qt.Key.Key_Down: (1, 0), Qt.Key.Key_Left: (0, -1), Qt.Key.Key_Right: (0, 1)}


class TimelineChart(QAbstractScrollArea):
    menu_requested = Signal(QPoint)
    departure_requested = Signal()  # for the selected route

    def __init__(self, document: Document, edits: PlanEdits) -> None:
        super().__init__()
        self._document, self._edits = document, edits
        self._pressed_at: QPointF | None = None
        self._target: tuple[int, Slot] | None = None
        self.setAccessibleName("Timeline")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAcceptDrops(True)
        self.viewport().setMouseTracking(True)
        document.schedule_changed.connect(self._refresh)
        document.selection_changed.connect(self._reveal_selection)
        document.risk_changed.connect(self._refresh)

    @property
    def _routes(self) -> tuple[RouteSchedule, ...]:
        schedule = self._document.schedule
        return schedule.routes if schedule else ()

    @property
    def frame(self) -> Frame:
        busy = [route for route in self._routes if route.activities and math.isfinite(route.back)]
        opens, closes = self._document.problem.horizon
        first = min((route.depart for route in busy), default=opens)
        last = max((route.back for route in busy), default=closes)
        if under_way := self._document.problem.under_way:
            first, last = min(first, under_way.now), max(last, under_way.now)
        margin, metrics, size = max(last - first, 1) * 0.02, self.fontMetrics(), self.viewport().size()
        left, column = metrics.averageCharWidth() * 22, metrics.horizontalAdvance(Units().time(DAY + 600)) + 36
        right, scroll = max(size.width() - column, left + 50), self.verticalScrollBar().value()
        last = max(first, last) + margin
        # A few vans get taller rows, which are easier to aim at.
        row = min(max(size.height() // (len(self._routes) + 1), metrics.height() + 6), metrics.height() + 14)
        return Frame(first - margin, last, left, right, size.width(), size.height(), row, scroll)

    def pixel_of(self, route: int, call: int) -> QPoint:
        """Of the route's stops and unloadings, counted from 0."""
        activity = self._calls(route)[call].activity
        return self.frame.block(route, activity.start, activity.leave).center().toPoint()

    def details_at(self, at: QPointF) -> str:
        index, step = self._hit(at)
        if index is None:
            return ""
        document, route, units, time = (
            self._document,
            self._routes[index],
            self._document.units,
            self.frame.time(at.x()),
        )
        if step:
            chance = document.risk.late_chance.get(step.supplier_id or "") if document.risk else None
            share = "" if chance is None or step.activity.is_past else "under 1%" if chance < 0.005 else f"{chance:.0%}"
            return wording.step_details(route, step, document.problem) + (share and f"\nChance of being late: {share}")
        for span in route_spans(document.problem, route):
            if span.start <= time < span.end:
                where = f"{'to' if span.kind == 'driving' else 'at'} {span.step.activity.place.label}"
                what = f"{span.kind.capitalize()} {where}"
                return f"{what}\n{units.span(span.start, span.end)} ({units.duration(span.end - span.start)})"
        lines = [wording.route_details(route, document.problem), risk_advice(document, index)]
        return "\n".join(filter(None, [*lines, "Double-click to set the time." * (at.x() > self.frame.right)]))

    def _calls(self, index: int) -> list[Step]:
        """What can be selected: stops and unloadings."""
        steps = numbered_steps(self._document.problem, self._routes[index])
        return [step for step in steps if step.activity.kind in ("stop", "unload")]

    def _hit(self, at: QPointF) -> tuple[int | None, Step | None]:
        """The route, and the call on it."""
        frame = self.frame
        index = frame.row_at(at.y())
        if at.y() < frame.row_height or not 0 <= index < len(self._routes):
            return None, None
        calls = self._calls(index)
        blocks = (frame.block(index, step.activity.start, step.activity.leave) for step in calls)
        gaps = [max(block.left() - at.x(), at.x() - block.right()) for block in blocks]
        return index, calls[gaps.index(min(gaps))] if gaps and min(gaps) <= 3 else None

    def _refresh(self) -> None:
        frame, bar = self.frame, self.verticalScrollBar()
        bar.setRange(0, max((len(self._routes) + 1) * frame.row_height - frame.height, 0))
        bar.setSingleStep(frame.row_height)
        bar.setPageStep(frame.height - frame.row_height)
        self.viewport().update()

    def _selected_route(self) -> int | None:
        selection = self._document.selection
        routes = enumerate(self._routes if selection.suppliers else ())
        return next(
            (index for index, one in routes if not selection.suppliers.isdisjoint(one.route.stops)), selection.route
        )

    def _reveal_selection(self) -> None:
        if (index := self._selected_route()) is not None:
            frame, bar = self.frame, self.verticalScrollBar()
            row = frame.row(index)
            bar.setValue(bar.value() + int(min(row.top() - frame.row_height, max(row.bottom() - frame.height, 0))))
        self.viewport().update()

    def _select(self, index: int | None, step: Step | None, *, extend: bool = False) -> None:
        document = self._document
        clicked = {step.supplier_id} if step and step.supplier_id else set()
        if extend:
            document.select(document.selection.suppliers ^ clicked)
        else:
            document.select(clicked, index, unload=step.unload if step else None)

    def _step_selection(self, down: int, along: int) -> None:
        index, selection = self._selected_route(), self._document.selection
        index = 0 if index is None else min(max(index + down, 0), len(self._routes) - 1)
        calls = [step for step in self._calls(index) if not step.activity.failed]
        present = next((place for place, step in enumerate(calls) if is_selected(step, index, selection)), -1)
        place = min(-1 if down else present + along, len(calls) - 1)
        self._select(index, calls[place] if place >= 0 else None)

    def _target_of(self, event: QDropEvent) -> tuple[int, Slot] | None:
        dragged, index = unpack(self._document, event.mimeData()), self._hit(event.position())[0]
        if dragged is None or index is None:
            return None
        time = self.frame.time(event.position().x())
        passed = (step.after for step in self._calls(index) if (step.activity.start + step.activity.leave) / 2 < time)
        slot = max(passed, default=Slot(0))
        return (index, slot) if dragged.may_go(self._edits, index, slot) else None

    def _time_of(self, index: int, slot: Slot) -> float:
        """Halfway between the calls on either side."""
        route, calls = self._routes[index], self._calls(index)
        after = max((step.activity.leave for step in calls if step.after <= slot), default=route.depart)
        return (after + min((step.activity.start for step in calls if step.after > slot), default=route.back)) / 2

    def paintEvent(self, event: QPaintEvent) -> None:
        frame, routes, selection, risk = self.frame, self._routes, self._document.selection, self._document.risk
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), self.palette().base())
            if not routes or not (schedule := self._document.schedule):
                painter.setPen(self.palette().placeholderText().color())
                hint = "Once there is a plan, each van's day shows here."
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, hint)
                return
            artist = TimelineArtist(
                painter, frame, self.palette(), self._document.problem, is_closed=self._document.is_closed
            )
            artist.ground()
            at_risk = set(routes_at_risk(self._document))
            colours = colours_of(self._document.problem, self._document.schedule)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for index in range(
                max(frame.row_at(frame.row_height), 0), min(frame.row_at(frame.height) + 1, len(routes))
            ):
                route = routes[index]
                if index == (self._target[0] if self._target else selection.route):
                    artist.highlight(index)
                artist.route(index, route, QColor(colours[index]), selection, risk.tight_stops if risk else frozenset())
                artist.departure(index, route, is_at_risk=index in at_risk)
                if self._target and self._target[0] == index and route.activities:
                    artist.drop_mark(index, self._time_of(*self._target))
            artist.header(len(schedule.unassigned))
            artist.now()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._refresh()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        index, step = self._hit(event.position())
        can_drag = step is not None and step.is_movable and event.button() == Qt.MouseButton.LeftButton
        self._pressed_at = event.position() if can_drag else None
        extend = bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
        if extend or index is None or step is None or not is_selected(step, index, self._document.selection):
            self._select(index, step, extend=extend)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.position().x() > self.frame.right and self._hit(event.position())[0] is not None:
            self.departure_requested.emit()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not event.buttons():
            step = self._hit(event.position())[1]
            can_drag = step and step.is_movable and not self._document.searching
            self.viewport().setCursor(Qt.CursorShape.OpenHandCursor if can_drag else Qt.CursorShape.ArrowCursor)
        elif (
            self._pressed_at
            and (event.position() - self._pressed_at).manhattanLength() >= QApplication.startDragDistance()
        ):
            self._pressed_at = None
            drag_selection(self, self._document, self._edits)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Delete:
            self._edits.remove_selected()
        elif event.key() in _ARROWS and self._routes:
            self._step_selection(*_ARROWS[Qt.Key(event.key())])
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu_requested.emit(event.globalPos())

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(unpack(self._document, event.mimeData()) is not None)

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        frame, y = self.frame, event.position().y()
        step = (y > frame.height - 8) - (y < frame.row_height)
        self.verticalScrollBar().setValue(frame.scroll + 6 * step)
        self._target = self._target_of(event)
        event.setAccepted(self._target is not None)
        self.viewport().update()

    def dragLeaveEvent(self, event: QDragLeaveEvent) -> None:
        self._target = None
        self.viewport().update()

    def dropEvent(self, event: QDropEvent) -> None:
        self.dragLeaveEvent(QDragLeaveEvent())
        if (target := self._target_of(event)) and (dragged := unpack(self._document, event.mimeData())):
            event.accept()
            dragged.drop(self._edits, *target)

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), tooltip(self.details_at(QPointF(event.pos()))), self)
            return True
        return super().viewportEvent(event)
