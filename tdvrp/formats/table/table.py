"""A grid with its header found and its columns named."""

from __future__ import annotations

import datetime
import math
import re
from collections.abc import Callable, Collection, Iterator
from functools import cache
from itertools import islice
from typing import TypeVar

from tdvrp.errors import InputError
from tdvrp.formats.cells import number_readings, quoted
from tdvrp.formats.grids.grid import Grid, cell_text, column_letter
from tdvrp.formats.grids.renaming import place_of
from tdvrp.formats.lexicon import keys
from tdvrp.formats.table.findings import CellFault, Findings, listing, rows_named
from tdvrp.formats.table.headers import vocabulary_of
from tdvrp.formats.table.layout import find_header
from tdvrp.formats.table.matching import match_headers
from tdvrp.formats.table.options import ReadOptions
from tdvrp.formats.table.values import NOTHING, mostly_look_like
from tdvrp.formats.table.vocabulary import Column, Columns, Content
from tdvrp.model.problem import MOST_SUPPLIERS

T = TypeVar("T")

# Of a longer sheet only the top is read, until the day's rows have been chosen.
_MOST_READ_AT_ONCE = 2 * MOST_SUPPLIERS
_TOP_ROWS = 500
MOST_COLUMNS = 1000
_SAMPLE = 40
_WRITING = re.compile(r"[^\W_]")
_TOTAL = re.compile(rf"^(?:\w+[ -])?(?:{'|'.join(sorted(keys('total')))})\b", re.IGNORECASE)
_ALIASES = {"weight": "load", "latitude": "lat", "longitude": "lon", "lng": "lon"}
_ALIASES |= {f"{name}_minutes": name for name in ("service", "setup", "grace")}


def _filled_width(cells: list[str]) -> int:
    return next(len(cells) - back for back, cell in enumerate(reversed(cells)) if cell)


class Table:
    """`rows` indexes the grid's rows of data, and `places` gives the grid column of each of our columns.

    `unread` holds the rest of a long sheet's rows. `rewritten` holds, by column and row, texts that stand in for cells.
    """

    def __init__(self, grid: Grid, columns: Columns, options: ReadOptions) -> None:
        self.grid, self.options, self.findings = grid, options, Findings()
        self.vocabulary = vocabulary_of(columns)
        self.columns = dict(self.vocabulary.columns)
        filled = [index for index, row in enumerate(grid.rows) if row.count("") < len(row)]
        filled, self.unread = (
            (filled[:_TOP_ROWS], filled[_TOP_ROWS:]) if len(filled) > _MOST_READ_AT_ONCE else (filled, [])
        )
        texts = ((index, list(map(cell_text, grid.rows[index]))) for index in filled)
        self.cells = {index: row for index, row in texts if any(row)}
        named = {header.casefold() for header in options.columns.values() if len(header) > 2}
        self.header = find_header(self.cells, self.vocabulary, named, options.header_row)
        self.rows = [index for index in self.cells if index > self.header.last]
        self.width = max(map(_filled_width, self.cells.values()), default=0)
        self.titles = [" ".join(title.split()) for title in self.header.titles[: self.width]]
        self.titles += [""] * (self.width - len(self.titles))
        self.places: dict[str, int] = {}
        self.units: dict[str, str | None] = {}
        self.rivals: dict[str, list[int]] = {}
        self.guesses: dict[str, int] = {}
        self.unknown_types: list[str] = []
        self.rewritten: dict[str, dict[int, str]] = {}
        self.spans: dict[int, tuple[datetime.date | None, datetime.date | None]] = {}  # when every day is read
        self._take_given_columns()
        self._match_headers()

    def __contains__(self, name: str) -> bool:
        return name in self.places

    def title(self, name: str) -> str:
        return self.title_at(self.places[name])

    def title_at(self, place: int) -> str:
        return self.titles[place][:60] or column_letter(place)

    def cell(self, row: int, place: int) -> str:
        cells = self.cells[row]
        return cells[place] if place < len(cells) else ""

    def text(self, row: int, name: str) -> str:
        """Empty if the column is missing. Marks such as "n/a" are empty too, except in an id or a name."""
        if name in self.rewritten and row in self.rewritten[name]:
            return self.rewritten[name][row]
        text = self.cell(row, self.places[name]) if name in self.places else ""
        return "" if len(text) < 5 and text.lower() in NOTHING and name not in ("id", "name") else text

    def texts(self, name: str) -> dict[int, str]:
        """The column's cells that are not empty, by row."""
        return {row: text for row in self.rows if (text := self.text(row, name))} if name in self.places else {}

    def read(self, name: str, parse: Callable[[str], T]) -> dict[int, T]:
        """Parses the cells that are not empty. A bad one is reported and left out."""
        known: dict[str, T] = {}
        values = {}
        for row, text in self.texts(name).items():
            try:
                values[row] = known[text] if text in known else known.setdefault(text, parse(text))
            except InputError as error:
                self.refuse(row, name, error)
        return values

    def fault(self, row: int, name: str, cause: str, remedy: str) -> None:
        self.fault_at(row, self.places.get(name, min(self.places.values(), default=0)), cause, remedy)

    def fault_at(self, row: int, place: int, cause: str, remedy: str) -> None:
        if self.cell(row, place).startswith("=") and not self.grid.separator and "is not" in cause:
            remedy = "The formula was never calculated: open the file in Excel and save it."
        (sheet, own_row, _), column = self.grid.source_of(row, place), self.title_at(place)
        fault = CellFault(
            cause=cause, remedy=remedy, sheet=sheet or None, row=own_row + 1, column=column, line=row, place=place
        )
        self.findings.faults.append(fault)

    def refuse(self, row: int, name: str, error: InputError) -> None:
        self.fault(row, name, error.faults[0].cause, error.faults[0].remedy)

    def note(self, text: str, kind: str = "") -> None:
        self.findings.note(text, kind)

    def sample(self, place: int) -> list[str]:
        cells = (self.cell(row, place) for row in self.rows)
        return list(islice((cell for cell in cells if cell.lower() not in NOTHING), _SAMPLE))

    def holds(self, place: int, content: Content) -> bool:
        return mostly_look_like(content, self.sample(place))

    def spare_places(self) -> Iterator[int]:
        """The columns that have cells and are none of ours."""
        used = set(self.places.values())
        filled = {place for row in self.rows for place, cell in enumerate(self.cells[row]) if cell}
        return iter(sorted(filled - used))

    def is_given(self, name: str) -> bool:
        """Whether the user has said which column this is, or that there is none."""
        return any(_ALIASES.get(given, given) == name for given in self.options.columns)

    def take(self, name: str, place: int, column: Column | None = None) -> None:
        """Makes the column at `place` this one. `column` describes one that the vocabulary does not have."""
        former = [other for other, at in self.places.items() if at == place]
        self.forget(*former)
        self.places[name] = place
        self.units[name] = self.units.get(former[0]) if former else self.vocabulary.unit_of(self.titles[place], name)
        self.columns[name] = column or self.columns[name]

    def drop(self, rows: Collection[int]) -> None:
        """Leaves these rows out, with their faults."""
        dropped, faults = set(rows), self.findings.faults
        self.rows = [row for row in self.rows if row not in dropped]
        faults[:] = [fault for fault in faults if not (isinstance(fault, CellFault) and fault.line in dropped)]

    def read_only(self, rows: list[int]) -> None:
        """Makes these the rows of a long sheet."""
        top = {row: cells for row, cells in self.cells.items() if row <= self.header.last}
        texts = ((row, list(map(cell_text, self.grid.rows[row]))) for row in rows)
        self.cells, self.unread = top | {row: cells for row, cells in texts if any(cells)}, []
        self.rows = [row for row in rows if row in self.cells]
        self.width = max([self.width, *map(_filled_width, self.cells.values())])
        self.titles += [""] * (self.width - len(self.titles))

    def forget(self, *names: str) -> None:
        for name in names:
            self.places.pop(name, None)
            self.rivals.pop(name, None)

    def tidy(self, *essentials: str) -> None:
        """Sets aside the rows that are no data: totals, comments and repeated headers. They lack `essentials`."""
        header = self.cells.get(self.header.last) if self.header.exists else None
        aside = [row for row in self.rows if self.cells[row] == header or self._is_no_data(row, essentials)]
        left_out = set(aside)
        self.rows = [row for row in self.rows if row not in left_out]
        if aside:
            self.note(f"Left out as totals, comments or repeated headers: {self.within}{rows_named(aside)}.")
        self._check_lengths()

    def _is_no_data(self, row: int, essentials: tuple[str, ...]) -> bool:
        cells = [cell for cell in self.cells[row] if cell]
        if not any(map(_WRITING.search, cells)) or (len(cells) == 1 and re.match(r"#\D|//|```", cells[0])):
            return True
        is_total = any(_TOTAL.search(cell) for cell in cells[:3])
        if not is_total and not cells[0].startswith(("# ", "//")):
            return False
        # "Total Packaging Ltd" is a supplier, if it has more to say than sums.
        if is_total and any(self.text(row, name) for name in ("address", "street", "hours")):
            return False
        figures = [name for name in essentials if re.search(r"\d", self.text(row, name))]
        return all(self._is_sum(row, name) for name in figures) and (bool(figures) or not self.text(row, "open"))

    def _is_sum(self, row: int, name: str) -> bool:
        """Totals are dragged across every column of numbers, latitudes included."""
        if row != self.rows[-1] or len(self.rows) < 3:
            return False
        *above, own = (min(number_readings(self.text(at, name)).values(), key=abs, default=0) for at in self.rows)
        return own != 0 and math.isclose(own, sum(above), rel_tol=1e-4)

    def _check_lengths(self) -> None:
        """In a text file, a stray or lost separator moves the rest of the row under the wrong headers."""
        if not self.grid.separator or not self.header.exists or not self.places:
            return
        width, last = len(self.header.titles), max(self.places.values())
        long = [row for row in self.rows if any(self.cells[row][width:])]
        for row in long:
            cause = f"The row has more cells than the header's {width}, so some may be under the wrong header."
            remedy = f"Put quotation marks around any cell that holds {quoted(self.grid.separator.strip() or 'a tab')}."
            self.fault_at(row, next(p for p in range(width, self.width) if self.cell(row, p)), cause, remedy)
        short = [row for row in self.rows if 1 < len(self.cells[row]) <= last]
        if short:
            self.note(f"The last cells are missing, and were taken as empty, in {self.within}{rows_named(short)}.")

    @property
    def within(self) -> str:
        return f"sheet {quoted(self.grid.name)}, " if self.grid.name else ""

    def finish(self) -> None:
        """Asks about columns that could equally be meant, and names those that were not read."""
        for name, places in self.rivals.items():
            titles = [quoted(self.title_at(place)) for place in places]
            letters = " or ".join(f"--column {name}={column_letter(place)}" for place in places)
            cause = f"Columns {listing(titles)} could each be {quoted(self.columns[name].title)}."
            self.findings.ask("columns", cause, f"Choose one with {letters}.")
        if spare := [self._named(place) for place in self.spare_places()]:
            where = f" in sheet {quoted(self.grid.name)}" if self.grid.name else ""
            self.note(f"Columns ignored{where}: {listing(spare, 30)}.")

    def _named(self, place: int) -> str:
        return quoted(self.titles[place]) if self.titles[place] else column_letter(place)

    def _take_given_columns(self) -> None:
        for given, header in self.options.columns.items():
            name = _ALIASES.get(given, given)
            place = place_of(header, self.titles)
            if name not in self.vocabulary.columns:
                remedy = f"With --column, use one of: {', '.join(self.vocabulary.columns)}."
                self.findings.ask("columns", f"The planner has no column {quoted(given)}.", remedy)
            elif place is not None:
                self.places[name] = place
                self.units[name] = self.vocabulary.unit_of(self.titles[place], name)
            elif header:
                remedy = f"With --column, name one of: {listing([self.title_at(p) for p in range(self.width)], 30)}."
                self.findings.ask("columns", f"The sheet has no column {quoted(header)}.", remedy)

    def _match_headers(self) -> None:
        settled = {_ALIASES.get(name, name) for name in self.options.columns}
        titles, sample = self.titles[:MOST_COLUMNS], cache(self.sample)
        found = match_headers(self.vocabulary, titles, self.places, settled, sample, self._differ)
        self.places |= found.places
        self.units |= found.units
        self.rivals = found.rivals

    def _differ(self, place: int, other: int) -> bool:
        return any(self.cell(row, place) != self.cell(row, other) for row in self.rows)
