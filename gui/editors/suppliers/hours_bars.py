"""Opening hours as bars to drag."""

from __future__ import annotations

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPen

from gui.editors.day_strip import REACH, DayStrip, Grip
from gui.editors.typed import windows_text
from gui.widgets.messages import tooltip
from gui.widgets.theme import translucent
from tdvrp.display.units import Units
from tdvrp.model import Problem, Window

Windows = tuple[Window, ...]
_HELP = """Drag a bar or its ends. Drag in free space to add hours; double-click a bar to remove it.
Keys: Up and Down choose a bar; Left and Right move it, or with Ctrl its start, or with Shift its end; \
Insert adds one and Delete removes it."""


class HoursBars(DayStrip[Windows]):
    def __init__(self) -> None:
        super().__init__("Opening hours", ())
        self.setToolTip(tooltip(_HELP))
        self.setFixedHeight(2 * self.fontMetrics().height() + 16)

    def show_hours(self, windows: Windows, problem: Problem) -> None:
        times = [*problem.horizon, *problem.depot.hours, *(time for window in windows for time in window)]
        spare = 60 if problem.real_units else 0
        self.present(windows, Window(max(min(times) - spare, 0), max(times) + spare), Units.of(problem))
        self.chosen = min(self.chosen, max(len(windows) - 1, 0))

    def grip_at(self, point: QPointF) -> Grip | None:
        ends = [
            (abs(self.x_of(time) + lean - point.x()), kind, place)
            for place, window in enumerate(self.value)
            # Leaning outwards keeps both ends of a very short bar within reach.
            for kind, time, lean in (("start", window.opens, -1), ("end", window.closes, 1))
        ]
        if ends and min(ends)[0] <= REACH:
            return min(ends)[1:]
        for place, window in enumerate(self.value):
            if self.x_of(window.opens) <= point.x() <= self.x_of(window.closes):
                return "bar", place
        return "free", len(self.value)

    def dragged(self, before: Windows, grip: Grip, start: QPointF, now: QPointF) -> Windows:
        kind, place = grip
        origin, time = self.time_at(start.x()), self.time_at(now.x())
        if kind == "free":
            return self._with_bar(before, Window(min(origin, time), max(origin, time))) if time != origin else before
        gripped = {"start": before[place].opens, "end": before[place].closes, "bar": origin}[kind]
        return self._moved(before, grip, time - gripped)

    def after_key(self, key: int, modifiers: Qt.KeyboardModifier) -> Windows | None:
        windows = self.value
        if key == Qt.Key.Key_Insert:
            opens = (windows[-1].closes if windows else self.snapped(self.span.opens)) + 4 * self.step
            self.chosen = len(windows)
            return (*windows, Window(opens, opens + 8 * self.step))
        if not windows:
            return None
        self.chosen = place = min(self.chosen, len(windows) - 1)
        if key == Qt.Key.Key_Delete:
            return windows[:place] + windows[place + 1 :]
        if key in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self.chosen = (place + (1 if key == Qt.Key.Key_Down else -1)) % len(windows)
            return windows
        if key in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            held = Qt.KeyboardModifier
            kind = "end" if modifiers & held.ShiftModifier else "start" if modifiers & held.ControlModifier else "bar"
            return self._moved(windows, (kind, place), self.step if key == Qt.Key.Key_Right else -self.step)
        return None

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if (grip := self.grip_at(event.position())) and grip[0] != "free":
            self.edited.emit(self.value[: grip[1]] + self.value[grip[1] + 1 :])

    def draw(self, painter: QPainter) -> None:
        palette, area = self.palette(), self.area
        if not self.value:
            painter.setPen(palette.placeholderText().color())
            text = "Any time. Drag here to set hours." if self.isEnabled() else "Select suppliers to drag their hours"
            painter.drawText(area, Qt.AlignmentFlag.AlignCenter, text)
        for place, window in enumerate(self.value):
            left, right = self.x_of(window.opens), self.x_of(window.closes)
            bar = QRectF(left, area.top() + 3, max(right - left, 2), area.height() - 6)
            colour = palette.color(palette.ColorGroup.Active, palette.ColorRole.Highlight)
            is_chosen = self.hasFocus() and place == self.chosen
            painter.setPen(QPen(palette.text().color() if is_chosen else colour, 1.5))
            painter.setBrush(translucent(colour, 110))
            painter.drawRoundedRect(bar, 3, 3)
            text = windows_text([window], self.units)
            width = self.fontMetrics().horizontalAdvance(text) + 4
            if width > bar.width() and (len(self.value) == 1 or is_chosen):
                bar = QRectF(right if right + width < area.right() else left - width, bar.top(), width, bar.height())
            if width <= bar.width():
                painter.setPen(palette.text().color())
                painter.drawText(bar, Qt.AlignmentFlag.AlignCenter, text)

    def _moved(self, windows: Windows, grip: Grip, by: float) -> Windows:
        kind, place = grip
        opens, closes = windows[place]
        by = max(by, -opens) if kind != "end" else by
        least = min(self.step, closes - opens)
        window = {
            "start": Window(min(opens + by, closes - least), closes),
            "end": Window(opens, max(closes + by, opens + least)),
            "bar": Window(opens + by, closes + by),
        }[kind]
        return self._with_bar(windows[:place] + windows[place + 1 :], window)

    def _with_bar(self, others: Windows, bar: Window) -> Windows:
        """The bar stays the chosen one as it passes or joins others."""
        windows = _merged((*others, bar))
        self.chosen = sum(window.closes < bar.opens for window in windows)
        return windows


def _merged(windows: Windows) -> Windows:
    """Bars that meet become one."""
    joined: list[Window] = []
    for window in sorted(windows):
        if joined and window.opens <= joined[-1].closes:
            window = Window(joined[-1].opens, max(joined.pop().closes, window.closes))
        joined.append(window)
    return tuple(joined)
