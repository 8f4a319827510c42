"""Finds the matrices on a sheet: squares with ids along both edges, or a list with a row for each leg."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise

from tdvrp.errors import Fault, InputError
from tdvrp.formats.cells import parse_clock, plain, quoted
from tdvrp.formats.grids.grid import Cell, Grid, cell_text, column_letter
from tdvrp.formats.grids.renaming import renamed
from tdvrp.formats.matrix.labels import Label, combined, read_label
from tdvrp.model import Problem

# What `--roads-column` can name, with the words that the window shows.
LEG_COLUMNS = {
    "from": "From", "to": "To", "km": "Distance in km", "metres": "Distance in metres", "miles": "Distance in miles",
    "minutes": "Time in minutes", "seconds": "Time in seconds", "hours": "Time in hours", "period": "Period of the day",
}  # fmt: skip
_FROM = frozenset(
    [
        "from",
        "origin",
        "source",
        "von",
        "de",
        "origem",
        "origen",
        "origine",
        "da",
        "van",
        "od",
        "откуда",
        "dari",
        "起点",
    ]
)
_TO = frozenset(
    [
        "to",
        "destination",
        "dest",
        "target",
        "nach",
        "ziel",
        "para",
        "vers",
        "à",
        "destino",
        "naar",
        "do",
        "куда",
        "ke",
        "终点",
    ]
)
_PERIOD = frozenset(["period", "period start", "start", "departure", "departure time", "time of day", "hour"])
_ROWS_ABOVE_HEADER = 30


@dataclass
class RawMatrix:
    """Each leg, as a pair of place numbers, with its cell, row and column. `row` is that of the heading."""

    label: Label
    sheet: str | None
    row: int
    heading: str
    cells: dict[tuple[int, int], tuple[Cell, int, int]] = field(default_factory=dict)
    is_square: bool = False

    def fault(self, cause: str, remedy: str, row: int | None = None, column: int | None = None) -> Fault:
        letter = None if column is None else column_letter(column)
        return Fault(cause=cause, remedy=remedy, sheet=self.sheet, row=row or self.row, column=letter)


class Places:
    """Place numbers by id or name. Case and leading zeros, which spreadsheets drop, count only to tell two apart."""

    def __init__(self, problem: Problem) -> None:
        self.ids = [place.id for place in problem.places]
        self._known: dict[Cell, int | None] = {place_id: number for number, place_id in enumerate(self.ids)}
        counts = Counter(map(_loose, self.ids))
        names = Counter(_loose(place.name) for place in problem.places)
        self._loose = {
            _loose(one.name): n for n, one in enumerate(problem.places) if one.name and names[_loose(one.name)] == 1
        }
        self._loose |= {"depot": 0, _loose(problem.depot.name or "depot"): 0}
        self._loose |= {_loose(one): number for number, one in enumerate(self.ids) if counts[_loose(one)] == 1}

    def number(self, cell: Cell) -> int | None:
        if cell not in self._known:
            text = cell_text(cell)
            self._known[cell] = self._known[text] if text in self._known else self._loose.get(_loose(text))
        return self._known[cell]


def find_matrices(grid: Grid, places: Places, file_label: Label, columns: Mapping[str, str]) -> list[RawMatrix]:
    """`columns` maps some of `LEG_COLUMNS` to the headers of a list of legs."""
    grid = renamed(grid, columns, LEG_COLUMNS, only=True) if columns else grid
    around = [read_label(grid.name, bare_clocks=True), replace(file_label, start=None, end=None)]
    for index, row in enumerate(grid.rows[:_ROWS_ABOVE_HEADER]):
        names = [_column_name(cell) for cell in row]
        if not _FROM.isdisjoint(names) and not _TO.isdisjoint(names):
            return _listed(grid, index, names, places, around)
    return _squares(grid, places, around)


def says_it_has_legs(grid: Grid) -> bool:
    """Whether its headings speak of legs: from and to beside a distance or time, or a unit in the corner."""
    top = [row for row in grid.rows[:_ROWS_ABOVE_HEADER] if any(row)]
    for row, below in pairwise(top):
        names = [_column_name(cell) for cell in row[:50]]
        if not _FROM.isdisjoint(names) and not _TO.isdisjoint(names):
            origin = cell_text(_at(below, next(column for column, name in enumerate(names) if name in _FROM)))
            return not re.match(r"\d\d?[:.h]\d\d", origin) and any(
                read_label(text).quantity for text in (grid.name, *names)
            )
    is_square = len(top) > 2 and any(
        cell_text(row[0]) in map(cell_text, top[0][1:]) for row in top[1:3] if cell_text(row[0])
    )
    return is_square and any(read_label(text).quantity for text in (grid.name, cell_text(top[0][0])))


def _loose(text: str) -> str:
    return re.sub(r"^0*(\d+)(?:\.0)?$", r"\1", plain(text))


def _column_name(cell: Cell) -> str:
    name = " ".join(re.findall(r"[^\W_]+", plain(cell_text(cell))))
    return re.sub(
        r" ?(?:supplier |place |stop |location |node )?(?:id|name)$| (?:supplier|place|stop|location|node)$", "", name
    )


def _at(row: list[Cell], column: int) -> Cell:
    return row[column] if column < len(row) else ""


def _too_wide(sheet: str | None, row: int) -> InputError:
    cause, remedy = "The row has more cells than the heading.", "Check for a decimal comma or an extra cell."
    return InputError([Fault(cause=cause, remedy=remedy, sheet=sheet or None, row=row)])


def _listed(grid: Grid, header: int, names: list[str], places: Places, around: list[Label]) -> list[RawMatrix]:
    origin, target, period = (
        next((column for column, name in enumerate(names) if name in kind), None) for kind in (_FROM, _TO, _PERIOD)
    )
    assert origin is not None and target is not None
    headings = {column: cell_text(cell) for column, cell in enumerate(grid.rows[header])}
    others = [column for column in headings if column not in (origin, target, period) and headings[column]]
    labels = {column: read_label(headings[column], bare_clocks=True) for column in others}
    labels = {column: label for column, label in labels.items() if label.quantity or label.start is not None} or labels
    labels = {column: combined([label, *around]) for column, label in labels.items()}
    matrices: dict[tuple[int, float | None, float | None], RawMatrix] = {}
    periods: dict[Cell, Label] = {"": Label()}
    for number, row in enumerate(grid.rows[header + 1 :], header + 2):
        start, end = places.number(_at(row, origin)), places.number(_at(row, target))
        if start is None or end is None:
            continue
        if any(map(cell_text, row[len(names) :])):
            raise _too_wide(grid.name, number)
        when = "" if period is None else _at(row, period)
        if when not in periods:
            periods[when] = _period(cell_text(when), grid, number)
        for column, label in labels.items():
            span = periods[when] if periods[when].start is not None and label.quantity != "distance" else label
            if (key := (column, span.start, span.end)) not in matrices:
                timed = replace(label, start=span.start, end=span.end)
                matrices[key] = RawMatrix(timed, grid.name or None, header + 1, headings[column])
            matrix, cell = matrices[key], _at(row, column)
            first = matrix.cells.setdefault((start, end), (cell, number, column))
            if first[0] != cell and plain(cell_text(first[0])) != plain(cell_text(cell)):
                cause = f"Row {first[1]} has another value for the leg from {places.ids[start]} to {places.ids[end]}."
                remedy = 'Make them agree. Only times may differ, each with its own "period".'
                raise InputError([matrix.fault(cause, remedy, number, column)])
    return list(matrices.values())


def _period(text: str, grid: Grid, row: int) -> Label:
    if not text or (label := read_label(text, bare_clocks=True)).start is not None:
        return label if text else Label()
    try:
        return Label(start=parse_clock(text))
    except InputError:
        cause, remedy = f"{quoted(text)} is not a period of the day.", "Write it like 07:00 or 07:00-09:30."
        raise InputError([Fault(cause=cause, remedy=remedy, sheet=grid.name or None, row=row)]) from None


def _squares(grid: Grid, places: Places, around: list[Label]) -> list[RawMatrix]:
    squares: list[_Square] = []
    titles: list[Label] = []
    rows = [(number, row) for number, row in enumerate(grid.rows, 1) if any(map(cell_text, row))]
    for index, (number, row) in enumerate(rows):
        square = squares[-1] if squares else None
        if square and (origin := places.number(_at(row, square.edge))) is not None and not square.repeats_header(row):
            square.add(origin, number, row)
            titles = []
        elif index + 1 < len(rows) and _is_header(row, square, places):
            squares.append(_Square(grid, number, row, rows[index + 1][1], places, [*titles[::-1], *around]))
            titles = []
        elif len(words := [text for text in map(cell_text, row) if text]) <= 2:
            titles.append(read_label(" ".join(words)))
    for square in squares:
        square.require_every_row()
    return [square.matrix for square in squares]


def _is_header(row: list[Cell], before: _Square | None, places: Places) -> bool:
    found = {places.number(cell) for cell in row} - {None}
    return found >= set(before.columns.values()) if before else len(found) >= 2


class _Square:
    def __init__(
        self, grid: Grid, number: int, header: list[Cell], below: list[Cell], places: Places, around: list[Label]
    ) -> None:
        self._places, self._header = places, header
        self._rows: dict[int, int] = {}
        self.edge = next(column for column, cell in enumerate(below) if cell_text(cell))
        if cell_text(_at(header, self.edge)) == cell_text(below[self.edge]):
            header = ["", *header]  # written without a corner cell
        self._width = 1 + max(column for column, cell in enumerate(header) if cell_text(cell))
        corner = cell_text(_at(header, self.edge))
        label = combined([read_label(corner, bare_clocks=True), *around])
        self.matrix = RawMatrix(label, grid.name or None, number, corner, is_square=True)
        self.columns: dict[int, int] = {}
        seen = set()
        for column, cell in enumerate(header):
            if column > self.edge and (place := places.number(cell)) is not None:
                if place in seen:
                    cause = f"{quoted(places.ids[place])} has two columns."
                    raise InputError([self.matrix.fault(cause, "Keep one.", column=column)])
                seen.add(place)
                self.columns[column] = place

    def repeats_header(self, row: list[Cell]) -> bool:
        return row == self._header and len(self._rows) == len(self.columns)

    def add(self, origin: int, number: int, row: list[Cell]) -> None:
        name = quoted(self._places.ids[origin])
        if origin in self._rows:
            raise InputError([self.matrix.fault(f"{name} has row {self._rows[origin]} too.", "Keep one.", number)])
        if origin not in self.columns.values():
            raise InputError([self.matrix.fault(f"{name} has a row but no column.", "Add its column.", number)])
        if any(map(cell_text, row[self._width :])):
            raise _too_wide(self.matrix.sheet, number)
        self._rows[origin] = number
        self.matrix.cells.update(
            {(origin, target): (_at(row, column), number, column) for column, target in self.columns.items()}
        )

    def require_every_row(self) -> None:
        faults = [
            self.matrix.fault(
                f"{quoted(self._places.ids[place])} has a column but no row.", "Add its row.", None, column
            )
            for column, place in self.columns.items()
            if place not in self._rows
        ]
        if faults:
            raise InputError(faults[:20])


def is_unexplained_list(grid: Grid, problem: Problem) -> bool:
    """Whether it is no square, and no list of legs whose headers say what it holds."""
    places = Places(problem)
    top = grid.rows[:_ROWS_ABOVE_HEADER]
    is_square = any(
        all(places.number(cell) is not None for cell in row[1:4]) and len(row) > 2
        for row in top[:5]
        if not _has_leg(row, places)
    )
    return not is_square and not says_it_has_legs(grid) and any(_has_leg(row, places) for row in top)


def _has_leg(row: list[Cell], places: Places) -> bool:
    found = [places.number(cell) is not None for cell in row[:10] if cell_text(cell)]
    return sum(found) >= 2 and not all(found[1:])
