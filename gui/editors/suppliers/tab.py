"""The Suppliers tab."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication, QKeySequence, QShortcut
from PySide6.QtWidgets import QLineEdit, QMenu, QVBoxLayout, QWidget

from gui.editors.controls import Note, button, line_of, menu_button
from gui.editors.suppliers.columns_menu import ColumnsMenu
from gui.editors.suppliers.hours_bars import HoursBars, Windows
from gui.editors.suppliers.offers import Offers
from gui.editors.suppliers.paste import copied_text, paste
from gui.editors.suppliers.table import SupplierTable
from gui.session.document import Document
from gui.widgets.messages import show_error
from tdvrp.display.units import fixed, plural
from tdvrp.errors import InputError
from tdvrp.model import Point, Supplier

if TYPE_CHECKING:
    from gui.views.canvas import RouteCanvas

Keys = QKeySequence.StandardKey
Command = tuple[str, str | Keys, Callable[[], None]]


class SuppliersEditor(QWidget):
    def __init__(self, document: Document, canvas: RouteCanvas | None = None) -> None:
        super().__init__()
        self._document, self._canvas = document, canvas
        self.table = SupplierTable(document)
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self.search.setAccessibleName("Search suppliers")
        self.add_button = button("Add", "Add a supplier (Insert)", self.add_supplier)
        self.delete_button = button("Delete", "Delete the selected suppliers (Ctrl+Delete)", self.delete_selected)
        self.skip_button = button("Skip", "Skip the selected suppliers today, or stop (Ctrl+K)", self.toggle_skip)
        self.place_button = button("Place", "Click the supplier's position on the map (Ctrl+M)", self.place_on_map)
        self.status, self.bars, self.meaning = Note(), HoursBars(), Note()
        self.offers, self.columns_menu = Offers(self.table), ColumnsMenu(self.table)
        self.columns_button = menu_button("More columns", "Deliveries, pallets, cut-offs and more", self.columns_menu)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 6, 6, 4)
        layout.setSpacing(4)
        buttons = (self.add_button, self.delete_button, self.skip_button, self.place_button)
        layout.addLayout(line_of(self.search, *buttons, growing=self.search))
        layout.addWidget(self.table, 1)
        layout.addWidget(self.offers)
        layout.addLayout(line_of(self.status, self.columns_button, growing=self.status))
        for widget in (self.bars, self.meaning):
            layout.addWidget(widget)
        self.setFocusProxy(self.table)
        self.place_button.setVisible(canvas is not None)
        self._commands = self._bind_keys()
        self.search.textChanged.connect(self.table.rows.search)
        self.search.returnPressed.connect(self._go_to_first_match)
        self.table.rows.refused.connect(lambda cause: show_error(self, "Nothing was changed", cause))
        self.bars.edited.connect(self._set_hours)
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.table.customContextMenuRequested.connect(self._show_menu)
        selection = self.table.selectionModel()
        for signal in (selection.selectionChanged, selection.currentChanged, self.table.rows.changed):
            signal.connect(self._refresh)
        document.opened.connect(self.search.clear)
        self._refresh()

    def add_supplier(self) -> None:
        if added := self.table.rows.write("add a supplier", {}, [{}]):
            self._reveal(added)
            self.table.edit_current()

    def delete_selected(self) -> None:
        if ids := {supplier.id for supplier in self.table.selected_suppliers()}:
            problem = self._document.problem
            kept = tuple(supplier for supplier in problem.suppliers if supplier.id not in ids)
            before = self._document.workspace
            self.table.rows.commit(f"delete {plural(len(ids), 'supplier')}", kept, {}, stale=True)
            after = self._document.workspace
            if before and after and len(after.register.sites) < len(before.register.sites):
                self.status.say("Deleted for all days to come, with any open orders. Skip is for one day.")

    def toggle_skip(self) -> None:
        suppliers = self.table.selected_suppliers()
        self.table.rows.skip(suppliers, not all(supplier.skipped for supplier in suppliers))

    def place_on_map(self) -> None:
        suppliers = self.table.selected_suppliers()
        if self._canvas and len(suppliers) == 1:
            chosen = suppliers[0]
            self._canvas.pick_point(f"Click where {chosen.label} is.", lambda point: self._place(chosen.id, point))

    def copy(self) -> None:
        if text := copied_text(self.table):
            QGuiApplication.clipboard().setText(text)

    def paste(self, *, as_new_rows: bool = False) -> None:
        try:
            added, notes = paste(self.table, QGuiApplication.clipboard().text(), as_new_rows=as_new_rows)
        except InputError as error:
            show_error(self, "Nothing was pasted", str(error))
            return
        if added:
            self._reveal(added)
            self.status.say(" ".join([f"Added {plural(len(added), 'supplier')}.", *notes]))

    def _bind_keys(self) -> list[Command]:
        commands: list[Command] = [
            ("Copy", Keys.Copy, self.copy),
            ("Paste", Keys.Paste, self.paste),
            ("Paste as new suppliers", "Ctrl+Shift+V", lambda: self.paste(as_new_rows=True)),
            ("Add a supplier", "Ins", self.add_supplier),
            ("Delete suppliers", "Ctrl+Del", self.delete_selected),
            ("Skip today, or stop skipping", "Ctrl+K", self.toggle_skip),
            *([("Place on the map", "Ctrl+M", self.place_on_map)] if self._canvas else []),
            ("Sort by this column", "Ctrl+Shift+Down", self._sort_by_current_column),
            ("Go to the next cell to mend", "F8", self._go_to_next_fault),
        ]
        for _, keys, action in commands:
            self.table.bind(keys, action)
        self.table.bind("Del", self._delete_or_clear)
        self.table.bind("Esc", self._dismiss)
        QShortcut(Keys.Find, self, self.search.setFocus, context=Qt.ShortcutContext.WidgetWithChildrenShortcut)
        return commands

    def _show_menu(self, point: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for title, keys, action in self._commands:
            shortcut = QKeySequence(keys).toString(QKeySequence.SequenceFormat.NativeText)
            menu.addAction(f"{title}\t{shortcut}", action)
        menu.popup(self.table.viewport().mapToGlobal(point))

    def _delete_or_clear(self) -> None:
        model, cells = self.table.rows, self.table.selected_cells()
        if all(0 in columns for columns in cells.values()):
            self.delete_selected()
            return
        blanks = {model.supplier_at(row).id: {model.columns[at].key: "" for at in cells[row]} for row in cells}
        model.write("clear cells", blanks)

    def _dismiss(self) -> None:
        index, model = self.table.currentIndex(), self.table.rows
        if model.bad_cell(index):
            model.forget(model.supplier_at(index.row()).id, model.columns[index.column()].key)
        else:
            self.table.clearSelection()

    def _sort_by_current_column(self) -> None:
        header, column = self.table.horizontalHeader(), self.table.currentIndex().column()
        turn = (header.sortIndicatorSection(), header.sortIndicatorOrder()) == (column, Qt.SortOrder.AscendingOrder)
        self.table.sortByColumn(column, Qt.SortOrder.DescendingOrder if turn else Qt.SortOrder.AscendingOrder)

    def _go_to_first_match(self) -> None:
        if self.table.rows.rowCount():
            self.table.setFocus()
            self.table.go_to(0, 0)

    def _go_to_next_fault(self) -> None:
        if cells := self.table.rows.cells_to_mend():
            here = (self.table.currentIndex().row(), self.table.currentIndex().column())
            self.table.go_to(*next((cell for cell in cells if cell > here), cells[0]))

    def _reveal(self, suppliers: list[Supplier]) -> None:
        self.search.clear()
        ids = frozenset(supplier.id for supplier in suppliers)
        self.table.setFocus()
        self.table.go_to(self.table.rows.rows_of(ids)[0], 0)
        self._document.select(ids)

    def _place(self, supplier_id: str, point: Point) -> None:
        if supplier_id in self._document.problem.numbers:
            self.table.rows.set_field("place a supplier", {supplier_id}, ("x", "y"), position=point)
            self.table.setFocus()

    def _set_hours(self, windows: Windows) -> None:
        ids = {supplier.id for supplier in self.table.selected_suppliers()}
        self.table.rows.set_field("change opening hours", ids, ("hours",), windows=windows)

    def _refresh(self) -> None:
        if not self.table.rows.is_current:
            return
        problem, suppliers, index = self._document.problem, self.table.selected_suppliers(), self.table.currentIndex()
        for control in (self.delete_button, self.skip_button, self.bars):
            control.setEnabled(bool(suppliers))
        self.offers.refresh()
        self.place_button.setEnabled(len(suppliers) == 1)
        self.skip_button.setText("Unskip" if suppliers and all(one.skipped for one in suppliers) else "Skip")
        current = self.table.rows.supplier_at(index.row()) if index.isValid() else None
        shown = current if any(one is current for one in suppliers) else next(iter(suppliers), None)
        self.bars.show_hours(shown.windows if shown else (), problem)
        self.meaning.say(f"Loading must {'finish' if problem.finish_by_closing else 'start'} within opening hours.")
        if current and (bad := self.table.rows.bad_cell(index)):
            in_use = self.table.rows.columns[index.column()].text(current)
            self.status.say(f"{bad.cause} {f'Until then {in_use} counts. ' * bool(in_use)}Esc drops it.", fault=True)
        elif len(suppliers) > 1:
            self.status.say(f"{fixed(len(suppliers))} selected. What you type or drag changes them all.")
        else:
            self._tell_counts()

    def _tell_counts(self) -> None:
        model, problem = self.table.rows, self._document.problem
        suppliers = problem.suppliers
        total = plural(len(suppliers), "supplier")
        faulty = sum(bool(supplier.fault) for supplier in suppliers)
        skipped = sum(supplier.skipped and not supplier.fault for supplier in suppliers)
        weekly = [one for one in suppliers if one.days and not one.skipped]
        off = sum(not problem.is_active(one) for one in weekly)
        lost = sum(problem.is_active(one) and not model.is_located(one) for one in suppliers if one.position is None)
        bad = sum(map(len, model.bad_cells.values()))
        parts = [
            total if model.rowCount() == len(suppliers) else f"{fixed(model.rowCount())} of {total}",
            f"{fixed(skipped)} skipped" * bool(skipped),
            f"{fixed(off)} on other weekdays" * bool(off),
            "weekdays count once the day has a date, under Fleet" * bool(weekly and not problem.date),
            f"{fixed(lost)} without a position" * bool(lost),
            plural(faulty, "faulty row") * bool(faulty),
            plural(bad, "bad cell") * bool(bad),
        ]
        text = " · ".join(filter(None, parts)) + " (F8 finds them)" * bool(lost or bad or faulty)
        self.status.say(text, fault=bool(bad or faulty))
