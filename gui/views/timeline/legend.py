"""The key to the timeline's shapes."""

from __future__ import annotations

from typing import cast, get_args

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from gui.session.document import Document
from gui.views.timeline.drawing import Flag, draw_flag, draw_spans, rush_colour
from gui.views.timeline.spans import SpanKind
from gui.widgets.theme import sized
from tdvrp.display.colours import route_colour

_FLAGS: dict[str, Flag] = {
    "at risk": "risk",
    "after closing": "grace",
    "breaks a rule": "broken",
}
_SAMPLE, _GAP = 18, 14


class Legend(QWidget):
    """Parking, unloading and grace are listed only while the plan has some."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.entries: list[str] = []
        self.setFont(sized(self.font(), 0.88))
        self.setToolTip("At risk: late on more than one day in ten, as traffic and loading times vary.")
        document.schedule_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        routes = self._document.schedule.routes if self._document.schedule else ()
        is_used = {
            "unloading": any(one.kind == "unload" for route in routes for one in route.activities),
            "parking": any(one.setup for one in self._document.problem.suppliers),
            "after closing": any(warning.rule == "grace" for route in routes for warning in route.warnings),
        }
        entries = [name for name in (*get_args(SpanKind), "rush hour", *_FLAGS) if is_used.get(name, True)]
        if entries != self.entries:
            self.entries = entries
            self.updateGeometry()
            self.update()

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        return QSize(sum(metrics.horizontalAdvance(name) + _SAMPLE + 4 + _GAP for name in self.entries), 22)

    def paintEvent(self, event: QPaintEvent) -> None:
        palette, left = self.palette(), 0
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for name in self.entries:
                box = QRectF(left, self.height() / 2 - 6, _SAMPLE, 12)
                if name in get_args(SpanKind):
                    draw_spans(painter, [box], cast(SpanKind, name), QColor(route_colour(0)), palette)
                elif name == "rush hour":
                    painter.fillRect(box, rush_colour(palette, 0.2))
                else:
                    draw_flag(painter, box.adjusted(6, 0, 0, 0).center(), palette, _FLAGS[name])
                width = self.fontMetrics().horizontalAdvance(name) + _GAP
                painter.setPen(palette.placeholderText().color())
                painter.drawText(QRectF(box.right() + 4, 0, width, self.height()), Qt.AlignmentFlag.AlignVCenter, name)
                left += _SAMPLE + 4 + width
