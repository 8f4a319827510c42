"""A plane on which the user can be asked for a point or an outline."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QVBoxLayout

from gui.views.canvas.controls import Prompt, zoom_buttons
from gui.views.canvas.geometry import nearest_point
from gui.views.canvas.overlay import Overlay
from gui.views.canvas.view import PlaneView
from tdvrp.model import Point


@dataclass
class _Question:
    """Something asked of the user, who answers with one click, or with several if it `is_outline`."""

    answer: Callable[[tuple[Point, ...]], None]
    is_outline: bool
    corners: list[np.ndarray] = field(default_factory=list)


class AskingView(PlaneView):
    def __init__(self) -> None:
        super().__init__()
        self._question: _Question | None = None
        self.overlay = Overlay()
        self.add_layers(self.overlay)
        self._add_controls()

    @property
    def is_asking(self) -> bool:
        return self._question is not None

    def pick_point(self, prompt: str, on_picked: Callable[[Point], None]) -> None:
        """Waits for one click. Escape cancels, and then `on_picked` is never called."""
        self._ask(prompt, _Question(lambda points: on_picked(points[0]), is_outline=False))

    def draw_outline(self, prompt: str, on_drawn: Callable[[tuple[Point, ...]], None]) -> None:
        """Takes corners until a double click, Enter, or a click on the first. Backspace takes one back."""
        self._ask(prompt, _Question(on_drawn, is_outline=True))

    def cancel_question(self) -> None:
        self._question = None
        self.prompt.hide()
        self.viewport().unsetCursor()
        self._show_outline()

    def _add_controls(self) -> None:
        self.prompt = Prompt()
        self.prompt.cancel_button.clicked.connect(self.cancel_question)
        self.prompt.done_button.clicked.connect(self._finish_question)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.prompt)
        column.addWidget(zoom_buttons(self.zoom_in, self.zoom_out, self.fit), 0, Qt.AlignmentFlag.AlignRight)
        column.addStretch()

    def _ask(self, prompt: str, question: _Question) -> None:
        self.cancel_question()
        self._question = question
        self.prompt.ask(prompt, has_done=question.is_outline)
        self.viewport().setCursor(Qt.CursorShape.CrossCursor)
        self._show_outline()
        self.setFocus()

    def _answer_with(self, question: _Question, pixel: QPointF) -> None:
        screen, corners = self.screen_map, question.corners
        point = screen.plane(pixel)
        again = nearest_point(np.array(corners).reshape(-1, 2), point, 6 / screen.scale)
        if again is None:
            corners.append(point)
        self._show_outline(point)
        if not question.is_outline or again == 0:
            self._finish_question()

    def _finish_question(self) -> None:
        question = self._question
        if question and len(question.corners) >= (3 if question.is_outline else 1):
            self.cancel_question()
            question.answer(tuple(map(self._position_of, question.corners)))

    def _show_outline(self, pointer: np.ndarray | None = None) -> None:
        corners = self._question.corners if self._question else []
        self.overlay.outline = [*corners, corners[-1] if pointer is None else pointer] if corners else []
        self.prompt.done_button.setEnabled(len(corners) >= 3)
        self.overlay.update()

    def _position_of(self, point: np.ndarray) -> Point:
        x, y = self.overlay.projection.to_position(*point.tolist())
        return Point(round(x, 6), round(y, 6))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self._question:
            self._finish_question()
        else:
            self.zoom(0.4, tuple(self.screen_map.plane(event.position())))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._question and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._finish_question()
        elif self._question and event.key() == Qt.Key.Key_Backspace:
            del self._question.corners[-1:]
            self._show_outline()
        else:
            super().keyPressEvent(event)
