"""A sheet as rows of raw cells."""

from __future__ import annotations

import datetime
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass

from tdvrp.errors import bad_input
from tdvrp.formats.formula_guard import unguarded

Cell = str | int | float | bool | datetime.time | datetime.date | datetime.datetime | datetime.timedelta

# A register of 500,000 rows, with its titles and totals.
MOST_ROWS = 501_000
MOST_CELLS = 12_000_000

_INVISIBLE = re.compile("[\x00-\x08\x0b-\x1f\x7f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\ud800-\udfff]")


@dataclass(frozen=True)
class Grid:
    """`rows[0]` is row 1. An empty cell is "", and rows may differ in length. Only text files have a `separator`.

    A grid that was joined from several sheets has an `origin`, which gives a cell's own sheet, row and column.
    """

    name: str
    rows: list[list[Cell]]
    separator: str = ""
    hidden: bool = False
    notes: tuple[str, ...] = ()
    origin: Callable[[int, int], tuple[str, int, int]] | None = None

    def source_of(self, row: int, place: int) -> tuple[str, int, int]:
        return self.origin(row, place) if self.origin else (self.name, row, place)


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
        return cell.isoformat() if cell.year > 1900 else cell_text(datetime.datetime.combine(cell, datetime.time()))
    if isinstance(cell, datetime.datetime):
        if cell.year <= 1900:  # how a time of 24:00 or more comes back from a cell formatted as a clock
            return cell_text(cell - datetime.datetime(1899, 12, 31) if cell.year == 1900 else cell.time())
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
