"""Every column of a sheet, with some of its cells and what it is read as. A click changes that."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPalette
from PySide6.QtWidgets import QHeaderView, QMenu, QTableWidget, QTableWidgetItem

from gui.widgets.messages import menu_text, tooltip
from tdvrp.formats.grids.grid import Grid, column_letter
from tdvrp.formats.weekdays import WEEKDAYS
from tdvrp.importing.columns import OWN_UNIT, ROLES, adds_up, columns_for, field_of, is_amount, label_of, units_of
from tdvrp.importing.mapping import ColumnMapping, SheetMapping, constant_column, word_key
from tdvrp.importing.options import CHOICES, ROW_TYPES
from tdvrp.importing.wording import details_of, meaning_of

TITLE, CELLS, MEANING, DETAILS = range(4)
# Translucent, so that it suits light and dark.
_DOUBTFUL = QColor(240, 170, 0, 70)
_COMMON = (
    "site id name type lat lon address load volume pallets deliver open close hours service_minutes date days notes"
)
_MOST_IN_ONE_MENU, _MOST_WORDS, _ROWS_SAMPLED = 24, 30, 2000
_WORD_MEANINGS: dict[str, Mapping[str, str]] = {
    "type": {**ROW_TYPES, "": "As the other rows"},
    "status": {"skip": "Skip it", "": "Plan it"},
    "priority": {"0": "Low", "1": "Normal", "2": "High", "3": "Urgent"},
    "flag": {"yes": "Yes", "no": "No"},
}


class ColumnsView(QTableWidget):
    """Its rows are the sheet's columns, and then its constants."""

    changed = Signal(object, int)  # the sheet's new mapping, and the row that the change is about

    def __init__(self) -> None:
        super().__init__(0, 4)
        self.setAccessibleName("The sheet's columns")
        self.setHorizontalHeaderLabels(["Column", "Its first cells", "Is read as", "In"])
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        self.horizontalHeader().setSectionResizeMode(CELLS, QHeaderView.ResizeMode.Stretch)
        for column, letters in ((TITLE, 22), (MEANING, 23), (DETAILS, 25)):
            self.setColumnWidth(column, letters * self.fontMetrics().horizontalAdvance("n"))
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.cellClicked.connect(self._offer)
        # Queued, so that the cell's editor has closed before the rows are made anew.
        self.cellChanged.connect(self._constant_typed, Qt.ConnectionType.QueuedConnection)

    def show_sheet(self, sheet: SheetMapping, grid: Grid, doubtful: Collection[int], *, only_those: bool) -> None:
        self._sheet, self._grid, self._role = sheet, grid, sheet.role or ""
        start = 0 if sheet.header_rows is None else sheet.header_rows.stop
        self._rows = [row for row in grid.filled[:_ROWS_SAMPLED] if row >= start]
        constants = [constant_column(self._role, name) for name in sheet.constants]
        self.blockSignals(True)
        self.setRowCount(len(sheet.columns) + len(constants))
        self.setVerticalHeaderLabels([*map(column_letter, range(len(sheet.columns))), *["+"] * len(constants)])
        for row, column in enumerate((*sheet.columns, *constants)):
            is_own = row < len(sheet.columns)
            cells = "  ·  ".join(self._texts(row, 60)[:6]) if is_own else sheet.constants[column.field or ""]
            has_menu, has_details = is_own and bool(columns_for(self._role)), is_own and self._has_details(column)
            meaning = ROLES["legs"] if self._role == "legs" else meaning_of(self._role, column)
            details = details_of(self._role, column) or ("Choose…" if has_details and row in doubtful else "")
            details = f"{details} ▾".strip() if has_details else details.partition(",")[0] * bool(column.unit)
            texts = column.header if is_own else "Where no cell says", cells, meaning + " ▾" * has_menu, details
            for place, text in enumerate(texts):
                item = QTableWidgetItem(" ".join(text[:300].splitlines()))
                item.setToolTip(tooltip(text.removesuffix("▾")))
                if is_own or place != CELLS:
                    item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsEditable)
                if not column.field or place >= MEANING or (not is_own and place == CELLS):
                    item.setForeground(
                        self.palette().color(
                            QPalette.ColorRole.Link if column.field else QPalette.ColorRole.PlaceholderText
                        )
                    )
                if row in doubtful:
                    item.setBackground(_DOUBTFUL)
                self.setItem(row, place, item)
            self.setRowHidden(row, only_those and row not in doubtful)
        self.blockSignals(False)

    def _texts(self, place: int, rows: int = _ROWS_SAMPLED) -> list[str]:
        texts = self._grid.texts(place, self._rows[:rows]) or self._grid.texts(place, self._rows)
        return list(dict.fromkeys(texts.values()))

    def _has_details(self, column: ColumnMapping) -> bool:
        field = field_of(self._role, column.field or "")
        has_words = field and (field.header in _WORD_MEANINGS or field.kind in _WORD_MEANINGS)
        return bool(field and (has_words or units_of(field) or field.kind in ("number", "date", "dates")))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_alt_down = event.key() == Qt.Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier
        if (is_alt_down or event.key() == Qt.Key.Key_Space) and self.currentRow() >= 0:
            self._offer(self.currentRow(), max(self.currentColumn(), MEANING))
        else:
            super().keyPressEvent(event)

    def _offer(self, row: int, place: int) -> None:
        if row >= len(self._sheet.columns):
            self.setCurrentCell(row, CELLS)
            self.edit(self.currentIndex())
        elif (
            place >= MEANING and (menu := (self.meaning_menu if place == MEANING else self.details_menu)(row)).actions()
        ):
            menu.exec(self.viewport().mapToGlobal(self.visualRect(self.model().index(row, place)).bottomLeft()))
            menu.deleteLater()

    def meaning_menu(self, place: int) -> QMenu:
        sheet, menu, column = self._sheet, QMenu(self), self._sheet.columns[place]

        def say(name: str, *, adding: bool = False) -> None:
            self.changed.emit(sheet.with_field(place, name, adding=adding), place)

        if columns_for(self._role):
            _add(menu, ROLES["nothing"], lambda: say(""), is_on=not column.field)
        others = {one.field for at, one in enumerate(sheet.columns) if at != place and one.field}
        for field in (
            field
            for name, field in columns_for(self._role).items()
            if name in others and is_amount(name) and adds_up(field)
        ):
            _add(menu, f"Add to {label_of(field)}", lambda name=field.header: say(name, adding=True))
        more = self._fill_with_fields(menu, say, column.field)
        if field_of(self._role, own := OWN_UNIT + word_key(column.header)):
            _add(more, "A count in its own unit", lambda: say(own), is_on=column.field == own)
        return menu

    def constants_menu(self) -> QMenu:
        def add(name: str) -> None:
            self._sheet = replace(
                self._sheet, constants={**self._sheet.constants, name: self._sheet.constants.get(name, "")}
            )
            self.show_sheet(self._sheet, self._grid, (), only_those=False)
            self._offer(len(self._sheet.columns) + list(self._sheet.constants).index(name), CELLS)

        self._fill_with_fields(menu := QMenu(self), add, None)
        return menu

    def _fill_with_fields(self, menu: QMenu, choose: Callable[[str], None], chosen: str | None) -> QMenu:
        """The common ones, and the rest in a submenu, which is returned."""
        fields = columns_for(self._role)
        common = (
            list(fields) if len(fields) < _MOST_IN_ONE_MENU else [name for name in _COMMON.split() if name in fields]
        )
        common += [
            name for name, field in fields.items() if self._role == "fleet" and field.is_usual and name not in common
        ]
        more = QMenu("More", menu)
        for name in (*common, *sorted(fields.keys() - common, key=lambda name: label_of(fields[name]).casefold())):
            _add(
                menu if name in common else more,
                label_of(fields[name]),
                lambda name=name: choose(name),
                is_on=name == chosen,
            )
        if more.actions():
            menu.addMenu(more)
        return more

    def details_menu(self, place: int) -> QMenu:
        menu, column = QMenu(self), self._sheet.columns[place]
        if not (field := field_of(self._role, column.field or "")):
            return menu

        def change(**details: Any) -> Callable[[], None]:
            sheet = self._sheet.with_column(place, replace(column, **details))
            # The start and the end of the hours are written alike.
            for at, other in enumerate(sheet.columns if "unit" in details and field.kind == "time" else ()):
                if not other.unit and (own := field_of(self._role, other.field or "")) and own.kind == "time":
                    sheet = sheet.with_column(at, replace(other, **details))
            return lambda: self.changed.emit(sheet, place)

        groups = {"unit": {unit: name for unit, (_, name) in units_of(field).items()}}
        groups["decimal"] = CHOICES["decimal"] if field.kind in ("number", "share", "duration") else {}
        groups["date_order"] = CHOICES["date_order"] if field.kind in ("date", "dates", "time", "windows") else {}
        for detail, choices in groups.items():
            for value, text in choices.items():
                _add(
                    menu,
                    text,
                    change(**{detail: value}),
                    is_on=getattr(column, detail) == value,
                )
            if choices:
                menu.addSeparator()
        meanings = _WORD_MEANINGS.get(field.header) or _WORD_MEANINGS.get(field.kind)
        words = sorted(self._texts(place), key=lambda text: word_key(text) in column.words)
        for word in words[:_MOST_WORDS] if meanings else ():
            submenu, key = menu.addMenu(menu_text(word)), word_key(word)
            for value, text in (meanings or {}).items():
                _add(submenu, text, change(words=column.words | {key: value}), is_on=column.words.get(key) == value)
        if self._role in ("sites", "orders") and (
            is_amount(field.header) or field.header in ("open", "close", "hours", "active")
        ):
            submenu = menu.addMenu("Only on")
            for day, name in enumerate(WEEKDAYS):
                _add(submenu, name, change(days=column.days ^ {day}), is_on=day in column.days)
        return menu

    def _constant_typed(self, row: int, place: int) -> None:
        names = list(self._sheet.constants)
        if 0 <= (at := row - len(self._sheet.columns)) < len(names) and (item := self.item(row, CELLS)):
            constants = self._sheet.constants | {names[at]: item.text().strip()}
            self.changed.emit(
                replace(self._sheet, constants={name: text for name, text in constants.items() if text}), row
            )


def _add(menu: QMenu, text: str, act: Callable[..., None], *, is_on: bool = False) -> None:
    action = menu.addAction(menu_text(text))
    action.setCheckable(is_on)
    action.setChecked(is_on)
    action.triggered.connect(lambda: act())
