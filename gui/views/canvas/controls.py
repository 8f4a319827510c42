"""The widgets that float over the map."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QToolButton, QVBoxLayout, QWidget

from gui.widgets.icons import set_icon
from gui.widgets.messages import plain_label


class Prompt(QFrame):
    """Says what a click on the map will do."""

    def __init__(self) -> None:
        super().__init__()
        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.Highlight)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.label = plain_label()
        self.label.setWordWrap(True)
        self.label.setForegroundRole(QPalette.ColorRole.HighlightedText)
        self.done_button, self.cancel_button = QPushButton("Done"), QPushButton("Cancel")
        row = QHBoxLayout(self)
        row.setContentsMargins(12, 6, 6, 6)
        row.addWidget(self.label, 1)
        row.addWidget(self.done_button)
        row.addWidget(self.cancel_button)
        self.hide()

    def ask(self, text: str, *, has_done: bool) -> None:
        self.label.setText(text)
        self.done_button.setVisible(has_done)
        self.show()


def zoom_buttons(zoom_in: Callable[[], None], zoom_out: Callable[[], None], fit: Callable[[], None]) -> QWidget:
    holder = QWidget()
    holder.setCursor(Qt.CursorShape.ArrowCursor)
    column = QVBoxLayout(holder)
    column.setContentsMargins(8, 8, 8, 8)
    column.setSpacing(3)
    for name, tip, slot in (("plus", "Zoom in", zoom_in), ("minus", "Zoom out", zoom_out), ("fit", "Show all", fit)):
        button = QToolButton()
        set_icon(button, name)
        button.setIconSize(QSize(16, 16))
        button.setToolTip(tip)
        button.setAccessibleName(tip)
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        button.clicked.connect(slot)
        column.addWidget(button)
    return holder
