"""CSV, tab-separated and aligned text."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from itertools import islice

from tdvrp.errors import Fault, InputError, bad_input
from tdvrp.formats.grids.grid import MOST_ROWS, Cell, Grid, require_size

_SEPARATORS = "\t;,|"
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[;,\t]*(?:\n|$)', re.IGNORECASE)


def grid_from_text(text: str) -> Grid:
    """Finds the separator: a tab, semicolon, comma or bar, or else spaces."""
    text = text.lstrip("\ufeff").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if declared := _SEPARATOR_LINE.match(text):
        # Excel hides this line, so it has no row number.
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _find_separator(text[:100_000])
    text = text.rstrip("\n" + separator) + "\n" if text.count("\n") > MOST_ROWS else text
    require_size(text.count("\n"), text.count(separator))
    if separator == " ":
        text = _aligned_to_tabs(text)
    rows = _split(text, "\t" if separator == " " else separator)
    filled = [row for row in rows if any(row)]
    if len(filled) > 1 and not any(any(row[1:]) for row in filled):
        # A CSV file that was opened with the wrong separator and saved again has each row in one cell.
        inner = "\n".join(str(row[0]) if row else "" for row in rows)
        if len(inner) < len(text) - 1 and _find_separator(inner[:100_000]) in _SEPARATORS:
            return grid_from_text(inner)
    return Grid("", _with_quoted_rows_split(rows, separator), separator)


def _with_quoted_rows_split(rows: list[list[Cell]], separator: str) -> list[list[Cell]]:
    """Such a second saving may also wrap only the rows that had quotation marks in them."""
    usual = max(Counter(map(len, rows[:200])).items(), key=lambda pair: pair[::-1], default=(0, 0))[0]
    for index, row in enumerate(rows):
        if usual > 2 and len(row) == 1 and str(row[0]).count(separator) >= usual - 1:
            inner = _split(str(row[0]), separator)
            rows[index] = inner[0] if len(inner) == 1 and len(inner[0]) == usual else row
    return rows


def _split(text: str, separator: str) -> list[list[Cell]]:
    if separator in '"\n':
        raise bad_input("The file's first line names a separator that cannot be one.", "Delete that line.")
    rows: list[list[Cell]] = []
    reader, line = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True), 0
    try:
        for row in reader:
            rows.append(list(row))
            is_one_line, line = reader.line_num == line + 1, reader.line_num
            width = len(rows[max(len(rows) - 2, 0)])
            if not is_one_line and any(_swallows_rows(cell, separator, width) for cell in row):
                rows.pop()
                raise csv.Error
    except csv.Error as error:
        cause = "A quotation mark opens a cell here, and the cell runs on over the rows below."
        raise InputError([Fault(cause=cause, remedy="Close or remove the mark.", row=len(rows) + 1)]) from error
    return rows


def _swallows_rows(cell: str, separator: str, width: int) -> bool:
    return any(line.count(separator) >= max(width - 1, 3) for line in cell.split("\n")[1:])


def _find_separator(sample: str) -> str:
    def agreement(separator: str) -> float:
        try:
            rows = list(islice(csv.reader(io.StringIO(sample), delimiter=separator, skipinitialspace=True), 60))
        except csv.Error:
            return 0.0
        widths = Counter(len(row) for row in rows if len(row) > 1)
        # Decimal commas split rows evenly too, but leave the true separator inside the cells.
        torn = sum(any("\t" in cell or ";" in cell for cell in row) for row in rows) if separator == "," else 0
        usual = max(widths, key=lambda width: (widths[width], width), default=0)
        return widths.total() + widths[usual] + min(usual, 20) / 10 - min(torn, widths.total()) * 0.25

    scores = {separator: agreement(separator) for separator in _SEPARATORS}
    best = max(scores, key=scores.__getitem__)
    lines = [line for line in sample.split("\n", 60)[:60] if line.strip()]
    in_columns = sum(bool(re.search(r"\S {2,}\S|\d [-\d]\S* [-\d]|\d\.\d+ -?\d+\.\d", line)) for line in lines)
    if in_columns > len(lines) / 2 and sum(best in line for line in lines) <= len(lines) / 2:
        return " "
    return best if scores[best] and (best != "," or not lines or _commas_separate(lines)) else "\t"


def _commas_separate(lines: list[str]) -> bool:
    """Not so in a lone column of addresses, whose header has no comma."""
    return lines[0].strip().lower() not in ("address", "adresse", "morada", "endereço", "dirección")


def _aligned_to_tabs(text: str) -> str:
    lines = [line.strip() for line in text.split("\n")]
    widths = {len(line.split()) for line in lines if line}
    return "\n".join(re.sub(r"\s+" if len(widths) == 1 else r"\s{2,}", "\t", line) for line in lines)
