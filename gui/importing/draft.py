"""A sheet on its way in, with its mapping and mended cells. The file itself is never changed."""

from __future__ import annotations

import contextlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from gui.importing.memory import recall_answers, recall_layout
from tdvrp.display.units import plural
from tdvrp.errors import Fault, InputError
from tdvrp.formats.assumptions import OVERSIZED_LOADS
from tdvrp.formats.grids.grid import Grid
from tdvrp.importing.applying.account import Account
from tdvrp.importing.applying.apply import apply
from tdvrp.importing.applying.reading import Reading
from tdvrp.importing.findings import CellFault, Findings, Question
from tdvrp.importing.loading import Loaded, loaded_from
from tdvrp.importing.mapping import Mapping
from tdvrp.importing.options import ReadOptions
from tdvrp.importing.suggesting.given import likeness
from tdvrp.importing.suggesting.suggest import headers_of, suggest
from tdvrp.notes import kind_of, without_flag_advice

OPTIONS = ReadOptions(for_window=True)
_REOPEN = "use File > Open, and check the columns"
_USUAL_LOADING_MINUTES = "10"
_ASKED_LATER = ("depot", "date")

GridSource = Callable[[str | None], list[Grid]]  # given the encoding


@dataclass(frozen=True)
class Draft:
    """Every change makes a new one. `is_known` says that the user has confirmed this layout before.

    While no day is chosen, `days` has those to choose from, and `reading` is of them all.
    """

    name: str
    source: GridSource
    grids: list[Grid]
    mapping: Mapping
    reading: Reading
    options: ReadOptions = OPTIONS
    is_known: bool = False
    days: tuple[str, ...] = ()
    mended: int = 0

    def read(self, on_account: Callable[[Account], None] = lambda account: None, **answers: Any) -> Draft:
        """Completes the mapping and applies it. What stops the reading becomes its fault."""
        options, mapping, days = replace(self.options, **answers), self.mapping, tuple[str, ...]()
        try:
            fresh = suggest(self.grids, options, mapping)
            mapping = replace(fresh, doubts=tuple(dict.fromkeys((*mapping.doubts, *fresh.doubts))))
            reading = apply(mapping, self.grids, options, self.name, on_account)
            if reading.asks("date"):
                days = reading.stops.days.choices
                with contextlib.suppress(InputError):
                    reading = apply(mapping, self.grids, replace(options, whole_week=True), self.name)
        except InputError as error:
            reading = Reading(mapping, findings=Findings(list(error.faults)))
        return replace(self, mapping=mapping, options=options, reading=reading, days=days)

    def with_mapping(self, mapping: Mapping) -> Draft:
        """Still to be read."""
        grids = self.grids if mapping.encoding == self.mapping.encoding else self.source(mapping.encoding)
        return replace(self, mapping=mapping, grids=grids, mended=self.mended * (grids is self.grids))

    def with_cell(self, index: int, row: int, place: int, text: str) -> Draft:
        """Still to be read."""
        grids, rows = list(self.grids), list(self.grids[index].rows)
        rows[row] = [*rows[row][:place], *[""] * (place - len(rows[row])), text, *rows[row][place + 1 :]]
        grids[index] = replace(grids[index], rows=rows)
        return replace(self, grids=grids, mended=self.mended + 1)

    @property
    def faults(self) -> list[Fault]:
        """All but the day and a missing depot, which have their own questions."""
        return [
            fault for fault in self.reading.faults if not (isinstance(fault, Question) and fault.option in _ASKED_LATER)
        ]

    @property
    def bad_rows(self) -> set[int]:
        """The suppliers' rows with faults. These can be loaded as skipped."""
        if (table := self.reading.tables.get("sites")) is None:
            return set()
        return {fault.line for fault in table.findings.faults if isinstance(fault, CellFault)}.difference(table.bare)

    @property
    def can_load(self) -> bool:
        """A fault in the depot, fleet or traffic would change every route, so it must be mended first."""
        if self.reading.problem is None and not self.days:
            return False
        own, rows = set(self.reading.tables["sites"].findings.faults), self.bad_rows
        return all(isinstance(fault, CellFault) and fault in own and fault.line in rows for fault in self.faults)

    def loaded(self) -> Loaded:
        notes = [f"Not planned until you mend them under Suppliers: {plural(len(self.bad_rows), 'row')} with faults."]
        notes *= bool(self.bad_rows)
        notes += [f"{plural(self.mended, 'cell')} mended here, but not in the file."] * bool(self.mended)
        if self.is_known:
            notes.append(f"Read as you chose for these headers: {self.reading.account}. To change that, {_REOPEN}.")
        # The window has its own way to settle what the command line settles with a flag.
        own = (note for note in self.reading.notes if kind_of(note) != OVERSIZED_LOADS)
        notes += [without_flag_advice(note, f"To change that, {_REOPEN}.") for note in own]
        return replace(loaded_from(self.reading), notes=tuple(notes))


def open_draft(name: str, source: GridSource) -> Draft:
    """With the mapping that was confirmed for this layout, or else a suggested one. It is still to be read."""
    grids = source(None)
    known, options = known_layout(grids)
    if encoding := options.encoding or known.encoding:
        grids = source(encoding)
    try:
        mapping = suggest(grids, options, known)
    except InputError:
        known, options, mapping = Mapping(), OPTIONS, suggest(grids, OPTIONS)
    read = (sheet for sheet in mapping.sheets if sheet.role != "nothing")
    is_known = options != OPTIONS or all(
        any(likeness(one, sheet.titles) > 0.5 for one in known.sheets) for sheet in read
    )
    return Draft(name, source, grids, _with_loading_time(mapping, grids), Reading(mapping), is_known=is_known)


def known_layout(grids: list[Grid]) -> tuple[Mapping, ReadOptions]:
    """What was confirmed for sheets like these: a mapping, or the answers that an earlier release kept."""
    headers = headers_of(grids)
    known, is_exact = recall_layout(headers)
    answers = next(filter(None, (recall_answers(titles, OPTIONS) for titles in headers)), None)
    if not is_exact and (answers or (known.sheets and suggest(grids, OPTIONS).is_ours)):
        return Mapping(), answers or OPTIONS
    return known, OPTIONS


def _with_loading_time(mapping: Mapping, grids: list[Grid]) -> Mapping:
    """Without loading times, a plan would be too tight to drive."""
    for sheet, grid in zip(mapping.sheets, grids, strict=True):
        rows = [row for row in grid.filled[:2000] if sheet.header_rows is None or row >= sheet.header_rows.stop]
        timed = (at for at, column in enumerate(sheet.columns) if column.field in ("service_minutes", "setup_minutes"))
        if "service_minutes" in sheet.constants or any(grid.texts(place, rows) for place in timed):
            return mapping
    index = mapping.having("sites")[0]
    sheet = mapping.sheets[index]
    cause = f"The sheet gives no loading times, so {_USUAL_LOADING_MINUTES} minutes a stop is suggested."
    doubt = Question(option="constants", cause=cause, about=((index, len(sheet.columns) + len(sheet.constants)),))
    sheet = replace(sheet, constants=sheet.constants | {"service_minutes": _USUAL_LOADING_MINUTES})
    return replace(mapping.with_sheet(index, sheet), doubts=(*mapping.doubts, doubt))
