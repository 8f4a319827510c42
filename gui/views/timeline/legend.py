"""The key to the timeline's shapes."""

from __future__ import annotations

from typing import cast, get_args

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from gui.views.timeline.drawing import NOTABLE_CHANCE, draw_activity, draw_flag, rush_colour
from gui.views.timeline.spans import Activity
from gui.widgets.theme import sized
from tdvrp.display.colours import route_colour

_RISKY = f"late on {NOTABLE_CHANCE:.0%} of days or more"
_ENTRIES = (*get_args(Activity), "rush hour", _RISKY, "breaks a rule")
_SAMPLE, _GAP = 18, 14


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setFont(sized(self.font(), 0.88))

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        return QSize(sum(metrics.horizontalAdvance(name) + _SAMPLE + 4 + _GAP for name in _ENTRIES), 22)

    def paintEvent(self, event: QPaintEvent) -> None:
        palette, left = self.palette(), 0
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for name in _ENTRIES:
                box = QRectF(left, self.height() / 2 - 6, _SAMPLE, 12)
                if name in get_args(Activity):
                    draw_activity(painter, [box], cast(Activity, name), QColor(route_colour(0)), palette)
                elif name == "rush hour":
                    painter.fillRect(box, rush_colour(palette, 0.2))
                else:
                    draw_flag(painter, box.adjusted(6, 0, 0, 0).center(), palette, is_broken=name != _RISKY)
                width = self.fontMetrics().horizontalAdvance(name) + _GAP
                painter.setPen(palette.placeholderText().color())
                painter.drawText(QRectF(box.right() + 4, 0, width, self.height()), Qt.AlignmentFlag.AlignVCenter, name)
                left += _SAMPLE + 4 + width
