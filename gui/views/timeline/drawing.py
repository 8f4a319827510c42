"""Draws the timeline."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal, get_args

from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QPainter, QPalette, QPen

from gui.planning import wording
from gui.planning.calls import Step
from gui.session.document import Selection
from gui.views.timeline.spans import Span, SpanKind, route_spans, rush_hours
from gui.widgets.icons import icon
from gui.widgets.theme import AMBER, blend, sized, text_on, tone, translucent
from tdvrp.display.units import Units, fixed, round_length
from tdvrp.model import Problem
from tdvrp.schedule.results import RouteSchedule

Flag = Literal["risk", "grace", "broken"]
_PAST_OPACITY = 0.35
_CENTRE = Qt.AlignmentFlag.AlignCenter
_CLOCK_STEPS = (5, 10, 15, 30, 60, 120, 180, 360, 720, 1440)


@dataclass(frozen=True)
class Frame:
    """Times from `first` to `last` lie between the pixels `left` and `right`, under a header one row high."""

    first: float
    last: float
    left: int
    right: int
    width: int
    height: int
    row_height: int
    scroll: int

    def x(self, time: float) -> float:
        return self.left + (time - self.first) / (self.last - self.first) * (self.right - self.left)

    def time(self, x: float) -> float:
        return self.first + (x - self.left) / (self.right - self.left) * (self.last - self.first)

    def row(self, index: int) -> QRectF:
        return QRectF(0, (index + 1) * self.row_height - self.scroll, self.width, self.row_height)

    def row_at(self, y: float) -> int:
        return int((y + self.scroll) // self.row_height) - 1

    def block(self, index: int, start: float, end: float) -> QRectF:
        left, top = self.x(start), (index + 1) * self.row_height - self.scroll
        return QRectF(left, top + 4, max(self.x(end) - left, 3), self.row_height - 8)


class TimelineArtist:
    def __init__(
        self, painter: QPainter, frame: Frame, palette: QPalette, problem: Problem, *, is_closed: bool
    ) -> None:
        self._painter, self._frame, self._palette, self._problem = painter, frame, palette, problem
        # A closed day has no present, and nothing in it needs fading as past.
        self._under_way = None if is_closed else problem.under_way
        self._units = Units.of(problem)
        self._font = QFont(painter.font())
        self._small = sized(self._font, 0.85)
        self._ground, self._muted = palette.base().color(), palette.placeholderText().color()

    def ground(self) -> None:
        frame, painter = self._frame, self._painter
        for start, end, share in rush_hours(self._problem):
            left, right = frame.x(max(start, frame.first)), frame.x(min(end, frame.last))
            if left < right:
                painter.fillRect(QRectF(left, 0, right - left, frame.height), rush_colour(self._palette, share))
        for time in self._ticks():
            painter.fillRect(round(frame.x(time)), 0, 1, frame.height, self._palette.midlight())

    def header(self, left_out: int) -> None:
        """Its corner counts the suppliers that no row shows."""
        frame, painter = self._frame, self._painter
        painter.fillRect(0, 0, frame.width, frame.row_height, self._ground)
        painter.fillRect(0, frame.row_height - 1, frame.width, 1, self._palette.mid())
        painter.setFont(self._small)
        painter.setPen(self._muted)
        for time in self._ticks():
            if frame.x(time) < frame.right - 16 and not self._is_under_now(time):
                painter.drawText(QRectF(frame.x(time) - 50, 0, 100, frame.row_height), _CENTRE, self._units.tick(time))
        painter.drawText(QRectF(frame.right, 0, frame.width - frame.right, frame.row_height), _CENTRE, "Leaves")
        if left_out:
            painter.setFont(sized(self._small, bold=True))
            painter.setPen(tone(self._palette, "bad"))
            corner = QRectF(8, 0, frame.left, frame.row_height)
            painter.drawText(corner, Qt.AlignmentFlag.AlignVCenter, f"{fixed(left_out)} left out")

    def highlight(self, index: int) -> None:
        self._painter.fillRect(self._frame.row(index), translucent(self._palette.accent().color(), 36))

    def now(self) -> None:
        if not (under_way := self._under_way):
            return
        frame, painter, ink = self._frame, self._painter, self._palette.highlight()
        x, text = round(frame.x(under_way.now)), f"Now {self._units.time(under_way.now)}"
        painter.setFont(sized(self._small, bold=True))
        painter.fillRect(x - 1, frame.row_height - 3, 2, frame.height, ink)
        width = painter.fontMetrics().horizontalAdvance(text) + 12
        box = QRectF(min(x - width / 2, frame.right - width), 2, width, frame.row_height - 5)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(ink)
        painter.drawRoundedRect(box, 4, 4)
        painter.setPen(self._palette.highlightedText().color())
        painter.drawText(box, _CENTRE, text)

    def route(
        self, index: int, route: RouteSchedule, colour: QColor, selection: Selection, tight: frozenset[str]
    ) -> None:
        painter, spans = self._painter, route_spans(self._problem, route)
        self._name(index, route, colour)
        # The call that a van is driving to can no longer change, but it is not over.
        now = self._under_way.now if self._under_way else -math.inf
        for is_over in (True, False):
            painter.setOpacity(_PAST_OPACITY if is_over else 1)
            self._spans(index, [span for span in spans if (span.end <= now) == is_over], colour, is_over=is_over)
        if absence := wording.absence(route, self._problem):
            self._note_after(index, route, absence)
        flagged = {violation.supplier_id for violation in route.violations}
        for span in (span for span in spans if span.kind in ("loading", "unloading")):
            box, stop, activity = self._box(index, span), span.step.supplier_id, span.step.activity
            if is_selected(span.step, index, selection):
                painter.setPen(QPen(self._palette.text() if stop else self._palette.accent(), 2))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRoundedRect(box.adjusted(-1.5, -1.5, 1.5, 1.5), 3, 3)
            if activity.failed:
                icon("close", tone(self._palette, "bad")).paint(
                    painter, QRect(round(box.center().x()) - 9, round(box.center().y()) - 9, 18, 18)
                )
            elif stop and stop in flagged:
                draw_flag(painter, box.topLeft(), self._palette, "broken")
            elif activity.grace:
                draw_flag(painter, box.topLeft(), self._palette, "grace")
            elif stop in tight:
                draw_flag(painter, box.topLeft(), self._palette, "risk")

    def departure(self, index: int, route: RouteSchedule, *, is_at_risk: bool) -> None:
        """With a clock if it was set by hand, and a flag if the van is at risk."""
        if not route.activities:
            return
        painter, box = self._painter, self._frame.row(index).adjusted(self._frame.right, 0, 0, 0)
        painter.setFont(self._font)
        painter.setPen(tone(self._palette, "warning") if is_at_risk else self._palette.text().color())
        painter.drawText(box, _CENTRE, self._units.time(route.depart))
        if route.route.departure is not None:
            icon("clock").paint(painter, QRect(int(box.left()) + 3, int(box.center().y()) - 7, 14, 14))
        if is_at_risk:
            draw_flag(painter, QPointF(box.right() - 11, box.center().y()), self._palette, "risk")

    def _note_after(self, index: int, route: RouteSchedule, text: str) -> None:
        frame, painter = self._frame, self._painter
        painter.setFont(sized(self._small, bold=True))
        painter.setPen(tone(self._palette, "bad"))
        left = frame.x(route.back) + 10 if route.activities else frame.left
        room = frame.row(index).adjusted(left, 0, frame.right - frame.width, 0)
        painter.drawText(room, Qt.AlignmentFlag.AlignVCenter, text)

    def _box(self, index: int, span: Span) -> QRectF:
        return self._frame.block(index, span.start, span.end)

    def _spans(self, index: int, spans: list[Span], colour: QColor, *, is_over: bool) -> None:
        painter = self._painter
        calls: dict[int, QRectF] = {}
        for span in (span for span in spans if span.kind == "loading" and not span.step.activity.failed):
            calls[span.step.number] = calls.get(span.step.number, QRectF()).united(self._box(index, span))
        for kind in get_args(SpanKind):
            boxes = (
                list(calls.values())
                if kind == "loading"
                else [self._box(index, one) for one in spans if one.kind == kind]
            )
            draw_spans(painter, boxes, kind, colour, self._palette)
        painter.setFont(sized(self._font, 0.78, bold=True))
        painter.setOpacity(1)
        painter.setPen(self._palette.text().color() if is_over else text_on(colour))
        digit = painter.fontMetrics().horizontalAdvance("0")
        for number, box in calls.items():
            if digit * len(str(number)) + 2 <= box.width():
                painter.drawText(box, _CENTRE, str(number))

    def _is_under_now(self, time: float) -> bool:
        under_way = self._under_way
        return under_way is not None and abs(self._frame.x(time) - self._frame.x(under_way.now)) < 62

    def drop_mark(self, index: int, time: float) -> None:
        row = self._frame.row(index)
        self._painter.fillRect(QRectF(self._frame.x(time) - 1.5, row.top(), 3, row.height()), self._palette.text())

    def _name(self, index: int, route: RouteSchedule, colour: QColor) -> None:
        painter, row = self._painter, self._frame.row(index)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        painter.drawRoundedRect(QRectF(8, row.top() + 5, 5, row.height() - 10), 2.5, 2.5)
        room = QRectF(20, row.top(), self._frame.left - 26 - 18 * route.route.locked, row.height())
        painter.setFont(self._font)
        painter.setPen(tone(self._palette, "bad") if route.violations else self._palette.text().color())
        title = painter.fontMetrics().elidedText(
            wording.route_title(route), Qt.TextElideMode.ElideRight, int(room.width())
        )
        painter.drawText(room, Qt.AlignmentFlag.AlignVCenter, title)
        if route.route.locked:
            icon("lock").paint(painter, QRect(int(room.right()) + 2, int(room.center().y()) - 8, 16, 16))

    def _ticks(self) -> list[float]:
        frame = self._frame
        shortest = frame.time(70) - frame.time(0)
        fitting = (step for step in _CLOCK_STEPS if step >= shortest and self._units.real)
        step = next(fitting, round_length(2.5 * shortest))
        return [step * count for count in range(math.ceil(frame.first / step), math.floor(frame.last / step) + 1)]


def is_selected(step: Step, index: int, selection: Selection) -> bool:
    if step.unload is None:
        return step.supplier_id in selection.suppliers
    return (index, step.unload) == (selection.route, selection.unload)


def rush_colour(palette: QPalette, share: float) -> QColor:
    return blend(palette.base().color(), QColor("#e8912d"), 0.05 + 0.25 * (1 - share))


def draw_spans(painter: QPainter, boxes: list[QRectF], activity: SpanKind, colour: QColor, palette: QPalette) -> None:
    """Each has its own shape, so that they differ without colour."""
    if activity == "driving":
        pale = blend(palette.base().color(), colour, 0.6)
        for box in boxes:
            painter.fillRect(QRectF(box.left(), box.center().y() - 2, box.width(), 4).toRect(), pale)
    elif activity == "parking":
        for box in boxes:
            painter.fillRect(box.adjusted(0, 2, 0, -2), blend(palette.base().color(), colour, 0.45))
    elif activity == "waiting":
        painter.setPen(QPen(palette.placeholderText(), 1.5, Qt.PenStyle.DotLine))
        for box in boxes:
            painter.drawLine(QPointF(box.left(), box.center().y()), QPointF(box.right(), box.center().y()))
    elif activity == "loading":
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        for box in boxes:
            painter.drawRoundedRect(box, 2, 2)
    elif activity == "unloading":
        for box in boxes:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(palette.text())
            painter.drawRoundedRect(box, 2, 2)
            if box.width() >= 12:
                house = QRect(round(box.center().x()) - 6, round(box.center().y()) - 6, 12, 12)
                icon("depot", palette.base().color()).paint(painter, house)
    else:
        painter.setPen(QPen(palette.placeholderText(), 1))
        painter.setBrush(QBrush(palette.placeholderText().color(), Qt.BrushStyle.BDiagPattern))
        for box in boxes:
            painter.drawRoundedRect(box.adjusted(0.5, 1.5, -0.5, -1.5), 2, 2)


def draw_flag(painter: QPainter, at: QPointF, palette: QPalette, flag: Flag) -> None:
    """A red disc for a broken rule, an amber triangle for a risk, and an amber diamond for grace."""
    painter.setPen(QPen(palette.base(), 1.2))
    painter.setBrush(tone(palette, "bad") if flag == "broken" else QColor(AMBER))
    if flag == "broken":
        painter.drawEllipse(at, 4.5, 4.5)
    else:
        corners = ((0, -5), (5.5, 4.5), (-5.5, 4.5)) if flag == "risk" else ((0, -6), (6, 0), (0, 6), (-6, 0))
        painter.drawConvexPolygon([at + QPointF(*corner) for corner in corners])
