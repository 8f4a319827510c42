"""A sheet on its way in, with the user's answers and mended cells. The file itself is never changed."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from gui.importing.memory import recall
from tdvrp.display.units import plural
from tdvrp.errors import Fault, InputError, PlannerError
from tdvrp.formats.assumptions import OVERSIZED_LOADS
from tdvrp.formats.grids.grid import Grid, column_letter
from tdvrp.formats.sheet.reader import Report, is_depot_question, read_day
from tdvrp.formats.table.findings import CellFault, Question
from tdvrp.formats.table.options import ReadOptions
from tdvrp.formats.table.table import Table
from tdvrp.importing.loading import Loaded, loaded_from
from tdvrp.notes import Note, kind_of

_PARTNERS = {"lat": "lon", "lon": "lat"}
_REOPEN = "use File > Open, and check the columns"


class Draft:
    """Every change reads the sheet again. One that cannot be read raises InputError and changes nothing."""

    def __init__(
        self, name: str, read_grids: Callable[[str | None], list[Grid]], report: Report = lambda step: None
    ) -> None:
        self.name, self._read_grids, self.report = name, read_grids, report
        self.grids, self.options = read_grids(None), ReadOptions(for_window=True)
        self.reading = read_day(self.grids, self.options, name, report)
        self._mended: dict[tuple[str, int, int], str] = {}
        self._notes: list[str] = []
        self._recall()

    @property
    def table(self) -> Table:
        return self.reading.tables["suppliers"]

    @property
    def faults(self) -> list[Fault]:
        """All but a missing depot, which has its own dialog."""
        return [fault for fault in self.reading.faults if not is_depot_question(fault)]

    @property
    def questions(self) -> list[Question]:
        return [fault for fault in self.faults if isinstance(fault, Question)]

    @property
    def bad_rows(self) -> set[int]:
        """The suppliers' rows with faults. These can be loaded as skipped."""
        rows = self.reading.rows
        lines = {fault.line for fault in self.table.findings.faults if isinstance(fault, CellFault)}
        return lines.intersection([*rows.suppliers, *rows.lines]).difference(rows.depots)

    @property
    def lacks_loading_time(self) -> bool:
        table = self.table
        is_given = table.texts("service") or table.texts("setup") or self.options.service_minutes is not None
        return not is_given

    @property
    def can_load(self) -> bool:
        """A fault in the depot, fleet or traffic would change every route, so it must be mended first."""
        own, rows = set(self.table.findings.faults), self.bad_rows
        return self.reading.problem is not None and all(
            isinstance(fault, CellFault) and fault in own and fault.line in rows for fault in self.faults
        )

    def answer(self, **changes: Any) -> None:
        options = replace(self.options, **changes)
        if "sheet" in changes or "header_row" in changes:
            options = replace(options, columns={}, date=None, types={})
        grids = self.grids if options.encoding == self.options.encoding else self._read_grids(options.encoding)
        self._read(grids, options)
        if "sheet" in changes:
            self._recall()

    def name_column(self, place: int, name: str | None) -> None:
        """Says what a column is, or with None that it is to be ignored. The other columns stay as they are shown."""
        table = self.table
        # Columns of weekdays or of the user's own units have no name to be given by, and are found again.
        found = {at for ours, at in table.places.items() if ours not in table.vocabulary.columns}
        places = {ours: at for ours, at in table.places.items() if at != place and at not in found} | (
            {name: place} if name else {}
        )
        if name in _PARTNERS and {name, _PARTNERS[name]} <= table.places.keys():
            # Of two pairs of coordinates, half of each would be nowhere.
            beside = place + table.places[_PARTNERS[name]] - table.places[name]
            meanings = table.vocabulary.meanings(table.titles[beside]) if 0 <= beside < table.width else ()
            places |= {meaning.column.name: beside for meaning in meanings if meaning.column.name == _PARTNERS[name]}
        unused = {ours: "" for ours in table.vocabulary.columns if table.places.get(ours) not in found}
        self.answer(columns=unused | {ours: f"@{column_letter(at)}" for ours, at in places.items()})

    def propose(self) -> None:
        """Fills in the likeliest sheet and columns, for the user to confirm."""
        if any(question.option == "sheet" for question in self.questions):
            self.answer(sheet=self.table.grid.name)
        for _ in ("columns that were guessed", "rivals that they reveal"):
            chosen = self.table.guesses | {name: places[0] for name, places in self.table.rivals.items()}
            if chosen:
                self.answer(columns={**self.options.columns, **{n: f"@{column_letter(p)}" for n, p in chosen.items()}})

    def mend(self, sheet: str, row: int, place: int, text: str) -> None:
        before = self._mended
        self._mended = before | {(sheet, row, place): text}
        try:
            self._read(self.grids, self.options)
        except PlannerError:
            self._mended = before
            raise

    def loaded(self) -> Loaded:
        loaded = loaded_from(self.reading)
        notes = [*self._notes, *self.notes]
        if self._mended:
            notes.insert(0, f"{plural(len(self._mended), 'cell')} mended here, but not in the file.")
        if self.bad_rows:
            count = plural(len(self.bad_rows), "row")
            notes.insert(0, f"Not planned until you mend them under Suppliers: {count} with faults.")
        return replace(loaded, notes=tuple(notes))

    @property
    def notes(self) -> list[str]:
        """The reading's notes, with the window's way to settle things in place of the command line's."""
        notes = (note for note in self.reading.notes if kind_of(note) != OVERSIZED_LOADS)
        return [Note(re.sub(r"use --[a-z-]+(?=\.$)", _REOPEN, note), kind_of(note)) for note in notes]

    def _read(self, grids: list[Grid], options: ReadOptions) -> None:
        mended = [replace(grid, rows=list(grid.rows)) for grid in grids]
        for (sheet, row, place), text in self._mended.items():
            for grid in mended:
                if grid.name == sheet and row < len(grid.rows):
                    cells = grid.rows[row]
                    grid.rows[row] = [*cells[:place], *[""] * (place - len(cells)), text, *cells[place + 1 :]]
        self.reading = read_day(mended, options, self.name, self.report)
        self.grids, self.options = grids, options

    def _recall(self) -> None:
        if options := recall(self.table, self.options):
            with contextlib.suppress(InputError):
                self._read(self._read_grids(options.encoding) if options.encoding else self.grids, options)
                self._notes = [f"Columns and units are as you chose for these headers. To change them, {_REOPEN}."]
