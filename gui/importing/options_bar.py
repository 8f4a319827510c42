"""The choices that say how to read a sheet. Those that still need an answer stand out."""

from __future__ import annotations

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QLabel, QWidget

from gui.importing.draft import Draft
from gui.widgets.messages import menu_text
from tdvrp.formats.cells import quoted
from tdvrp.formats.table.options import CHOICES, ROW_TYPES

_TITLES = {
    "sheet": "&Sheet",
    "date": "&Day",
    "header_row": "&Headers",
    "encoding": "&Letters",
    "coordinates": "&Positions",
    "time_unit": "&Opening hours as numbers",
    "service_unit": "Loading &times",
    "weight_unit": "Loads &in",
    "decimal": "Decimal &mark",
    "goods": "&Goods are",
    "volume_unit": "&Volumes in",
    "visits": "T&wo columns of hours",
    "orders": "O&rders at one site",
    "repeated_loads": "W&eight in an order's lines",
}
_TYPE = "type:"
_MOST_TYPES = 4
_ENCODINGS = {
    "utf-8": "Unicode (UTF-8)",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
    "mac_roman": "Western (old Mac)",
    "cp850": "Western (DOS)",
}
_ACROSS = 4
_HEADER_ROWS = 15


class OptionsBar(QWidget):
    chosen = Signal(str, object)

    def __init__(self) -> None:
        super().__init__()
        self.boxes: dict[str, QComboBox] = {}
        self._labels: dict[str, QLabel] = {}
        self._types: dict[str, str] = {}
        self._layout = QGridLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setVerticalSpacing(3)
        for column in range(_ACROSS):
            self._layout.setColumnStretch(column, 1)
        for option, title in _TITLES.items():
            self._add(option, title)

    def _add(self, option: str, title: str) -> None:
        self.boxes[option], self._labels[option] = box, label = QComboBox(self), QLabel(title, self)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.activated.connect(lambda _: self._choose(option, box.currentData()))
        label.setTextFormat(Qt.TextFormat.PlainText)
        label.setBuddy(box)

    def _choose(self, option: str, value: str | None) -> None:
        if option.startswith(_TYPE):
            types = self._types | {option.removeprefix(_TYPE): value}
            self.chosen.emit("types", {word: kind for word, kind in types.items() if kind})
        else:
            self.chosen.emit(option, value)

    def show_draft(self, draft: Draft) -> None:
        asked = {question.option for question in draft.questions}
        self._types = dict(draft.options.types)
        for word in (*draft.table.unknown_types[:_MOST_TYPES], *self._types):
            option = _TYPE + word.strip().casefold()
            asked.update([option] * (word in draft.table.unknown_types))
            if option not in self.boxes:
                self._add(option, menu_text(f"{quoted(word[:24])} is"))
        shown = 0
        for option, box in self.boxes.items():
            value = _value(draft, option)
            choices, label = _choices(draft, option, option in asked or value is not None), self._labels[option]
            for below, widget in enumerate((label, box)):
                self._layout.removeWidget(widget)
                widget.setVisible(bool(choices))
                if choices:
                    self._layout.addWidget(widget, shown // _ACROSS * 2 + below, shown % _ACROSS)
                font = widget.font()
                font.setBold(option in asked)
                widget.setFont(font)
            shown += bool(choices)
            box.clear()
            if option != "sheet":
                box.addItem("Choose…" if option in asked else "Automatic", None)
            for choice, text in choices.items():
                box.addItem(text, choice)
            box.setCurrentIndex(max(box.findData(value), 0))


def _value(draft: Draft, option: str) -> object:
    if option.startswith(_TYPE):
        return draft.options.types.get(option.removeprefix(_TYPE))
    if option == "sheet":
        return draft.options.sheet or draft.table.grid.name
    return getattr(draft.options, option)


def _choices(draft: Draft, option: str, is_open: bool) -> dict:
    """None, for a choice that this sheet has no use for."""
    if option.startswith(_TYPE):
        return ROW_TYPES if is_open else {}
    if option == "sheet":
        names = [grid.name for grid in draft.grids if any(map(any, grid.rows))]
        return {name: name for name in names} if len(names) > 1 else {}
    if option == "date":
        days = draft.reading.rows.days
        return {day: day for day in days} | {"all": "All, as one day"} if len(days) > 1 or is_open else {}
    if option == "header_row":
        return {0: "None"} | {row + 1: f"In row {row + 1}" for row in list(draft.table.cells)[:_HEADER_ROWS]}
    if option == "encoding":
        is_guessed = draft.table.grid.separator and draft.table.grid.notes
        return _ENCODINGS if is_guessed or draft.options.encoding else {}
    rows = draft.reading.rows
    sites = [(one.position, one.address) for row, one in rows.suppliers.items() if row not in rows.depots]
    is_of_use = {
        "volume_unit": "volume" in draft.table,
        "visits": any(len(windows) > 1 for windows in rows.windows.values()),
        "orders": len(set(sites)) < len(sites),
        "repeated_loads": bool(rows.lines),
    }
    return CHOICES[option] if is_open or is_of_use.get(option, True) else {}
