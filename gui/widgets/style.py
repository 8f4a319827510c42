"""Qt's Fusion style, with tick boxes that can be seen in the dark, and with bounds for long text."""

from __future__ import annotations

from typing import Any

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPalette, QPen
from PySide6.QtWidgets import QProxyStyle, QStyle, QStyleOption, QWidget

from gui.widgets.long_text import elided, hold_in
from gui.widgets.theme import is_dark

_BOX, _DOT = QStyle.PrimitiveElement.PE_IndicatorCheckBox, QStyle.PrimitiveElement.PE_IndicatorRadioButton


class PlannerStyle(QProxyStyle):
    """Fusion outlines a box darker than the window, so an empty one vanishes on a dark ground. Lists use it too."""

    def __init__(self) -> None:
        super().__init__("Fusion")

    def polish(self, target: Any) -> Any:
        if isinstance(target, QWidget):
            hold_in(target)
        return super().polish(target)

    def drawItemText(
        self,
        painter: QPainter,
        box: QRect,
        flags: int,
        palette: QPalette | Qt.GlobalColor | QColor,
        enabled: bool,
        text: str,
        role: QPalette.ColorRole = QPalette.ColorRole.NoRole,
    ) -> None:
        text = elided(text, painter.fontMetrics(), box.width(), flags)
        super().drawItemText(painter, box, flags, palette, enabled, text, role)

    def drawPrimitive(
        self, element: QStyle.PrimitiveElement, option: QStyleOption, painter: QPainter, widget: QWidget | None = None
    ) -> None:
        super().drawPrimitive(element, option, painter, widget)
        if element in (_BOX, _DOT) and is_dark(option.palette):
            box = QRectF(option.rect).adjusted(0.5, 0.5, -0.5, -0.5)
            rounding = 1.5 if element == _BOX else box.width() / 2
            painter.save()
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(option.palette.placeholderText(), 1))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRoundedRect(box, rounding, rounding)
            painter.restore()
