"""Online tiles under the canvas's streets and routes."""

from __future__ import annotations

import math
import time
from collections import OrderedDict

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRect, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QImage, QPainter

from gui.session.background import Job
from gui.session.document import Document
from gui.widgets.theme import is_dark, sized
from tdvrp.roads.drawing.tiles import Tile, TileStore, tiles_in_view
from tdvrp.roads.progress import ProgressToken

_MOST_DOWNLOADS = 2  # the tile usage policy's limit
_MOST_PICTURES = 400
_SETTLE_MS = 250
_REST_AFTER_FAILURE = 60.0
_COARSER_LEVELS = 4


class TileLayer(pg.GraphicsObject):
    """Asks only for the tiles in view, once the view has come to rest. It is off until `use` gives an address."""

    message = Signal(str)

    def __init__(self, document: Document, view_box: pg.ViewBox) -> None:
        super().__init__()
        self._document, self._view_box = document, view_box
        self._store: TileStore | None = None
        self._credit = ""
        self.pictures: OrderedDict[Tile, QImage] = OrderedDict()
        self._jobs: dict[Job, Tile] = {}
        self._resting_until = 0.0
        self._settle = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settle.timeout.connect(self._fetch_more)
        self.setZValue(-10)
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        view_box.addItem(self, ignoreBounds=True)
        view_box.sigTransformChanged.connect(self._view_changed)
        document.opened.connect(self._view_changed)

    def use(self, address: str, credit: str) -> None:
        """An empty address turns the tiles off."""
        for job in self._jobs:
            job.cancel()
        self._store, self._credit, self._resting_until = None, credit, 0.0
        self.pictures.clear()
        if address:
            store = self._store = TileStore(address)
            Job(lambda _: store.trim()).begin()
        self._view_changed()

    def boundingRect(self) -> QRectF:
        return self._view_box.viewRect()

    def paint(self, painter: QPainter, *_: object) -> None:
        if not (tiles := self._in_view()):
            return
        to_pixels, view = painter.transform(), self.getViewWidget()
        painter.resetTransform()
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        # Faded, so that the routes stand out.
        painter.setOpacity(0.3 if is_dark(view.palette()) else 0.65)
        shown = False
        for tile in tiles:
            if found := self._best_picture(tile):
                left, top, side = tile.square()
                start, end = (to_pixels.map(QPointF(left + step, top - step)).toPoint() for step in (0, side))
                painter.drawImage(QRectF(QRect(start, end).adjusted(0, 0, -1, -1)), *found)
                shown = True
        painter.setOpacity(1)
        if shown and self._credit != self._document.map_geometry.credit:
            painter.setFont(sized(view.font(), 0.85))
            above = (painter.fontMetrics().height() + 2) * bool(self._document.map_geometry.credit)
            corner = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom
            box = painter.boundingRect(view.viewport().rect().adjusted(0, 0, -5, -1 - above), corner, self._credit)
            painter.fillRect(box.adjusted(-5, -1, 5, 1), view.palette().base())
            painter.setPen(view.palette().placeholderText().color())
            painter.drawText(box, corner, self._credit)

    def _best_picture(self, tile: Tile) -> tuple[QImage, QRectF] | None:
        """Until the tile arrives, its part of a coarser one."""
        cover = tile
        for level in range(_COARSER_LEVELS + 1):
            if (picture := self.pictures.get(cover)) is not None and not picture.isNull():
                self.pictures.move_to_end(cover)
                side = picture.width() / 2**level
                return picture, QRectF(tile.x % 2**level * side, tile.y % 2**level * side, side, side)
            cover = cover.parent()
        return None

    def _in_view(self) -> list[Tile]:
        if self._store is None or not self._document.problem.geographic:
            return []
        (left, right), (bottom, top) = self._view_box.viewRange()
        scale = self._view_box.width() / (right - left)
        return tiles_in_view(left, top, right - left, top - bottom, scale) if 0 < scale < math.inf else []

    def _view_changed(self) -> None:
        self.prepareGeometryChange()
        self.update()
        if self._store:
            self._settle.start()

    def _fetch_more(self) -> None:
        view = self.getViewWidget()
        if self._settle.isActive() or time.monotonic() < self._resting_until or not (view and view.isVisible()):
            return
        for tile in self._in_view()[:_MOST_PICTURES]:
            is_wanted = tile not in self.pictures and tile not in self._jobs.values()
            if self._store and is_wanted and len(self._jobs) < _MOST_DOWNLOADS:
                self._fetch(self._store, tile)

    def _fetch(self, store: TileStore, tile: Tile) -> None:
        job = Job(lambda job: QImage.fromData(store.picture(tile, ProgressToken(should_stop=job.cancelled))))
        self._jobs[job] = tile
        job.succeeded.connect(self._keep)
        job.failed.connect(self._rest)
        job.finished.connect(self._next)
        job.begin()

    def _keep(self, picture: QImage) -> None:
        if not (job := self.sender()).cancelled():
            self.pictures[self._jobs[job]] = picture
            while len(self.pictures) > _MOST_PICTURES:
                self.pictures.popitem(last=False)
            self.update()

    def _rest(self, text: str) -> None:
        if not self.sender().cancelled():
            self._resting_until = time.monotonic() + _REST_AFTER_FAILURE
            self.message.emit(f"The online map is paused. {text}")

    def _next(self) -> None:
        job = self.sender()
        del self._jobs[job]
        if job.cancelled():
            self._settle.start()
        else:
            self._fetch_more()
