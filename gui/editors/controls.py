"""The small controls that the editors share."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QPalette, QWheelEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLabel, QMenu, QPushButton, QToolButton, QWidget

from gui.widgets.messages import plain_label, tooltip
from gui.widgets.theme import sized, tone, translucent


class Note(QLabel):
    """A quiet line of plain text, or a red one for a fault."""

    def __init__(self, text: str = "") -> None:
        super().__init__()
        self.is_fault = False
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setMinimumWidth(40)  # a long word that the user typed must not widen the pane
        self.say(text)

    def say(self, text: str, *, fault: bool = False) -> None:
        self.is_fault = fault
        self.setText(text)
        self._recolour()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._recolour()
        super().changeEvent(event)

    def _recolour(self) -> None:
        palette = self.palette()
        colour = tone(palette, "bad") if self.is_fault else translucent(palette.text().color(), 185)
        if palette.windowText().color() != colour:
            palette.setColor(QPalette.ColorRole.WindowText, colour)
            self.setPalette(palette)


class Choice(QComboBox):
    """Leaves the wheel to the page around it."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(8)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


def button(text: str, hint: str, on_click: Callable[[], object]) -> QToolButton:
    control = QToolButton()
    control.setText(text)
    control.setToolTip(tooltip(hint))
    # Taking the focus makes a half-typed field count before the click does.
    control.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    control.clicked.connect(lambda: on_click())
    return control


def menu_button(text: str, hint: str, menu: QMenu) -> QPushButton:
    control = QPushButton(text)
    control.setToolTip(tooltip(hint))
    control.setMenu(menu)
    control.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    return control


class Disclosure(QToolButton):
    """A "More" button under some rows, checked while all of them show."""

    def __init__(self, hint: str) -> None:
        super().__init__()
        self.setToolTip(tooltip(hint))
        self.setCheckable(True)
        self.setAutoRaise(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.setIconSize(QSize(10, 10))
        self.toggled.connect(self._turn_arrow)
        self._turn_arrow()

    def _turn_arrow(self) -> None:
        self.setText("Less" if self.isChecked() else "More")
        self.setArrowType(Qt.ArrowType.UpArrow if self.isChecked() else Qt.ArrowType.DownArrow)


def heading(text: str) -> QLabel:
    label = plain_label(text)
    label.setFont(sized(label.font(), bold=True))
    return label


def line_of(*widgets: QWidget | None, growing: QWidget | None = None) -> QHBoxLayout:
    """None is a gap that takes the spare width."""
    layout = QHBoxLayout()
    layout.setSpacing(4)
    for widget in widgets:
        if widget is None:
            layout.addStretch()
        else:
            layout.addWidget(widget, int(widget is growing))
    return layout
