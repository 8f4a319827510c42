"""The choices for a whole sheet: what it is, where its headers are, and how its rows are meant."""

from __future__ import annotations

from collections.abc import Mapping as Choices
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QLabel, QWidget

from gui.importing.draft import Draft
from tdvrp.importing.columns import ROLES
from tdvrp.importing.findings import Question
from tdvrp.importing.mapping import SheetMapping
from tdvrp.importing.options import CHOICES, SHEET_CHOICES

_TITLES = {"role": "This &sheet is", "header_row": "&Headers", "encoding": "Le&tters", **SHEET_CHOICES}
_ENCODINGS = {
    "utf-8": "Unicode (UTF-8)", "cp1252": "Western European", "cp1250": "Central European", "cp1251": "Cyrillic",
    "cp1253": "Greek", "cp1254": "Turkish", "cp1255": "Hebrew", "cp1256": "Arabic", "cp1257": "Baltic",
    "cp874": "Thai", "cp932": "Japanese", "gb18030": "Simplified Chinese", "cp950": "Traditional Chinese",
    "cp949": "Korean", "mac_roman": "Western (old Mac)", "cp850": "Western (DOS)",
}  # fmt: skip
_ACROSS = 4
_HEADER_ROWS = 15


class SheetBar(QWidget):
    changed = Signal(object, int)  # the new mapping, and -1 for the whole sheet

    def __init__(self) -> None:
        super().__init__()
        self.boxes = {option: QComboBox(self) for option in _TITLES}
        self._labels = {option: QLabel(title, self) for option, title in _TITLES.items()}
        self._layout = QGridLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setVerticalSpacing(3)
        for column in range(_ACROSS):
            self._layout.setColumnStretch(column, 1)
        for option, box in self.boxes.items():
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.activated.connect(lambda _, option=option, box=box: self._choose(option, box.currentData()))
            self._labels[option].setBuddy(box)

    def show_sheet(self, draft: Draft, index: int) -> None:
        self._draft, self._index, sheet = draft, index, draft.mapping.sheets[index]
        asked = {fault.option for fault in draft.faults if isinstance(fault, Question)}
        header = sheet.header_rows
        values = {"role": sheet.role, "header_row": header.stop if header else 0, "encoding": draft.mapping.encoding}
        shown = 0
        for option, box in self.boxes.items():
            choices, value = self._choices(option, option in asked), values.get(option, sheet.choices.get(option))
            for below, widget in enumerate((self._labels[option], box)):
                self._layout.removeWidget(widget)
                widget.setVisible(bool(choices))
                if choices:
                    self._layout.addWidget(widget, shown // _ACROSS * 2 + below, shown % _ACROSS)
                font = widget.font()
                font.setBold(option in asked)
                widget.setFont(font)
            shown += bool(choices)
            box.clear()
            box.setPlaceholderText("Choose…" if option in asked else "As usual")
            for choice, text in choices.items():
                box.addItem(text, choice)
            box.setCurrentIndex(box.findData(value))

    def _choices(self, option: str, is_asked: bool) -> Choices[Any, str]:
        """None, for a choice that this sheet has no use for."""
        draft, stops = self._draft, self._draft.reading.stops
        grid, sheet = draft.grids[self._index], draft.mapping.sheets[self._index]
        if option == "role":
            return ROLES if len(draft.grids) > 1 else {}
        if option == "header_row":
            return {0: "None"} | {row + 1: f"In row {row + 1}" for row in grid.filled[:_HEADER_ROWS]}
        if option == "encoding":
            return _ENCODINGS if (grid.separator and grid.notes) or draft.mapping.encoding else {}
        if sheet.role != "sites":
            return {}
        table, places = draft.reading.tables.get("sites"), stops.positions.points.values()
        is_of_use = {
            "coordinates": bool(places),
            "negative_loads": table and any(text[0] in "-−" for text in table.texts("load").values()),
            "visits": any(len(windows) > 1 for windows in stops.windows.values()),
            "orders": len({(one.position, one.address) for one in stops.suppliers.values()}) < len(stops.suppliers),
            "repeated_loads": len(set(stops.ids.values())) < len(stops.ids) and table and not table.lines,
            "repeated_ids": len(set(stops.ids.values())) < len(stops.ids)
            and len(stops.suppliers) > len(set(stops.ids.values())),
        }
        return CHOICES[option] if is_asked or is_of_use.get(option, True) else {}

    def _choose(self, option: str, value: Any) -> None:
        mapping, index = self._draft.mapping, self._index
        sheet = mapping.sheets[index]
        if option == "encoding":
            # The headers change with the letters, so each column is found again by its place.
            blank = (
                replace(one, columns=(), left_out=None) if not "".join(one.titles).isascii() else one
                for one in mapping.sheets
            )
            mapping = replace(mapping, encoding=value, sheets=tuple(blank))
        elif option == "role" and value != sheet.role:
            for other in mapping.having(value) if value not in ("orders", "legs", "nothing") else ():
                old = mapping.sheets[other]
                mapping = mapping.with_sheet(
                    other, SheetMapping(name=old.name, role="nothing", header_rows=old.header_rows)
                )
            mapping = mapping.with_sheet(
                index, SheetMapping(name=sheet.name, role=value, header_rows=sheet.header_rows)
            )
        elif option == "header_row":
            rows = range(value - 1, value) if value else range(0)
            mapping = mapping.with_sheet(
                index, SheetMapping(name=sheet.name, role=sheet.role, header_rows=rows, constants=sheet.constants)
            )
        elif option in SHEET_CHOICES:
            mapping = mapping.with_sheet(index, replace(sheet, choices=sheet.choices | {option: value}))
        self.changed.emit(mapping, -1 if option in ("role", "header_row") else -2)
