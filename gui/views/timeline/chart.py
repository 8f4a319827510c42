"""The timeline's rows, and what the mouse and keys do on them."""

from __future__ import annotations

import math

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import (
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
from gui.planning.plan_edits import PlanEdits
from gui.session.document import Document
from gui.views.dragging import drag_stops, unpack_stops
from gui.views.timeline.drawing import Frame, TimelineArtist
from gui.views.timeline.spans import route_spans
from gui.widgets.messages import tooltip
from tdvrp.display.units import Units
from tdvrp.model import DAY
from tdvrp.schedule.results import RouteSchedule

_ARROWS = {Qt.Key.Key_Up: (-1, 0), Qt.Key.Key_Down: (1, 0), Qt.Key.Key_Left: (0, -1), Qt.Key.Key_Right: (0, 1)}


class TimelineChart(QAbstractScrollArea):
    menu_requested = Signal(QPoint)

    def __init__(self, document: Document, edits: PlanEdits) -> None:
        super().__init__()
        self._document, self._edits = document, edits
        self._pressed_at: QPointF | None = None
        self._target: tuple[int, int] | None = None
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
        busy = [route for route in self._routes if route.stops and math.isfinite(route.back)]
        opens, closes = self._document.problem.horizon
        first = min((route.depart for route in busy), default=opens)
        last = max((route.back for route in busy), default=closes)
        margin, metrics, size = max(last - first, 1) * 0.02, self.fontMetrics(), self.viewport().size()
        left, column = metrics.averageCharWidth() * 22, metrics.horizontalAdvance(Units().time(DAY + 600)) + 20
        right, scroll = max(size.width() - column, left + 50), self.verticalScrollBar().value()
        last = max(first, last) + margin
        return Frame(first - margin, last, left, right, size.width(), size.height(), metrics.height() + 6, scroll)

    def pixel_of(self, route: int, position: int) -> QPoint:
        stop = self._routes[route].stops[position]
        return self.frame.block(route, stop.start, stop.finish).center().toPoint()

    def details_at(self, at: QPointF) -> str:
        index, position = self._hit(at)
        if index is None:
            return ""
        route, units, risk, frame = self._routes[index], self._document.units, self._document.risk, self.frame
        if position is not None:
            chance = risk.late_chance.get(route.stops[position].id) if risk else None
            share = "" if chance is None else "under 1%" if chance < 0.005 else f"{chance:.0%}"
            return wording.stop_details(route, position, units) + (share and f"\nChance of being late: {share}")
        for span in route_spans(route):
            if span.start <= frame.time(at.x()) < span.end:
                place = route.stops[span.stop].supplier.label if span.stop < len(route.stops) else "the depot"
                what = f"{span.activity.capitalize()} {'to' if span.activity == 'driving' else 'at'} {place}"
                return (
                    f"{what}\n{units.time(span.start)}–{units.time(span.end)} ({units.duration(span.end - span.start)})"
                )
        return "\n".join([wording.route_details(route, units), *self._departure_advice(index)])

    def _departure_advice(self, index: int) -> list[str]:
        if not (risk := self._document.risk) or not self._routes[index].stops:
            return []
        if (latest := risk.latest_safe_departure[index]) is None:
            return [
                "However early it leaves, this route risks running late on a slow day.",
                "For safer routes, raise the safety margin under Traffic impact and plan again.",
            ]
        return [f"Latest safe departure: {self._document.units.time(latest)}"]

    def _hit(self, at: QPointF) -> tuple[int | None, int | None]:
        """The route, and the stop on it."""
        frame, routes = self.frame, self._routes
        index = frame.row_at(at.y())
        if at.y() < frame.row_height or not 0 <= index < len(routes):
            return None, None
        blocks = (frame.block(index, stop.start, stop.finish) for stop in routes[index].stops)
        gaps = [max(block.left() - at.x(), at.x() - block.right()) for block in blocks]
        return index, gaps.index(min(gaps)) if gaps and min(gaps) <= 3 else None

    def _refresh(self) -> None:
        frame, bar = self.frame, self.verticalScrollBar()
        bar.setRange(0, max((len(self._routes) + 1) * frame.row_height - frame.height, 0))
        bar.setSingleStep(frame.row_height)
        bar.setPageStep(frame.height - frame.row_height)
        self.viewport().update()

    def _selected_place(self) -> tuple[int | None, int | None]:
        selection = self._document.selection
        for index, route in enumerate(self._routes if selection.suppliers else ()):
            for position, stop in enumerate(route.route.stops):
                if stop in selection.suppliers:
                    return index, position
        return selection.route, None

    def _reveal_selection(self) -> None:
        if (index := self._selected_place()[0]) is not None:
            frame, bar = self.frame, self.verticalScrollBar()
            row = frame.row(index)
            bar.setValue(bar.value() + int(min(row.top() - frame.row_height, max(row.bottom() - frame.height, 0))))
        self.viewport().update()

    def _select(self, index: int | None, position: int | None, *, extend: bool = False) -> None:
        document = self._document
        clicked = set() if index is None or position is None else {self._routes[index].stops[position].id}
        document.select(document.selection.suppliers ^ clicked if extend else clicked, None if extend else index)

    def _target_at(self, at: QPointF) -> tuple[int, int] | None:
        if (index := self._hit(at)[0]) is None:
            return None
        time = self.frame.time(at.x())
        return index, sum((stop.start + stop.finish) / 2 < time for stop in self._routes[index].stops)

    def paintEvent(self, event: QPaintEvent) -> None:
        frame, routes, selection, risk = self.frame, self._routes, self._document.selection, self._document.risk
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), self.palette().base())
            if not routes:
                painter.setPen(self.palette().placeholderText().color())
                hint = "Once there is a plan, each van's day shows here."
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, hint)
                return
            artist = TimelineArtist(painter, frame, self.palette(), self._document.problem)
            artist.ground()
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for index in range(
                max(frame.row_at(frame.row_height), 0), min(frame.row_at(frame.height) + 1, len(routes))
            ):
                route = routes[index]
                if index == (self._target[0] if self._target else selection.route):
                    artist.highlight(index)
                artist.route(index, route, selection.suppliers, risk.late_chance if risk else {})
                if risk and route.stops:
                    artist.safe_departure(index, route, risk.latest_safe_departure[index])
                if self._target and self._target[0] == index and route.stops:
                    position = self._target[1]
                    after = route.stops[position - 1].finish if position else route.depart
                    before = route.stops[position].start if position < len(route.stops) else route.back
                    artist.drop_mark(index, (after + before) / 2)
            artist.header()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._refresh()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        index, position = self._hit(event.position())
        on_stop = index is not None and position is not None
        self._pressed_at = event.position() if on_stop and event.button() == Qt.MouseButton.LeftButton else None
        extend = bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
        stop = self._routes[index].stops[position].id if index is not None and position is not None else None
        if extend or stop not in self._document.selection.suppliers:
            self._select(index, position, extend=extend)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not event.buttons():
            on_stop = self._hit(event.position())[1] is not None and not self._document.searching
            self.viewport().setCursor(Qt.CursorShape.OpenHandCursor if on_stop else Qt.CursorShape.ArrowCursor)
        elif (
            self._pressed_at
            and (event.position() - self._pressed_at).manhattanLength() >= QApplication.startDragDistance()
        ):
            self._pressed_at = None
            drag_stops(self, self._document, self._edits.in_plan_order(self._document.selection.suppliers))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Delete:
            self._edits.move_stops(self._document.selection.suppliers, None)
        elif event.key() in _ARROWS and self._routes:
            (down, along), (index, position) = _ARROWS[Qt.Key(event.key())], self._selected_place()
            index = 0 if index is None else min(max(index + down, 0), len(self._routes) - 1)
            position = min(
                -1 if down else (-1 if position is None else position) + along, len(self._routes[index].stops) - 1
            )
            self._select(index, position if position >= 0 else None)
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu_requested.emit(event.globalPos())

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(bool(unpack_stops(self._document, event.mimeData())))

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        frame, y = self.frame, event.position().y()
        step = (y > frame.height - 8) - (y < frame.row_height)
        self.verticalScrollBar().setValue(frame.scroll + 6 * step)
        self._target = self._target_at(event.position())
        event.setAccepted(self._target is not None)
        self.viewport().update()

    def dragLeaveEvent(self, event: QDragLeaveEvent) -> None:
        self._target = None
        self.viewport().update()

    def dropEvent(self, event: QDropEvent) -> None:
        self.dragLeaveEvent(QDragLeaveEvent())
        if target := self._target_at(event.position()):
            event.accept()
            self._edits.move_stops(unpack_stops(self._document, event.mimeData()), *target)

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), tooltip(self.details_at(QPointF(event.pos()))), self)
            return True
        return super().viewportEvent(event)
