"""A strip of news across the window, which the user can dismiss."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QAction, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QToolButton, QWidget

from gui.widgets.icons import icon, set_icon
from gui.widgets.messages import plain_label
from gui.widgets.theme import Tone, blend, tone

_MOST_CHARACTERS = 420
_MOST_LINES = 3


class Banner(QWidget):
    def __init__(self, kind: Tone, *actions: QAction) -> None:
        super().__init__()
        self._kind = kind
        self.label = plain_label()
        self.label.setWordWrap(True)
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.close_button = QToolButton(autoRaise=True)
        self.close_button.setToolTip("Dismiss")
        self.close_button.setAccessibleName("Dismiss")
        self.close_button.clicked.connect(self.hide)
        set_icon(self.close_button, "close")
        row = QHBoxLayout(self)
        row.setContentsMargins(36, 4, 4, 4)
        row.addWidget(self.label, 1)
        for action in actions:
            button = QPushButton(action.iconText())
            button.clicked.connect(action.trigger)
            row.addWidget(button)
        row.addWidget(self.close_button)
        self.hide()

    def say(self, sentences: Sequence[str]) -> None:
        """One to a line; with none, it hides. The Problems tab has room for those that do not fit."""
        shown = list(sentences)
        while len(shown) > _MOST_LINES or (len(shown) > 1 and sum(map(len, shown)) > _MOST_CHARACTERS):
            shown.pop()
        more = len(sentences) - len(shown)
        self.label.setText("\n".join(shown)[: 2 * _MOST_CHARACTERS] + f" ({more} more under Problems.)" * bool(more))
        self.setVisible(bool(shown))

    def paintEvent(self, event: QPaintEvent) -> None:
        ink, ground = tone(self.palette(), self._kind), self.palette().base().color()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(blend(ground, ink, 0.4))
            painter.setBrush(blend(ground, ink, 0.11))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)
            mark = icon("info" if self._kind == "accent" else "warning", ink)
            mark.paint(painter, QRect(9, self.height() // 2 - 10, 20, 20))
