"""The More columns menu."""

from __future__ import annotations

from functools import partial

from PySide6.QtWidgets import QMenu

from gui.editors.named_units import ask_for_unit
from gui.editors.suppliers.table import SupplierTable
from gui.editors.values import count_key
from gui.widgets.messages import menu_text, tooltip


class ColumnsMenu(QMenu):
    """A column that holds values cannot be put away, or a rule would act unseen."""

    def __init__(self, table: SupplierTable) -> None:
        super().__init__(table)
        self._table = table
        self.setToolTipsVisible(True)
        self.aboutToShow.connect(self.fill)

    def fill(self) -> None:
        self.clear()
        choice = self._table.rows.choice
        for column in choice.offered:
            entry = self.addAction(menu_text(column.title))
            entry.setCheckable(True)
            entry.setChecked(column.key in choice.shown)
            entry.setEnabled(column.key not in choice.used)
            entry.setToolTip(tooltip(column.hint))
            entry.toggled.connect(partial(self._table.show_column, column.key))
        self.addSeparator()
        self.addAction("Another unit…", self._add_unit)

    def _add_unit(self) -> None:
        if unit := ask_for_unit(self._table, self._table.document.problem):
            choice = self._table.rows.choice
            choice.units = [unit, *choice.units]
            self._table.show_column(count_key("counts", unit), True)
