"""The pages of a printout, one below another."""

from __future__ import annotations

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPalette, QPixmap, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea

from tdvrp.exports.pack.layout import Printout

_GAP = 14
_WIDEST_PAGE = 1000
_MOST_KEPT_PAGES = 6


class PagesView(QAbstractScrollArea):
    """Paints only the pages in view, so that a long pack opens as fast as a short one."""

    def __init__(self, printout: Printout) -> None:
        super().__init__()
        self.setAccessibleName("Preview of the pages")
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.verticalScrollBar().setSingleStep(40)
        self._printout, self._whole_page = printout, False
        self._images: dict[int, QPixmap] = {}
        self._width = self._height = 1

    def show_printout(self, printout: Printout) -> None:
        self._printout = printout
        self._arrange()

    def show_whole_page(self, whole_page: bool) -> None:
        self._whole_page = whole_page
        self._arrange()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def paintEvent(self, event: QPaintEvent) -> None:
        view, scrolled, pitch = self.viewport().rect(), self.verticalScrollBar().value(), self._height + _GAP
        with QPainter(self.viewport()) as painter:
            painter.fillRect(view, self.palette().color(QPalette.ColorRole.Mid))
            if not self._printout.pages:
                painter.drawText(view, Qt.AlignmentFlag.AlignCenter, "Tick what you want to print.")
            end = min((scrolled + view.height()) // pitch + 1, len(self._printout.pages))
            for index in range(scrolled // pitch, end):
                top = _GAP + index * pitch - scrolled
                painter.drawPixmap((view.width() - self._width) // 2, top, self._image(index))

    def _arrange(self) -> None:
        view, paper, bar = self.viewport().size(), self._printout.size, self.verticalScrollBar()
        pages_scrolled = bar.value() / (self._height + _GAP)
        width = min(view.width() - 2 * _GAP, _WIDEST_PAGE)
        if self._whole_page:
            width = min(width, int((view.height() - 2 * _GAP) * paper.width() / paper.height()))
        self._width = max(width, 50)
        self._height = round(self._width * paper.height() / paper.width())
        pitch = self._height + _GAP
        bar.setRange(0, max(len(self._printout.pages) * pitch + _GAP - view.height(), 0))
        bar.setPageStep(min(view.height(), pitch))
        bar.setValue(round(pages_scrolled * pitch))
        self._images.clear()
        self.viewport().update()

    def _image(self, index: int) -> QPixmap:
        if index not in self._images:
            if len(self._images) >= _MOST_KEPT_PAGES:
                del self._images[next(iter(self._images))]
            ratio = self.devicePixelRatioF()
            image = QPixmap(round(self._width * ratio), round(self._height * ratio))
            image.fill(Qt.GlobalColor.white)
            with QPainter(image) as painter:
                self._printout.paint_page(painter, index, QRectF(image.rect()))
            image.setDevicePixelRatio(ratio)
            self._images[index] = image
        return self._images[index]
