"""A sheet seen through its mapping: cells by our own column names, with the sheets that join it."""

from __future__ import annotations

import datetime
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from tdvrp.errors import InputError
from tdvrp.formats.cells import quoted
from tdvrp.formats.grids.grid import Grid, column_letter
from tdvrp.importing.columns import HOURS, ROUTE_COLUMNS, adds_up, field_of
from tdvrp.importing.findings import CellFault, Findings, rows_named
from tdvrp.importing.mapping import ColumnMapping, Mapping, constant_column, word_key
from tdvrp.importing.options import ReadOptions
from tdvrp.importing.values import NOTHING, hours_by_weekday, is_closed, looks_like
from tdvrp.model.fields import Field

T = TypeVar("T")
_OF_ANY_ROW = {
    "is_depot",
    "depot_lat",
    "depot_lon",
    "sequence",
    *ROUTE_COLUMNS,
    *(name for own in HOURS for name in own),
}
Span = tuple[datetime.date | None, datetime.date | None]


class UnsaidError(Exception):
    """A cell needs a detail that the mapping does not give: the option, the cause, and the choices that fit."""


@dataclass(eq=False)
class Source:
    """A column of one sheet. `own` stands in for its cells, and a `constant` for all of them."""

    index: int
    place: int
    column: ColumnMapping
    own: dict[int, str] | None = None
    constant: str = ""

    @property
    def title(self) -> str:
        return self.column.header[:60] or column_letter(self.place)


class Table:
    """`rows` are those of the grid, and then a number for each further line that a joined sheet has for one of them.

    `lines` gives each sheet's own row for them. `weekday_of` says which day's cells hold for a row, and `bare` are the
    rows of depots, in which only what a depot has counts.
    """

    def __init__(self, mapping: Mapping, grids: Sequence[Grid], index: int, options: ReadOptions) -> None:
        self.grids, self.index, self.options, self.findings = grids, index, options, Findings()
        self.grid, self.sheet = grids[index], mapping.sheets[index]
        self.role, self.choices = self.sheet.role or "", self.sheet.choices
        self.lines: dict[int, dict[int, int]] = {}
        self.sources: dict[str, list[Source]] = {}
        self.weekday_of: dict[int, int] = {}
        self.bare: Collection[int] = ()
        self.spans: dict[int, Span] = {}
        self._parts: dict[str, list[tuple[Source, dict[int, str]]]] = {}
        self._texts: dict[str, dict[int, str]] = {}
        self.rows = self.add_sheet(mapping, index)

    def add_sheet(self, mapping: Mapping, index: int) -> list[int]:
        """Takes its columns, before those that are there already, and gives its rows of data."""
        sheet, grid = mapping.sheets[index], self.grids[index]
        sources = [Source(index, place, column) for place, column in enumerate(sheet.columns) if column.field]
        for name, text in sheet.constants.items():
            column = constant_column(sheet.role or "", name)
            self.sources.setdefault(name, []).append(Source(index, 0, column, constant=text))
        for source in sources[::-1]:
            self.sources.setdefault(source.column.field or "", []).insert(0, source)
        start, left_out = sheet.header_rows.stop if sheet.header_rows is not None else 1, sheet.left_out or frozenset()
        rows = [row for row in grid.filled if row >= start and row not in left_out]
        within = f"sheet {quoted(grid.name)}, " if grid.name else ""
        self.findings.notes += grid.notes
        if left_out:
            first = next(filter(None, grid.row(min(left_out))), "")
            self.note(
                f"Left out as totals or remarks, such as {quoted(first)}: {within}{rows_named(sorted(left_out))}."
            )
        if grid.separator and sheet.header_rows and sources and start <= len(grid.rows) and index == self.index:
            self._check_lengths(rows, len(grid.rows[start - 1]), sources[-1].place)
        return rows

    def _check_lengths(self, rows: list[int], width: int, last: int) -> None:
        """In a text file, a stray or lost separator moves the rest of the row under the wrong headers."""
        grid = self.grid
        for row in (row for row in rows if len(grid.rows[row]) > width and any(grid.row(row)[width:])):
            cause = f"The row has more cells than the header's {width}, so some may be under the wrong header."
            remedy = f"Put quotation marks around any cell that holds {quoted(grid.separator.strip() or 'a tab')}."
            place = next(place for place, text in enumerate(grid.row(row)) if text and place >= width)
            self.fault_in(row, Source(self.index, place, ColumnMapping()), cause, remedy)
        if short := [row for row in rows if 1 < len(grid.rows[row]) <= last]:
            self.note(f"The last cells are missing, and were taken as empty, in {self.rows_named(short)}.")

    def __contains__(self, name: str) -> bool:
        return name in self.sources

    def field(self, name: str) -> Field:
        field = field_of(self.role, name) or field_of("orders", name)
        assert field, name
        return field

    def title(self, name: str) -> str:
        return self.sources[name][0].title if name in self else ""

    def line(self, row: int, index: int) -> int | None:
        """The row of that sheet."""
        return self.lines[index].get(row) if index in self.lines else row

    def raw(self, source: Source) -> dict[int, str]:
        """Its cells that are not empty, as they stand."""
        if source.constant:
            return {row: source.constant for row in self.rows if row not in self.bare}
        if source.own is not None:
            return {row: source.own[row] for row in self.rows if source.own.get(row)}
        grid, lines = self.grids[source.index], self.lines.get(source.index)
        if lines is None:
            return grid.texts(source.place, self.rows)
        texts = grid.texts(source.place, (lines[row] for row in self.rows if row in lines))
        return {row: texts[lines[row]] for row in self.rows if lines.get(row) in texts}

    def cells(self, source: Source) -> dict[int, str]:
        """With its words replaced. Marks such as "n/a" are empty, except in an id or a name."""
        texts, name, words = self.raw(source), source.column.field or "", source.column.words
        if name not in ("id", "name"):
            texts = {row: text for row, text in texts.items() if len(text) > 4 or text.lower() not in NOTHING}
        if self.bare and name not in _OF_ANY_ROW and not field_of("depots", name):
            texts = {row: text for row, text in texts.items() if row not in self.bare}
        return (
            {row: words.get(word_key(text), text) for row, text in texts.items()} if words and name != "type" else texts
        )

    def parts(self, name: str) -> list[tuple[Source, dict[int, str]]]:
        """Each column that gives this field, with the cells of it that count."""
        if name not in self._parts:
            # A weekday's own columns go before the usual ones, and those before a constant.
            ranks = {one: 2 if one.constant else 0 if one.column.days else 1 for one in self.sources.get(name, ())}
            parts, taken = list[tuple[Source, dict[int, str]]](), dict[int, int]()
            for source in sorted(ranks, key=ranks.__getitem__):
                texts, days, rank = self.cells(source), source.column.days, ranks[source]
                if days:
                    texts = {row: text for row, text in texts.items() if self.weekday_of.get(row) in days}
                elif self.field(name).kind == "windows" and self.weekday_of:
                    texts = {row: _on_weekday(text, self.weekday_of.get(row)) for row, text in texts.items()}
                added = rank if adds_up(self.field(name)) else None
                texts = {row: text for row, text in texts.items() if taken.get(row, added) == added}
                parts.append(
                    (source, {row: text for row, text in texts.items() if text and not (days and is_closed(text))})
                )
                taken |= dict.fromkeys(texts, rank) if len(ranks) > 1 else {}
            self._parts[name] = parts
        return self._parts[name]

    def texts(self, name: str) -> dict[int, str]:
        """The field's cells that are not empty, by row."""
        if name not in self._texts:
            found: dict[int, str] = {}
            between = " " if name == "name" else "; "
            for _, texts in self.parts(name):
                found |= texts | {row: f"{found[row]}{between}{texts[row]}" for row in found.keys() & texts.keys()}
            self._texts[name] = found
        return self._texts[name]

    def text(self, row: int, name: str) -> str:
        return self.texts(name).get(row, "")

    def read(self, name: str, parse: Callable[[str], T]) -> dict[int, T]:
        """Parses the cells that are not empty. A bad one is reported and left out."""
        return {
            row: value for source, texts in self.parts(name) for row, value in self.parse(source, texts, parse).items()
        }

    def parse(self, source: Source, texts: dict[int, str], parse: Callable[[str], T]) -> dict[int, T]:
        known: dict[str, T] = {}
        values = {}
        for row, text in texts.items():
            try:
                values[row] = known[text] if text in known else known.setdefault(text, parse(text))
            except InputError as error:
                self.fault_in(row, source, error.faults[0].cause, error.faults[0].remedy)
            except UnsaidError as error:
                self.ask(source, error.args[0], error.args[1], choices=error.args[2])
                break
        return values

    def ask(self, source: Source, option: str, cause: str, remedy: str = "", choices: Iterable[str] = ()) -> None:
        if not any((source.index, source.place) in getattr(fault, "about", ()) for fault in self.findings.faults):
            self.findings.ask(option, cause, remedy, choices=choices, about=[(source.index, source.place)])

    def fault(self, row: int, name: str, cause: str, remedy: str, flag_advice: str = "") -> None:
        sources = [source for source, texts in self.parts(name) if row in texts] or self.sources.get(name)
        first = min((one for own in self.sources.values() for one in own), key=lambda one: one.place, default=None)
        source = sources[0] if sources else first or Source(self.index, 0, ColumnMapping())
        self.fault_in(row, source, cause, remedy, flag_advice)

    def fault_in(self, row: int, source: Source, cause: str, remedy: str, flag_advice: str = "") -> None:
        if source.constant:
            self.findings.ask("constants", f"For every row, {source.title}: {cause}", remedy)
            return
        if (line := self.line(row, source.index)) is None:
            return  # an order with no supplier has that fault, and needs no other
        grid = self.grids[source.index]
        if str(grid.cell(line, source.place)).startswith("=") and not grid.separator:
            remedy = "The formula was never calculated: open the file in Excel and save it."
        where: dict[str, Any] = {"sheet": grid.name or None, "row": line + 1, "column": source.title}
        where |= {"index": source.index, "line": row, "place": source.place}
        whole = f"{remedy} {flag_advice}".strip()
        self.findings.faults.append(CellFault(cause=cause, remedy=whole, bare_remedy=remedy, **where))

    def refuse(self, row: int, name: str, error: InputError) -> None:
        self.fault(row, name, error.faults[0].cause, error.faults[0].remedy)

    def note(self, text: str, kind: str = "", *, flag_advice: str = "") -> None:
        self.findings.note(text, kind, flag_advice=flag_advice)

    def rows_named(self, rows: Iterable[int], index: int | None = None) -> str:
        index = self.index if index is None else index
        lines = sorted({line for row in rows if (line := self.line(row, index)) is not None})
        return (f"sheet {quoted(self.grids[index].name)}, " if self.grids[index].name else "") + rows_named(lines)

    def keep(self, rows: Iterable[int]) -> None:
        """Leaves the other rows out, with their faults."""
        self.rows, faults = list(rows), self.findings.faults
        kept = set(self.rows)
        faults[:] = [fault for fault in faults if not isinstance(fault, CellFault) or fault.line in kept]
        self.refresh()

    def refresh(self, *names: str) -> None:
        """After a change to what `parts` depends on: for these fields, or for all."""
        for cache in (self._parts, self._texts):
            for name in names or list(cache):
                cache.pop(name, None)


def _on_weekday(text: str, weekday: int | None) -> str:
    week = hours_by_weekday(text) if weekday is not None and looks_like("windows", text) else None
    return text if week is None or weekday is None else week.get(weekday, "")
