"""The supplier table: its selection, which is the document's, and what typing does to the selected cells."""

from __future__ import annotations

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QRectF, QSignalBlocker, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QStyle, QStyleOptionViewItem

from gui.editors.cell_table import CellDelegate, CellTable
from gui.editors.suppliers.frozen_names import FrozenNames
from gui.editors.suppliers.model import SupplierModel
from gui.session.document import Document
from gui.widgets.indexes import Index
from gui.widgets.theme import translucent
from tdvrp.display.units import Units
from tdvrp.model import Supplier, Window

_REPLACE = QItemSelectionModel.SelectionFlag.ClearAndSelect
_KEEP = QItemSelectionModel.SelectionFlag.NoUpdate


class SupplierTable(CellTable):
    def __init__(self, document: Document) -> None:
        self.rows = SupplierModel(document)
        super().__init__("Suppliers", self.rows)
        self.rows.setParent(self)
        self.document = document
        self._is_following = False
        self._fitted_widths = (0, 0)
        self._before_reset = (0, "", 0)
        self._widths: dict[str, int] = {}
        self.setItemDelegate(CellDelegate(self, self._write_typed))
        self.setItemDelegateForColumn(self.rows.column_of("hours"), _HoursDelegate(self))
        self.setIconSize(QSize(12, 12))
        self.names = FrozenNames(self)
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.horizontalHeader().setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        self.selectionModel().selectionChanged.connect(self._share_selection)
        self.rows.modelAboutToBeReset.connect(self._remember_place)
        self.rows.modelReset.connect(self._restore_place)
        document.selection_changed.connect(self._follow_selection)
        document.opened.connect(self._size_columns)
        self._size_columns()
        self._follow_selection()

    def selected_cells(self) -> dict[int, frozenset[int]]:
        """The selected columns of each row, from the top."""
        cells: dict[int, frozenset[int]] = {}
        for block in self.selectionModel().selection():  # type: ignore[attr-defined]
            columns = frozenset(range(block.left(), block.right() + 1))
            for row in range(block.top(), block.bottom() + 1):
                cells[row] = cells[row] | columns if row in cells else columns
        return dict(sorted(cells.items()))

    def selected_suppliers(self) -> list[Supplier]:
        return [self.rows.supplier_at(row) for row in self.selected_cells()]

    def show_column(self, key: str, is_shown: bool) -> None:
        self.rows.show_column(key, is_shown)
        if is_shown and self.rows.rowCount():
            self.setFocus()
            self.go_to(max(self.currentIndex().row(), 0), self.rows.column_of(key))
            self.scrollTo(self.currentIndex())

    def _write_typed(self, index: Index, text: str) -> None:
        column = self.rows.columns[index.column()]
        rows = [row for row, columns in self.selected_cells().items() if index.column() in columns]
        if index.row() not in rows or column.key == "id":
            rows = [index.row()]
        self.rows.write(f"change {column.what}", {self.rows.supplier_at(row).id: {column.key: text} for row in rows})
        if column.key == "id":
            self.document.select([self.rows.supplier_at(rows[0]).id])

    def _share_selection(self) -> None:
        if not self._is_following:
            ids = frozenset(supplier.id for supplier in self.selected_suppliers())
            if ids != self.document.selection.suppliers:
                self.document.select(ids)

    def _follow_selection(self) -> None:
        rows = self.rows.rows_of(self.document.selection.suppliers)
        if rows == list(self.selected_cells()):
            return
        selection, last_column, chosen = QItemSelection(), self.rows.columnCount() - 1, set(rows)
        tops, bottoms = ([row for row in rows if row + side not in chosen] for side in (-1, 1))
        for top, bottom in zip(tops, bottoms, strict=True):
            selection.select(self.rows.index(top, 0), self.rows.index(bottom, last_column))
        self._is_following = True
        if rows and self.currentIndex().row() not in chosen:
            self.selectionModel().setCurrentIndex(self.rows.index(rows[0], max(self.currentIndex().column(), 0)), _KEEP)
        self.selectionModel().select(selection, _REPLACE)
        self._is_following = False

    def _remember_place(self) -> None:
        scrolled = self.horizontalScrollBar().value()
        index, columns = self.currentIndex(), self.rows.columns
        self._before_reset = (index.row(), columns[max(index.column(), 0)].key, scrolled)
        self._widths = {column.key: self.columnWidth(place) for place, column in enumerate(columns)}

    def _restore_place(self) -> None:
        row, key, scrolled = self._before_reset
        column = next((place for place, one in enumerate(self.rows.columns) if one.key == key), 0)
        self._set_widths(self._widths)
        with QSignalBlocker(header := self.horizontalHeader()):
            header.setSortIndicator(self.rows.sorted_column, header.sortIndicatorOrder())
        self.updateGeometries()  # or a new last row would lie beyond the scroll bar's range
        if row >= 0 and self.rows.rowCount():
            self.selectionModel().setCurrentIndex(self.rows.index(min(row, self.rows.rowCount() - 1), column), _KEEP)
        self._follow_selection()
        self.horizontalScrollBar().setValue(scrolled)
        self.names.follow()

    def _set_widths(self, known: dict[str, int]) -> None:
        metrics = self.fontMetrics()
        for place, column in enumerate(self.rows.columns):
            width = max(column.letters * metrics.horizontalAdvance("0"), metrics.horizontalAdvance(column.title) + 16)
            self.setColumnWidth(place, known.get(column.key, width))

    def _size_columns(self) -> None:
        self._set_widths({})
        self._fitted_widths = (self.columnWidth(0), self.columnWidth(1))
        self._fit_first_columns()

    def _fit_first_columns(self) -> None:
        """Name, hours and load fill the pane, until the user sets a width."""
        if self._fitted_widths != (self.columnWidth(0), self.columnWidth(1)):
            return
        metrics, room = self.fontMetrics(), self.viewport().width() - self.columnWidth(2)
        hours = metrics.horizontalAdvance(self.rows.columns[1].title) + 24
        has_two = any(len(supplier.windows) > 1 for supplier in self.document.problem.suppliers)
        widest = Units().windows((Window(600, 600),) * (1 + has_two))
        hours = max(hours, min(metrics.horizontalAdvance(widest) + 10, room * 11 // 20))
        letter = metrics.horizontalAdvance("0")
        self._fitted_widths = (min(max(room - hours, 12 * letter), 34 * letter), hours)
        for column, width in enumerate(self._fitted_widths):
            self.setColumnWidth(column, width)

    def scrollTo(self, index: Index, hint: CellTable.ScrollHint = CellTable.ScrollHint.EnsureVisible) -> None:
        super().scrollTo(index, hint)
        if index.column() > 0 and (covered := self.names.room - self.visualRect(index).left()) > 0:
            self.horizontalScrollBar().setValue(self.horizontalScrollBar().value() - covered)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_first_columns()
        self.names.follow()
        # A message below takes room from the table, and must not hide the row that it is about.
        if event.size().height() <= self.visualRect(self.currentIndex()).bottom() <= event.oldSize().height():
            self.scrollTo(self.currentIndex())

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rows.rowCount():
            text = "No suppliers yet.\nPress Add, or paste rows from Excel."
            with QPainter(self.viewport()) as painter:
                painter.setPen(self.palette().placeholderText().color())
                text = "No supplier matches the search." if self.document.problem.suppliers else text
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, text)


class _HoursDelegate(CellDelegate):
    """Underlines the hours with where they fall in the working day."""

    def __init__(self, table: SupplierTable) -> None:
        super().__init__(table, table._write_typed)
        self._table = table

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        problem = self._table.document.problem
        first, last = problem.horizon
        if last <= first:
            return
        track = QRectF(option.rect).adjusted(3, option.rect.height() - 3, -3, -1)
        is_selected = option.state & QStyle.StateFlag.State_Selected
        colour = (option.palette.highlightedText() if is_selected else option.palette.accent()).color()
        scale = track.width() / (last - first)
        for opens, closes in problem.opening_hours(self._table.rows.supplier_at(index.row())):
            bar = QRectF(track.left() + (opens - first) * scale, track.top(), max((closes - opens) * scale, 2), 2)
            painter.fillRect(bar.intersected(track), translucent(colour, 170))
