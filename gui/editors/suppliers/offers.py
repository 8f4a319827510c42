"""What the Suppliers tab offers to put right: a row that came in faulty, and a load too large for any van."""

from __future__ import annotations

from dataclasses import replace

from PySide6.QtWidgets import QVBoxLayout, QWidget

from gui.editors.controls import Note, button, line_of
from gui.editors.suppliers.table import SupplierTable
from gui.editors.typed import cause_of
from gui.widgets.messages import show_error
from tdvrp.display.units import plural
from tdvrp.errors import InputError
from tdvrp.model import Problem, Supplier
from tdvrp.model.splitting import oversized, split_loads
from tdvrp.planning.splitting import with_loads_split


class Offers(QWidget):
    """Hidden unless there is something to offer. A selected faulty row comes first."""

    def __init__(self, table: SupplierTable) -> None:
        super().__init__()
        self._table, self._document = table, table.document
        self._checked: Problem | None = None
        self._too_large: tuple[Supplier, ...] = ()
        self.note = Note()
        self.mended_button = button("Mended: plan it", "The row is right now, so stop skipping it", self._mend)
        self.dismiss_button = button("Leave it out", "Keep skipping it, and stop calling it a problem", self._dismiss)
        self.split_button = button("Split", "Make a row for each van load", self._split)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addLayout(line_of(self.note, self.split_button, growing=self.note))
        layout.addLayout(line_of(self.mended_button, self.dismiss_button, None))

    def refresh(self) -> None:
        problem, faulty = self._document.problem, self._faulty()
        if problem is not self._checked:
            self._checked, self._too_large = problem, tuple(oversized(problem))
        large = self._too_large
        if len(faulty) == 1:
            self.note.say(f"Skipped when it was read. {faulty[0].fault}", fault=True)
        elif faulty:
            self.note.say(f"{plural(len(faulty), 'row')} came in faulty. Select one to see why.", fault=True)
        elif large:
            loads = f"The load of {large[0].label} is" if len(large) == 1 else f"{plural(len(large), 'load')} are"
            self.note.say(f"{loads} too large for any van.", fault=True)
        for control in (self.mended_button, self.dismiss_button):
            control.setVisible(bool(faulty))
        self.split_button.setVisible(not faulty)
        self.setVisible(bool(faulty or large))

    def _faulty(self) -> list[Supplier]:
        return [supplier for supplier in self._table.selected_suppliers() if supplier.fault]

    def _mend(self) -> None:
        self._table.setFocus()
        self._table.rows.set_field("mend a row", {one.id for one in self._faulty()}, (), fault="", skipped=False)

    def _dismiss(self) -> None:
        self._table.setFocus()
        problem, ids = self._document.problem, {one.id for one in self._faulty()}
        suppliers = tuple(replace(one, fault="") if one.id in ids else one for one in problem.suppliers)
        self._document.edit_problem("dismiss a faulty row", replace(problem, suppliers=suppliers), stale=False)

    def _split(self) -> None:
        self._table.setFocus()
        ids = [supplier.id for supplier in self._too_large]
        document, step = self._document, f"split {plural(len(ids), 'load')}"
        try:
            if document.workspace and (day := document.day):
                document.edit_workspace(step, with_loads_split(document.workspace, day, ids), day.date)
            else:
                document.edit_problem(step, split_loads(document.problem, ids))
        except InputError as error:
            show_error(self, "Cannot split the load", cause_of(error))
