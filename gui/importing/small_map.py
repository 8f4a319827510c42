"""A sheet's positions as dots, to show at a glance whether they lie as they should."""

from __future__ import annotations

import math

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPalette, QPen, QPolygonF
from PySide6.QtWidgets import QFrame

from gui.widgets.theme import tone
from tdvrp.display.units import Units, fixed
from tdvrp.importing.applying.account import Account

_KM_IN_DEGREE = 111.2
_MOST_DOTS = 2000
_MARGIN = 14


class SmallMap(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setAccessibleName("A map of the positions")
        self.setMinimumHeight(190)
        self.show_account(Account())

    def show_account(self, account: Account) -> None:
        self._account, points = account, account.points + account.depots
        self.caption = "No positions to show"
        if points:
            (west, east), (south, north) = ((min(axis), max(axis)) for axis in zip(*points, strict=True))
            x, y = self._centre = (west + east) / 2, (south + north) / 2
            self._km = (_KM_IN_DEGREE * math.cos(math.radians(y)), _KM_IN_DEGREE) if account.geographic else (1, 1)
            self._size = (east - west) * self._km[0], (north - south) * self._km[1]
            where = (
                f"{fixed(abs(y), 1)}° {'NS'[y < 0]}, {fixed(abs(x), 1)}° {'EW'[x < 0]}"
                if account.geographic
                else "A flat grid"
            )
            self.caption = f"{where}, {Units().distance(max(self._size))} across"
        self.setAccessibleDescription(self.caption)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        painter, palette, account = QPainter(self), self.palette(), self._account
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(self.rect(), palette.color(QPalette.ColorRole.Base))
        room = QRectF(self.rect()).adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN - self.fontMetrics().height())
        painter.setPen(palette.color(QPalette.ColorRole.Text))
        painter.drawText(
            self.rect().adjusted(0, 0, 0, -4),
            Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignHCenter,
            self.caption,
        )
        dots = account.points[:: len(account.points) // _MOST_DOTS + 1]
        for points, colour, size, cap in (
            (dots, tone(palette, "accent"), 6 if len(dots) < 300 else 3, Qt.PenCapStyle.RoundCap),
            (account.depots, palette.color(QPalette.ColorRole.Text), 9, Qt.PenCapStyle.SquareCap),
        ):
            if points:
                scale = min(room.width() / (self._size[0] or 1e-6), room.height() / (self._size[1] or 1e-6))
                (east, north), (across, up) = self._centre, (scale * km for km in self._km)
                painter.setPen(QPen(colour, size, Qt.PenStyle.SolidLine, cap))
                painter.drawPoints(
                    QPolygonF([room.center() + QPointF((x - east) * across, (north - y) * up) for x, y in points])
                )
        painter.end()
        super().paintEvent(event)
