"""Excel sheets with real numbers and times, whose text can never become a formula or a link."""

from __future__ import annotations

import datetime
import io
import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

from tdvrp.display.region import region
from tdvrp.display.units import Units
from tdvrp.exports.credit import map_credit
from tdvrp.exports.pack.paper import local_paper
from tdvrp.exports.stop_list import Field, Record
from tdvrp.exports.wording import clean
from tdvrp.model import DAY, Problem

_LONGEST_SHEET_NAME = 31
_LONGEST_CELL = 32_767
_EXCEL_PAPERS = {"Letter": 1, "A4": 9}
_LINE_HEIGHT = 15
_NUMBER_FORMATS = {"count": "0", "money": "#,##0.00", "coordinate": "0.00000"}
_SHORT_DATE = 14  # Excel shows this built-in format as the reader's computer writes dates


class Workbook:
    def __init__(self, problem: Problem) -> None:
        import xlsxwriter

        self.problem = problem
        self._file = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._file, {"in_memory": True})
        self._formats: dict[tuple[tuple[str, object], ...], Any] = {}
        self._names = {"history"}  # Excel keeps this one for itself.

    def add_sheet(self, name: str, fields: Sequence[Field]) -> Sheet:
        """The fields set the widths of the columns."""
        return Sheet(self, self._book.add_worksheet(self._free_name(name)), [field.width for field in fields])

    def format(self, **properties: object) -> Any:
        key = tuple(sorted(properties.items()))
        if key not in self._formats:
            self._formats[key] = self._book.add_format({"valign": "top", **properties})
        return self._formats[key]

    def to_bytes(self) -> bytes:
        self._book.close()
        return self._file.getvalue()

    def _free_name(self, wanted: str) -> str:
        """Keeps the end of a long name, where a vehicle's number is."""
        # Excel counts an emoji as two letters, and reads _x0041_ as a code.
        name = " ".join(re.sub(r"[\[\]:*?/\\'\U00010000-\U0010ffff]|_(?=x)", " ", clean(wanted)).split()) or "Sheet"
        copy = 1
        while True:
            free = name + f" ({copy})" * (copy > 1)
            if len(free) > _LONGEST_SHEET_NAME:
                free = f"{free[:21]}…{free[-9:]}"
            if free.casefold() not in self._names:
                self._names.add(free.casefold())
                return free
            copy += 1


class Sheet:
    """Written from the top down, and set up to print one page wide."""

    def __init__(self, workbook: Workbook, sheet: Any, widths: list[int]) -> None:
        self._workbook, self._sheet, self._widths, self._row = workbook, sheet, widths, 0
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        sheet.set_paper(_EXCEL_PAPERS[local_paper()])
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(0.4, 0.4, 0.5, 0.7)
        sheet.set_footer(f"&L&A&C{map_credit(workbook.problem)}&RPage &P of &N")

    def skip(self) -> None:
        self._row += 1

    def line(self, text: str, *, bold: bool = False, size: int = 11) -> None:
        """Runs across all columns. Excel does not fit the height of merged cells, so that is estimated."""
        if not text:
            return
        look: dict[str, object] = {"bold": bold, "font_size": size, "text_wrap": True}
        self._sheet.merge_range(self._row, 0, self._row, len(self._widths) - 1, "", self._workbook.format(**look))
        self._text(0, text, look)
        lines = math.ceil(len(text) * size / 11 / sum(self._widths))
        self._sheet.set_row(self._row, min(lines * _LINE_HEIGHT * size / 11, 400))
        self._row += 1

    def table(self, fields: Sequence[Field], records: Iterable[Record], *, main: bool = False) -> None:
        """The header of the `main` table stays in view, and repeats on each printed page."""
        top = self._row
        for column, field in enumerate(fields):
            look = {"bold": True, "bg_color": "#E6E6E6", "bottom": 1, "text_wrap": True, **_alignment(field)}
            self._text(column, field.title, look)
        for record in records:
            self._row += 1
            for column, field in enumerate(fields):
                self._cell(column, field, record.get(field.key), bold=bool(record.get("bold")))
        if main:
            self._sheet.repeat_rows(top)
            self._sheet.freeze_panes(top + 1, 0)
            if top == 0:
                self._sheet.autofilter(top, 0, self._row, len(fields) - 1)
        self._row += 1

    def _cell(self, column: int, field: Field, value: object, *, bold: bool) -> None:
        look: dict[str, object] = {"bottom": 1, "bottom_color": "#BFBFBF", "bold": bold, **_alignment(field)}
        if isinstance(value, datetime.date):
            look["num_format"] = _SHORT_DATE
            self._sheet.write_datetime(self._row, column, value, self._workbook.format(**look))
        elif isinstance(value, int | float):
            number, look["num_format"] = self._number(field, value)
            self._sheet.write_number(self._row, column, number, self._workbook.format(**look))
        else:
            self._text(column, str(value or ""), {**look, "text_wrap": True})

    def _number(self, field: Field, value: float) -> tuple[float, str]:
        if field.kind == "distance":
            value /= Units.of(self._workbook.problem).distance_scale
        if field.kind not in ("time", "duration"):
            amount = "#,##0.00" if "volume" in field.key or not self._workbook.problem.real_units else "#,##0.0"
            return value, _NUMBER_FORMATS.get(field.kind, amount)
        if not self._workbook.problem.real_units:
            return value, "#,##0.00"
        # Excel drops seconds where the route sheets round them.
        minutes = math.floor(value + 0.5)
        if field.kind == "duration":
            return minutes / DAY, "[h]:mm"
        days = int(minutes // DAY)
        clock = "h:mm AM/PM" if region().twelve_hours else "hh:mm"
        # Excel cannot show a time below zero.
        return (minutes % DAY if days < 0 else minutes) / DAY, clock + f'" {days:+}"' * bool(days)

    def _text(self, column: int, text: str, look: dict[str, object]) -> None:
        text = clean(text)[: _LONGEST_CELL - 1]
        if not text:
            self._sheet.write_blank(self._row, column, None, self._workbook.format(**look))
            return
        if text.startswith("<r>") and text.endswith("</r>"):
            # Older XlsxWriters take this for their own markup.
            text += " "
        # The prefix keeps it text even after someone edits the cell.
        look = {**look, "quote_prefix": not text[0].isalpha()}
        self._sheet.write_string(self._row, column, text, self._workbook.format(**look))


def _alignment(field: Field) -> dict[str, object]:
    return {"align": "left"} if field.kind == "text" else {"align": "right", "indent": 1}
