"""Stops and unloadings on the move in the route list, the timeline and the map."""

from __future__ import annotations

import json
import os
from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QMimeData, QPoint, QRectF, Qt
from PySide6.QtGui import QDrag, QPainter, QPixmap
from PySide6.QtWidgets import QWidget

from gui.planning.calls import Slot
from gui.planning.plan_edits import PlanEdits
from gui.planning.wording import one_line
from gui.session.document import Document
from tdvrp.display.units import plural

_FORMAT = "application/x-tdvrp-stops"


class Dragged(NamedTuple):
    """Either stops, or the unloading of `route` that follows its first `unload` stops."""

    stops: Sequence[str] = ()
    route: int | None = None
    unload: int | None = None

    def may_go(self, edits: PlanEdits, route: int | None, slot: Slot | None) -> bool:
        """A `route` of None is Unassigned, and a `slot` of None the best place. An unloading stays on its van."""
        if self.unload is None:
            return route is None or edits.is_open(route, slot)
        return (
            route is not None and route == self.route and slot is not None and edits.is_open(route, Slot(slot.position))
        )

    def drop(self, edits: PlanEdits, route: int | None, slot: Slot | None) -> None:
        if route is None:
            edits.move_stops(self.stops, None)
        elif slot is None:
            edits.move_to_best_position(self.stops, route)
        elif self.unload is None:
            edits.move_stops(self.stops, route, *slot)
        else:
            edits.move_unload(route, self.unload, slot.position)


def pack(document: Document, dragged: Dragged) -> QMimeData:
    data = QMimeData()
    data.setData(_FORMAT, json.dumps([_owner(document), *dragged]).encode())
    return data


def unpack(document: Document, data: QMimeData) -> Dragged | None:
    """None for anything else, and for stops from another window, whose ids mean other suppliers."""
    if document.searching or not data.hasFormat(_FORMAT):
        return None
    owner, *parts = json.loads(bytes(data.data(_FORMAT).data()))
    return Dragged(*parts) if owner == _owner(document) else None


def drag_selection(source: QWidget, document: Document, edits: PlanEdits) -> None:
    selection = document.selection
    ids = edits.in_plan_order(selection.suppliers)
    if document.searching or (not ids and selection.unload is None):
        return
    text = one_line(document.problem.supplier(ids[0]).label) if len(ids) == 1 else plural(len(ids), "stop")
    drag = QDrag(source)
    drag.setMimeData(pack(document, Dragged(ids, selection.route, selection.unload)))
    drag.setPixmap(_tag(source, text if ids else "Unloading"))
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
