"""What the opening-hours bars and the traffic curve share: a time axis, and drags that count only when let go."""

from __future__ import annotations

import math
from typing import Generic, TypeVar

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from gui.editors.typed import number_text
from gui.widgets.theme import translucent
from tdvrp.display.units import Units
from tdvrp.model import Window

Value = TypeVar("Value")
Grip = tuple[str, int]
REACH = 5  # pixels within which an edge can be gripped
_DEAD_ZONE = 3  # pixels of a click that are not yet a drag


class DayStrip(QWidget, Generic[Value]):
    """Draws `value` over the day and emits `edited` with a new one. `chosen` is the part that keys act on."""

    edited = Signal(object)
    chose = Signal(int)
    left_margin = 8

    def __init__(self, name: str, value: Value) -> None:
        super().__init__()
        self.value, self.units, self.span = value, Units(), Window(0, 1440)
        self.chosen = 0
        self._held: tuple[Grip, QPointF, Value] | None = None
        self._is_dragging = False
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)

    def grip_at(self, point: QPointF) -> Grip | None:
        raise NotImplementedError

    def dragged(self, before: Value, grip: Grip, start: QPointF, now: QPointF) -> Value:
        raise NotImplementedError

    def after_key(self, key: int, modifiers: Qt.KeyboardModifier) -> Value | None:
        """None if the key means nothing here."""
        raise NotImplementedError

    def draw(self, painter: QPainter) -> None:
        raise NotImplementedError

    def present(self, value: Value, span: Window, units: Units) -> None:
        if self._held and value == self._held[2]:
            return
        self._held, self.value, self.units = None, value, units
        self.span = Window(span.opens, max(span.closes, span.opens + 1))
        self.update()

    def choose(self, part: int) -> None:
        self.chosen = part
        self.chose.emit(part)
        self.update()

    @property
    def settled(self) -> Value:
        """The value without a drag that is under way."""
        return self._held[2] if self._held else self.value

    @property
    def area(self) -> QRectF:
        return QRectF(self.rect()).adjusted(self.left_margin, 2, -8, -self.fontMetrics().height() - 2)

    @property
    def step(self) -> float:
        """What drags and keys round times to."""
        return 15.0 if self.units.real else 10 ** math.floor(math.log10((self.span.closes - self.span.opens) / 50))

    def x_of(self, time: float) -> float:
        area = self.area
        return area.left() + area.width() * (time - self.span.opens) / (self.span.closes - self.span.opens)

    def time_at(self, x: float) -> float:
        area = self.area
        share = min(max((x - area.left()) / area.width(), 0.0), 1.0)
        return self.snapped(self.span.opens + share * (self.span.closes - self.span.opens))

    def snapped(self, time: float) -> float:
        return round(round(time / self.step) * self.step, 6)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (grip := self.grip_at(event.position())):
            self._held, self._is_dragging = (grip, event.position(), self.value), False
            self.choose(grip[1])

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._held is None:
            shapes = Qt.CursorShape
            kind, _ = self.grip_at(event.position()) or ("", 0)
            cursors = {"start": shapes.SizeHorCursor, "end": shapes.SizeHorCursor, "level": shapes.SizeVerCursor}
            self.setCursor(shapes.OpenHandCursor if kind == "bar" else cursors.get(kind, shapes.ArrowCursor))
            return
        grip, start, before = self._held
        self._is_dragging |= (event.position() - start).manhattanLength() > _DEAD_ZONE
        if self._is_dragging:
            self.value = self.dragged(before, grip, start, event.position())
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._held and event.button() == Qt.MouseButton.LeftButton:
            before, self._held = self._held[2], None
            if self.value != before:
                self.edited.emit(self.value)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            keys = Qt.Key
            is_arrow = event.key() in (keys.Key_Left, keys.Key_Right, keys.Key_Up, keys.Key_Down)
            if is_arrow or self._held or event.key() in (keys.Key_Delete, keys.Key_Insert):
                event.accept()
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._held:
            if event.key() == Qt.Key.Key_Escape:
                self.value, self._held = self._held[2], None
        elif (value := self.after_key(event.key(), event.modifiers())) is None:
            super().keyPressEvent(event)
        elif value != self.value:
            self.edited.emit(value)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            palette, area = self.palette(), self.area
            painter.fillRect(area, palette.base())
            self._draw_times(painter)
            painter.setPen(palette.highlight().color() if self.hasFocus() else translucent(palette.text().color(), 70))
            painter.drawRect(area)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.draw(painter)

    def _draw_times(self, painter: QPainter) -> None:
        area, ink, metrics = self.area, self.palette().text().color(), self.fontMetrics()
        least = (self.span.closes - self.span.opens) * metrics.horizontalAdvance("00:00 ") * 1.2 / max(area.width(), 1)
        power = 10 ** math.floor(math.log10(least))
        gaps = [60 * hours for hours in (1, 2, 3, 4, 6, 12)] * self.units.real + [power * n for n in (1, 2, 5, 10)]
        gap = next(gap for gap in gaps if gap >= least)
        for tick in range(math.ceil(self.span.opens / gap), math.floor(self.span.closes / gap) + 1):
            x = self.x_of(tick * gap)
            painter.setPen(QPen(translucent(ink, 35), 1))
            painter.drawLine(QPointF(x, area.top()), QPointF(x, area.bottom()))
            text = self.units.tick(tick * gap) if self.units.real else number_text(tick * gap)
            width = metrics.horizontalAdvance(text)
            painter.setPen(translucent(ink, 185))
            left = min(max(x - width / 2, 0), self.width() - width)
            painter.drawText(QPointF(left, area.bottom() + 2 + metrics.ascent()), text)
