"""The web pages and Excel 2003 XML that order systems export under the name .xls."""

from __future__ import annotations

import re
from html.parser import HTMLParser

from tdvrp.errors import bad_input
from tdvrp.formats.grids.grid import Cell, Grid, require_size

_WIDEST_SPAN = 256


def is_markup(text: str) -> bool:
    return bool(re.match(r"\s*<(\?xml|!doctype|html|table|head|meta|body|style|div|workbook)", text[:1000], re.I))


def read_tables(text: str) -> list[Grid]:
    parser = _TableParser()
    try:
        parser.feed(text)
    except AssertionError as error:  # how the standard parser refuses a broken declaration
        raise bad_input("The file is damaged.", "Save the list again as xlsx or CSV.") from error
    if not parser.grids:
        raise bad_input("The file is a web page or XML with no table in it.", "Save the list as xlsx or CSV.")
    return parser.grids


class _TableParser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.grids: list[Grid] = []
        self._name = ""
        self._row: list[Cell] = []
        self._column: int | None = None
        self._cells = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag, values = tag.removeprefix("ss:"), {name.removeprefix("ss:"): value or "" for name, value in attrs}

        def count(name: str) -> int:
            return min(int(values[name]), _WIDEST_SPAN) if re.fullmatch("[0-9]{1,6}", values.get(name, "")) else 0

        if tag == "worksheet":
            self._name = values.get("name", "")
        elif tag == "table":
            self.grids.append(Grid(self._name or f"Table {len(self.grids) + 1}", []))
        elif tag in ("tr", "row") and self.grids:
            self._row, self._column = [], None
            self.grids[-1].rows.append(self._row)
        elif tag in ("td", "th", "cell") and self.grids:
            self._column = max(len(self._row), count("index") - 1)
            added = self._column - len(self._row) + max(count("colspan"), count("mergeacross") + 1)
            self._row += [""] * added
            self._cells += added
            require_size(len(self.grids[-1].rows), self._cells)
        elif tag == "br":
            self.handle_data("\n")
        elif tag == "comment":
            self._column = None

    def handle_endtag(self, tag: str) -> None:
        if tag.removeprefix("ss:") in ("td", "th", "cell"):
            self._column = None

    def handle_data(self, data: str) -> None:
        if self._column is not None:
            self._row[self._column] = f"{self._row[self._column]}{data}"
