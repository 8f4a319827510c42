"""A day's speeds as steps to drag."""

from __future__ import annotations

import math

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPen

from gui.editors.day_strip import REACH, DayStrip, Grip
from gui.editors.traffic import curves
from gui.editors.typed import percent_text, windows_text
from gui.widgets.messages import tooltip
from gui.widgets.theme import tone, translucent
from tdvrp.model import SpeedCurve, Window

_SPEED_STEP = 0.05
_HELP = """Drag a step up or down for its speed, or an edge sideways for its time. Double-click to add an edge.
Keys: Left and Right choose a period, or with Shift move its start; Up and Down change its speed; \
Insert splits it and Delete removes it."""


class CurvePlot(DayStrip[SpeedCurve]):
    """The grip "start" of period n is edge n - 1."""

    def __init__(self) -> None:
        super().__init__("Speeds through the day", SpeedCurve())
        self.left_margin = self.fontMetrics().horizontalAdvance("200%") + 6
        self.setToolTip(tooltip(_HELP))
        self.setMinimumHeight(120)
        self.setMaximumHeight(260)

    @property
    def top(self) -> float:
        """It holds still during a drag."""
        return max(1.0, *self.settled.factors) * 1.25

    def y_of(self, factor: float) -> float:
        return self.area.bottom() - self.area.height() * factor / self.top

    def hours_of(self, period: int) -> Window:
        edges = (self.span.opens, *self.value.changes, self.span.closes)
        return Window(edges[period], edges[period + 1])

    def split_chosen(self) -> SpeedCurve:
        opens, closes = self.hours_of(self.chosen)
        middle = (opens + closes) / 2
        self.chosen += 1
        return curves.split_at(self.value, self.snapped(middle) if opens < self.snapped(middle) < closes else middle)

    def grip_at(self, point: QPointF) -> Grip | None:
        if not self.area.adjusted(0, -REACH, 0, REACH).contains(point):
            return None
        period = sum(self.x_of(change) <= point.x() for change in self.value.changes)
        opens, closes = map(self.x_of, self.hours_of(period))
        # A short period keeps its middle for the speed.
        reach = min(REACH, (closes - opens) / 4)
        if period > 0 and point.x() - opens <= reach:
            return "start", period
        if period < len(self.value.changes) and closes - point.x() <= reach:
            return "start", period + 1
        return "level", period

    def dragged(self, before: SpeedCurve, grip: Grip, start: QPointF, now: QPointF) -> SpeedCurve:
        kind, period = grip
        if kind == "start":
            return self._with_start(before, period, self.time_at(now.x()))
        factor = before.factors[period] + (start.y() - now.y()) / self.area.height() * self.top
        return curves.with_factor(before, period, _snapped_speed(min(factor, self.top)))

    def after_key(self, key: int, modifiers: Qt.KeyboardModifier) -> SpeedCurve | None:
        curve, period = self.value, self.chosen
        sign = 1 if key in (Qt.Key.Key_Up, Qt.Key.Key_Right) else -1
        if key in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            return curves.with_factor(curve, period, _snapped_speed(curve.factors[period] + sign * _SPEED_STEP))
        if key in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            if not modifiers & Qt.KeyboardModifier.ShiftModifier:
                self.choose(min(max(period + sign, 0), len(curve.changes)))
            elif period > 0:
                return self._with_start(curve, period, curve.changes[period - 1] + sign * self.step)
            return curve
        if key == Qt.Key.Key_Insert:
            return self.split_chosen()
        return curves.without_period(curve, period) if key == Qt.Key.Key_Delete else None

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        time = self.time_at(event.position().x())
        if self.span.opens < time < self.span.closes and time not in self.value.changes:
            self.chosen = curves.period_at(self.value, time) + 1
            self.edited.emit(curves.split_at(self.value, time))

    def draw(self, painter: QPainter) -> None:
        area, palette = self.area, self.palette()
        self._draw_speeds(painter)
        accent, slow = tone(palette, "accent"), tone(palette, "warning")
        outline = []
        for period, factor in enumerate(self.value.factors):
            (left, right), y = map(self.x_of, self.hours_of(period)), self.y_of(factor)
            step = QRectF(QPointF(left, y), QPointF(right, area.bottom()))
            painter.fillRect(step, translucent(accent, 110 if period == self.chosen else 40))
            if factor < 1:
                painter.fillRect(QRectF(QPointF(left, self.y_of(1)), QPointF(right, y)), translucent(slow, 55))
            if period:
                painter.setPen(QPen(translucent(accent, 110), 1))
                painter.drawLine(step.topLeft(), step.bottomLeft())
            outline += [step.topLeft(), step.topRight()]
        painter.setPen(QPen(accent, 2))
        painter.drawPolyline(outline)
        hours = windows_text([self.hours_of(self.chosen)], self.units)
        text = f"{hours} at {percent_text(self.value.factors[self.chosen])}%"
        painter.setPen(palette.text().color())
        painter.drawText(area.adjusted(0, 1, -5, 0), Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignTop, text)

    def _draw_speeds(self, painter: QPainter) -> None:
        area, ink, metrics = self.area, self.palette().text().color(), self.fontMetrics()
        gap = 2.0 ** math.ceil(math.log2(self.top * 1.5 * metrics.height() / max(area.height(), 1)))
        for tick in range(1, math.ceil(self.top / gap - 0.25)):
            y = self.y_of(tick * gap)
            painter.setPen(QPen(translucent(ink, 35), 1))
            painter.drawLine(QPointF(area.left(), y), QPointF(area.right(), y))
            painter.setPen(translucent(ink, 185))
            box = QRectF(0, y - metrics.height() / 2, area.left() - 4, metrics.height())
            painter.drawText(box, Qt.AlignmentFlag.AlignRight, f"{tick * gap:.0%}")

    def _with_start(self, curve: SpeedCurve, period: int, time: float) -> SpeedCurve:
        before, after = curves.limits_of_edge(curve, period - 1)
        earliest, latest = max(before, self.span.opens) + self.step, min(after, self.span.closes) - self.step
        return curves.with_edge(curve, period - 1, min(max(time, earliest), latest)) if earliest <= latest else curve


def _snapped_speed(factor: float) -> float:
    return round(max(round(factor / _SPEED_STEP), 1) * _SPEED_STEP, 2)
