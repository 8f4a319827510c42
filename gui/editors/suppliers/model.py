"""The day's suppliers as table rows. It sorts and searches by itself, since a proxy asks Python about every cell."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QFont, QGuiApplication, QIcon

from gui.editors import references
from gui.editors.cell_table import FAULT_ROLE
from gui.editors.suppliers.badges import badge
from gui.editors.suppliers.column import Column
from gui.editors.suppliers.column_choice import ColumnChoice
from gui.editors.suppliers.edits import BadCell, CellReader, blank_supplier, unused_ids
from gui.editors.suppliers.search import matches, search_words
from gui.editors.typed import cause_of
from gui.session.document import Document
from gui.widgets.indexes import NO_PARENT, Index
from gui.widgets.messages import tooltip
from tdvrp.display.colours import route_colours
from tdvrp.display.region import WEEKDAYS
from tdvrp.errors import InputError
from tdvrp.model import Problem, Supplier

Role = Qt.ItemDataRole
Cells = Mapping[str, str]
_SHOWN = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITED = _SHOWN | Qt.ItemFlag.ItemIsEditable
_TICKED = _SHOWN | Qt.ItemFlag.ItemIsUserCheckable
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_DISPLAY, _EDIT, _ICON, _TICK, _ALIGNMENT, _FONT, _COLOUR, _TIP = (
    role.value
    for role in (
        *(Role.DisplayRole, Role.EditRole, Role.DecorationRole, Role.CheckStateRole),
        *(Role.TextAlignmentRole, Role.FontRole, Role.ForegroundRole, Role.ToolTipRole),
    )
)


class SupplierModel(QAbstractTableModel):
    """An edit leaves rows where they are, even out of order, so that none jumps from under the cursor."""

    changed = Signal()  # the day, the rows on show or the bad cells
    refused = Signal(str)  # why an edit was not made

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.choice = ColumnChoice()
        self.columns = self.choice.columns(document.project)
        self.bad_cells: dict[str, dict[str, BadCell]] = {}
        self._document, self._problem = document, document.problem
        self._places = list(range(len(self._problem.suppliers)))
        self._routes: dict[str, int] = {}
        self._colours: list[str] = []
        self._words: list[str] = []
        self._sorting = ("", Qt.SortOrder.AscendingOrder)
        self._follow_plan()
        document.problem_changed.connect(self._follow_problem)
        document.schedule_changed.connect(self._follow_plan)
        for signal in (document.opened, document.date_changed):
            signal.connect(self._start_afresh)

    @property
    def is_current(self) -> bool:
        """False while the document is still telling its listeners of an edit."""
        return self._problem is self._document.problem

    def supplier_at(self, row: int) -> Supplier:
        return self._problem.suppliers[self._places[row]]

    def rows_of(self, ids: frozenset[str]) -> list[int]:
        suppliers = self._problem.suppliers
        return [row for row, place in enumerate(self._places) if suppliers[place].id in ids]

    def column_of(self, key: str) -> int:
        return [column.key for column in self.columns].index(key)

    def bad_cell(self, index: Index) -> BadCell | None:
        if not self.bad_cells or not index.isValid():
            return None
        return self.bad_cells.get(self.supplier_at(index.row()).id, {}).get(self.columns[index.column()].key)

    def text_of(self, supplier: Supplier, column: Column) -> str:
        bad = self.bad_cells.get(supplier.id, {}).get(column.key)
        return bad.text if bad else column.text(supplier)

    def cells_to_mend(self) -> list[tuple[int, int]]:
        """The row and column of each bad cell, faulty row and missing position."""
        cells, position = set(), min(self.column_of("x"), self.column_of("y"))
        for row in range(self.rowCount()):
            supplier = self.supplier_at(row)
            cells |= {(row, self.column_of(key)) for key in self.bad_cells.get(supplier.id, ())}
            if supplier.fault:
                cells.add((row, 0))
            if self._problem.is_active(supplier) and not self.is_located(supplier):
                cells.add((row, position))
        return sorted(cells)

    def is_located(self, supplier: Supplier) -> bool:
        table = self._problem.roads.table
        return supplier.position is not None or (
            table is not None and self._document.evaluator.legs.is_located(self._problem.numbers[supplier.id])
        )

    def search(self, text: str) -> None:
        self._words = search_words(text)
        self._arrange()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = (self.columns[column].key if column >= 0 else "", order)
        self._arrange()

    @property
    def sorted_column(self) -> int:
        return next((place for place, column in enumerate(self.columns) if column.key == self._sorting[0]), -1)

    def show_column(self, key: str, is_shown: bool) -> None:
        self.choice.shown = self.choice.shown | {key} if is_shown else self.choice.shown - {key}
        self._arrange()

    def write(self, name: str, cells: Mapping[str, Cells], new_rows: Sequence[Cells] = ()) -> list[Supplier]:
        """Reads texts, given by supplier id and column key, as one undo step. Gives the suppliers that it added.

        A new row with a bad cell is skipped, so that it cannot be planned with a value that nobody gave.
        """
        problem, bad, renamed = self._problem, {}, {}
        suppliers, ids = list(problem.suppliers), set(problem.numbers)
        self.columns = self.choice.columns(self._document.project)  # the plan's drivers may have changed
        reader = CellReader(problem, self.columns, ids)
        for old_id, texts in cells.items():
            place = problem.numbers[old_id] - 1
            suppliers[place], faults = reader.read(suppliers[place], texts, self.bad_cells.get(old_id, {}))
            bad[suppliers[place].id] = faults
            if suppliers[place].id != old_id:
                renamed[old_id] = suppliers[place].id
        register = self._document.workspace and self._document.workspace.register
        fresh_ids = (one for one in unused_ids(problem) if not (one in ids or (register and register.has_site(one))))
        for texts in new_rows:
            # A copied row brings its id along, and needs another.
            texts = {key: text for key, text in texts.items() if text and not (key == "id" and text in ids)}
            supplier, faults = reader.read(blank_supplier(next(fresh_ids), problem), texts, {})
            suppliers.append(replace(supplier, skipped=True) if faults else supplier)
            bad[supplier.id] = faults
            ids.add(supplier.id)
        keys = {key for texts in cells.values() for key in texts}
        stale = bool(new_rows) or any(column.affects_routes for column in self.columns if column.key in keys)
        if not self.commit(name, suppliers, renamed, stale=stale):
            return []
        self.bad_cells = {one: faults for one, faults in (self.bad_cells | bad).items() if faults}
        self._redraw()
        self.changed.emit()
        return self.added_since(problem) if new_rows else []

    def added_since(self, before: Problem) -> list[Supplier]:
        """As the day has them, which may have refused a new row or given it another id."""
        return [supplier for supplier in self._document.problem.suppliers if supplier.id not in before.numbers]

    def commit(self, name: str, suppliers: Sequence[Supplier], renamed: Mapping[str, str], *, stale: bool) -> bool:
        try:
            project = references.with_suppliers(self._document.project, suppliers, renamed)
        except InputError as error:
            self.refused.emit(cause_of(error))
            return False
        step = self._document.undo_stack.index()
        references.commit(self._document, name, project, stale=stale)
        # Among many days, the edited one is derived afresh, and so may differ from what was handed in.
        return self._document.undo_stack.index() != step or self._document.problem == project.problem

    def set_field(self, name: str, ids: Collection[str], keys: Collection[str], **change: Any) -> None:
        """Sets a value that needs no reading, in place of any bad cells in the columns `keys`."""
        for supplier_id in self.bad_cells.keys() & ids:
            for key in keys:
                self.bad_cells[supplier_id].pop(key, None)
        suppliers = [replace(one, **change) if one.id in ids else one for one in self._problem.suppliers]
        self._document.edit_problem(name, replace(self._problem, suppliers=tuple(suppliers)))

    def forget(self, supplier_id: str, key: str) -> None:
        """Drops a bad cell's text, so that the value in use shows again."""
        self.bad_cells.get(supplier_id, {}).pop(key, None)
        self._redraw()
        self.changed.emit()

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self._places)

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _TICKED if self.columns[index.column()].key == "skipped" else _EDITED

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if orientation != Qt.Orientation.Horizontal or role not in (_DISPLAY, _TIP):
            return None
        return self.columns[section].title if role == _DISPLAY else tooltip(self.columns[section].hint)

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        supplier, column = self.supplier_at(index.row()), self.columns[index.column()]
        bad = self.bad_cell(index)
        if role in (_DISPLAY, _EDIT):
            text = self.text_of(supplier, column)
            if role == _DISPLAY and not text and not bad:
                return {"name": supplier.id, "hours": "any time"}.get(column.key, "")
            return text
        if role == _ICON and column.key == "name":
            return self._icon(supplier)
        if role == _TICK and column.key == "skipped":
            return Qt.CheckState.Checked if supplier.skipped else Qt.CheckState.Unchecked
        if role == _ALIGNMENT and column.is_number:
            return _RIGHT
        if role == _FONT and supplier.skipped and column.key == "name":
            font = QFont()
            font.setStrikeOut(True)
            return font
        is_blank = column.key == "hours" and not supplier.windows
        if role == _COLOUR and not bad and (is_blank or not self._problem.is_active(supplier)):
            return QGuiApplication.palette().placeholderText()
        if role == _TIP:
            text = bad.cause if bad else self._summary(supplier) if column.key == "name" else column.text(supplier)
            return tooltip(text)
        return bad.cause if bad and role == FAULT_ROLE else None

    def setData(self, index: Index, value: Any, role: int = _EDIT) -> bool:
        if role == _TICK:
            supplier = self.supplier_at(index.row())
            self.skip([supplier], not supplier.skipped)
        return role == _TICK

    def skip(self, suppliers: Sequence[Supplier], skipped: bool) -> None:
        cells = {supplier.id: {"skipped": "yes" if skipped else "no"} for supplier in suppliers}
        self.write("skip for today" if skipped else "stop skipping", cells)

    def _icon(self, supplier: Supplier) -> QIcon:
        if supplier.fault or self.bad_cells.get(supplier.id):
            return badge("#C62828", "!")
        if not self.is_located(supplier):
            return badge("#B45309", "?")
        return badge(self._colours[self._routes[supplier.id]] if supplier.id in self._routes else "transparent", "")

    def _summary(self, supplier: Supplier) -> str:
        lines = [supplier.label, *(cell.cause for cell in self.bad_cells.get(supplier.id, {}).values())]
        if supplier.skipped:
            lines.append(supplier.fault or "Skipped today")
        elif self._problem.date and not self._problem.is_active(supplier):
            lines.append(f"Not on {WEEKDAYS[self._problem.date.weekday()]}s")
        if not self.is_located(supplier):
            lines.append("No position yet")
        if (plan := self._document.plan) and supplier.id in self._routes:
            lines.append(plan.routes[self._routes[supplier.id]].label)
        return "\n".join(lines)

    def _start_afresh(self) -> None:
        self.bad_cells, self.choice = {}, ColumnChoice()
        self._arrange()

    def _follow_problem(self) -> None:
        before, after = self._problem, self._document.problem
        self._drop_overtaken_cells(before, after)
        columns = self.choice.columns(self._document.project)
        is_alike = [column.title for column in columns] == [column.title for column in self.columns]
        if is_alike and len(before.suppliers) == len(after.suppliers):
            self._problem, self.columns = after, columns
            self._redraw()
            self.changed.emit()
        else:
            self._arrange()

    def _drop_overtaken_cells(self, before: Problem, after: Problem) -> None:
        """A bad cell goes with its supplier, or when its value changes by other means, such as Undo."""
        text_of = {column.key: column.text for column in self.columns}
        self.bad_cells = {
            one: {
                key: cell
                for key, cell in cells.items()
                if text_of[key](before.supplier(one)) == text_of[key](after.supplier(one))
            }
            for one, cells in self.bad_cells.items()
            if one in before.numbers and one in after.numbers
        }

    def _follow_plan(self) -> None:
        routes = self._document.plan.routes if self._document.plan else ()
        self._routes = {stop: number for number, route in enumerate(routes) for stop in route.stops}
        self._colours = route_colours(self._document.problem, routes)
        self._redraw()

    def _arrange(self) -> None:
        self.beginResetModel()
        self._problem = self._document.problem
        self.columns, suppliers = self.choice.columns(self._document.project), self._problem.suppliers
        keys = {column.key for column in self.columns}
        self.bad_cells = {one: {key: bad[key] for key in keys & bad.keys()} for one, bad in self.bad_cells.items()}
        self._places = [place for place, one in enumerate(suppliers) if not self._words or matches(one, self._words)]
        column, order = self.sorted_column, self._sorting[1]
        if column >= 0:
            key = self.columns[column].order
            self._places.sort(key=lambda place: key(suppliers[place]), reverse=order == Qt.SortOrder.DescendingOrder)
        self.endResetModel()
        self.changed.emit()

    def _redraw(self) -> None:
        if self._places:
            self.dataChanged.emit(self.index(0, 0), self.index(len(self._places) - 1, len(self.columns) - 1))
