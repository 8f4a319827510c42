"""Stops on the move between the route list and the timeline."""

from __future__ import annotations

import json
import os
from collections.abc import Sequence

from PySide6.QtCore import QMimeData, QPoint, QRectF, Qt
from PySide6.QtGui import QDrag, QPainter, QPixmap
from PySide6.QtWidgets import QWidget

from gui.planning.wording import one_line
from gui.session.document import Document
from tdvrp.display.units import plural

_FORMAT = "application/x-tdvrp-stops"


def pack_stops(document: Document, ids: Sequence[str]) -> QMimeData:
    data = QMimeData()
    data.setData(_FORMAT, json.dumps([_owner(document), list(ids)]).encode())
    return data


def unpack_stops(document: Document, data: QMimeData) -> list[str]:
    """Empty for anything else, and for stops from another window, whose ids mean other suppliers."""
    if document.searching or not data.hasFormat(_FORMAT):
        return []
    owner, ids = json.loads(bytes(data.data(_FORMAT).data()))
    return ids if owner == _owner(document) else []


def drag_stops(source: QWidget, document: Document, ids: Sequence[str]) -> None:
    if not ids or document.searching:
        return
    text = one_line(document.problem.supplier(ids[0]).label) if len(ids) == 1 else plural(len(ids), "stop")
    drag = QDrag(source)
    drag.setMimeData(pack_stops(document, ids))
    drag.setPixmap(_tag(source, text))
    drag.setHotSpot(QPoint(-14, -10))
    drag.exec(Qt.DropAction.MoveAction)


def _owner(document: Document) -> str:
    return f"{os.getpid()} {id(document)}"


def _tag(source: QWidget, text: str) -> QPixmap:
    metrics, ratio = source.fontMetrics(), source.devicePixelRatioF()
    text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, 220)
    box = QRectF(0, 0, metrics.horizontalAdvance(text) + 16, metrics.height() + 6)
    tag = QPixmap((box.size() * ratio).toSize())
    tag.setDevicePixelRatio(ratio)
    tag.fill(source.palette().highlight().color())
    with QPainter(tag) as painter:
        painter.setFont(source.font())
        painter.setPen(source.palette().highlightedText().color())
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
    return tag
