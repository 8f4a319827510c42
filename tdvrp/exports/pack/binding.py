"""Several days' packs in one document."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from tdvrp.exports.pack.layout import Printout


class BoundPrintouts(Printout):
    """Each keeps its own page numbers, since each is handed out by itself."""

    def __init__(self, paper: str, printouts: Sequence[Printout]) -> None:
        super().__init__(paper, [printout.pages for printout in printouts])
        self._places = [(printout, index) for printout in printouts for index in range(len(printout.pages))]

    def paint_page(self, painter: QPainter, index: int, area: QRectF, *, searchable: bool = False) -> None:
        printout, own_index = self._places[index]
        printout.paint_page(painter, own_index, area, searchable=searchable)
