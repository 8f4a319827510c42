"""The choices that say how to read a sheet. Those that still need an answer stand out."""

from __future__ import annotations

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QLabel, QWidget

from gui.importing.draft import Draft
from tdvrp.formats.table.options import CHOICES

_TITLES = {
    "sheet": "&Sheet",
    "date": "&Date",
    "header_row": "&Headers",
    "encoding": "&Letters",
    "coordinates": "&Positions",
    "time_unit": "&Opening hours as numbers",
    "service_unit": "Loading &times",
    "weight_unit": "Loads &in",
    "decimal": "Decimal &mark",
}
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
        self.boxes = {option: QComboBox() for option in _TITLES}
        self._labels = {option: QLabel(title) for option, title in _TITLES.items()}
        self._layout = QGridLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setVerticalSpacing(3)
        for column in range(_ACROSS):
            self._layout.setColumnStretch(column, 1)
        for option, box in self.boxes.items():
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.setParent(self)
            box.activated.connect(lambda _, option=option: self.chosen.emit(option, self.boxes[option].currentData()))
            self._labels[option].setParent(self)
            self._labels[option].setBuddy(box)

    def show_draft(self, draft: Draft) -> None:
        asked = {question.option for question in draft.questions}
        shown = 0
        for option, box in self.boxes.items():
            choices, label = _choices(draft, option), self._labels[option]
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
            for value, text in choices.items():
                box.addItem(text, value)
            value = draft.table.grid.name if option == "sheet" else getattr(draft.options, option)
            box.setCurrentIndex(max(box.findData(value), 0))


def _choices(draft: Draft, option: str) -> dict:
    if option == "sheet":
        names = [grid.name for grid in draft.grids if any(map(any, grid.rows))]
        return {name: name for name in names} if len(names) > 1 else {}
    if option == "date":
        days = draft.reading.rows.days
        return {day: day for day in days} | {"all": "All, as one day"} if len(days) > 1 else {}
    if option == "header_row":
        return {0: "None"} | {row + 1: f"In row {row + 1}" for row in list(draft.table.cells)[:_HEADER_ROWS]}
    if option == "encoding":
        is_guessed = draft.table.grid.separator and draft.table.grid.notes
        return _ENCODINGS if is_guessed or draft.options.encoding else {}
    return CHOICES[option]
