"""A sheet as rows of raw cells."""

from __future__ import annotations

import datetime
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from tdvrp.errors import bad_input
from tdvrp.formats.formula_guard import unguarded

Cell = str | int | float | bool | datetime.time | datetime.date | datetime.datetime | datetime.timedelta

# A register of 500,000 rows, with its titles and totals.
MOST_ROWS = 501_000
MOST_CELLS = 12_000_000

_EPOCHS = {1900: datetime.datetime(1899, 12, 31), 1904: datetime.datetime(1904, 1, 1)}
_INVISIBLE = re.compile("[\x00-\x08\x0b-\x1f\x7f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\ud800-\udfff]")


@dataclass(frozen=True)
class Grid:
    """`rows[0]` is row 1. An empty cell is "", and rows may differ in length. Only text files have a `separator`.

    `merged` holds the row and column of each cell that only repeats the one that it is merged with.
    """

    name: str
    rows: list[list[Cell]]
    separator: str = ""
    hidden: bool = False
    notes: tuple[str, ...] = ()
    merged: frozenset[tuple[int, int]] = frozenset()

    @cached_property
    def filled(self) -> list[int]:
        """The rows that have something in them."""
        return [index for index, row in enumerate(self.rows) if row.count("") < len(row) and any(map(cell_text, row))]

    @cached_property
    def width(self) -> int:
        """Up to the last column that has something in it."""
        width = 0
        for row in self.rows:
            if len(row) > width and row[width:].count("") < len(row) - width:
                width = next((end for end in range(len(row), width, -1) if cell_text(row[end - 1])), width)
        return width

    @cached_property
    def _texts(self) -> dict[int, dict[int, str]]:
        return {}

    def cell(self, row: int, place: int) -> Cell:
        cells = self.rows[row]
        return cells[place] if place < len(cells) else ""

    def row(self, row: int) -> list[str]:
        return list(map(cell_text, self.rows[row]))

    def texts(self, place: int, rows: Iterable[int]) -> dict[int, str]:
        """A column's cells that are not empty, by row. Each is turned into text only once."""
        known = self._texts.setdefault(place, {})
        return {
            row: text
            for row in rows
            if (text := known[row] if row in known else known.setdefault(row, cell_text(self.cell(row, place))))
        }


def cell_text(cell: Cell) -> str:
    """The cell much as a spreadsheet shows it: trimmed, and without the apostrophe that guards a formula."""
    if isinstance(cell, str):
        if not (cell.isascii() and cell.isprintable()):
            cell = unicodedata.normalize("NFC", _INVISIBLE.sub("", cell)).replace("\xa0", " ")
        cell = cell.strip()
        # Exports write ="007" to stop Excel dropping the zeros.
        return cell[2:-1] if cell.startswith('="') and cell.endswith('"') and cell.count('"') == 2 else unguarded(cell)
    if isinstance(cell, bool):
        return "TRUE" if cell else "FALSE"
    if isinstance(cell, int | float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime.date) and not isinstance(cell, datetime.datetime):
        return cell.isoformat() if cell.year > 1904 else cell_text(datetime.datetime.combine(cell, datetime.time()))
    if isinstance(cell, datetime.datetime):
        if cell.year <= 1904:  # how a time of 24:00 or more comes back from a cell formatted as a clock
            return cell_text(cell - _EPOCHS[cell.year] if cell.year in _EPOCHS else cell.time())
        return (cell + datetime.timedelta(seconds=0.5) * (cell.year < 9999)).isoformat(" ", "seconds")
    if isinstance(cell, datetime.time):
        cell = datetime.datetime.combine(datetime.date.min, cell) - datetime.datetime.min
    minutes, seconds = divmod(round(cell.total_seconds()), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def column_index(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(letters.upper()[::-1])) - 1


def require_size(rows: int, cells: int) -> None:
    if rows > MOST_ROWS or cells > MOST_CELLS:
        raise bad_input(
            f"The sheet is too large: the limit is {MOST_ROWS:,} rows and {MOST_CELLS:,} cells, empty ones included.",
            "Copy only the rows and columns in use to a new file.",
        )
