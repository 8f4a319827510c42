"""How a file is to be read, as a value that can be shown, changed and saved."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass, replace

from tdvrp.importing.columns import POSITION_COLUMNS, POSITIONS, adds_up, field_of, units_of
from tdvrp.importing.findings import Question


@dataclass(frozen=True, kw_only=True)
class ColumnMapping:
    """`field` is one of `columns_for` the sheet's role, "" for a column that is left out, or None if not yet said.

    With `days`, it holds on those weekdays only. `words` says what stands in for a cell's text, by `word_key`.
    A detail that is empty has not been said: reading asks for it, if a cell needs it.
    """

    header: str = ""
    field: str | None = None
    unit: str = ""
    decimal: str = ""
    date_order: str = ""
    days: frozenset[int] = frozenset()
    words: dict[str, str] = dataclasses.field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class SheetMapping:
    """`role` is one of `ROLES`. A sheet of orders joins the suppliers by its column `site`.

    `constants` stand in for empty cells and missing columns, `choices` are those of `SHEET_CHOICES`, and `depots`
    holds the `word_key` of ids or names whose rows are depots.
    """

    name: str = ""
    role: str | None = None
    columns: tuple[ColumnMapping, ...] = ()
    constants: dict[str, str] = dataclasses.field(default_factory=dict)
    choices: dict[str, str] = dataclasses.field(default_factory=dict)
    depots: frozenset[str] = frozenset()
    # These count rows from 0, so they hold for one file only and are never saved.
    header_rows: range | None = None  # empty, at the first row of data, if there are no headers
    left_out: frozenset[int] | None = None  # totals and remarks

    @property
    def titles(self) -> list[str]:
        return [column.header for column in self.columns]

    def with_column(self, place: int, column: ColumnMapping) -> SheetMapping:
        return replace(self, columns=(*self.columns[:place], column, *self.columns[place + 1 :]))

    def with_field(self, place: int, name: str, *, adding: bool = False) -> SheetMapping:
        """Says what a column is. Unless it is `adding` to others that hold the same, those are left out."""
        own, days = field_of(self.role or "", name), self.columns[place].days
        keeps = own is None or (adding and adds_up(own))
        columns = tuple(
            ColumnMapping(header=one.header, field="") if not keeps and (one.field, one.days) == (name, days) else one
            for one in self.columns
        )
        new = ColumnMapping(header=self.columns[place].header, field=name, days=days if name else frozenset())
        sheet = replace(self, columns=columns).with_column(place, new)
        if name not in POSITION_COLUMNS:
            return sheet
        # Of two pairs of coordinates, half of each would be nowhere, so the other half moves too.
        fields = [one.field for one in self.columns]
        partner = next((other for way in POSITIONS if name in way for other in way if other != name), None)
        if name in fields and partner in fields and fields[place] != partner:
            beside = place + fields.index(partner) - fields.index(name)
            if 0 <= beside < len(fields) and not fields[beside]:
                sheet = sheet.with_field(fields.index(partner), "")
                sheet = sheet.with_column(beside, ColumnMapping(header=self.titles[beside], field=partner))
        for at, other in enumerate(fields):
            if at != place and other in POSITION_COLUMNS and other not in (name, partner):
                sheet = sheet.with_field(at, "")
        return replace(sheet, choices={key: value for key, value in sheet.choices.items() if key != "coordinates"})


@dataclass(frozen=True, kw_only=True)
class Mapping:
    """One of `sheets` for each grid. `doubts` are the guesses in it that someone should confirm."""

    sheets: tuple[SheetMapping, ...] = ()
    encoding: str | None = None
    doubts: tuple[Question, ...] = ()
    is_ours: bool = False  # the planner's own layout, which needs no confirmation

    def with_sheet(self, index: int, sheet: SheetMapping) -> Mapping:
        return replace(self, sheets=(*self.sheets[:index], sheet, *self.sheets[index + 1 :]))

    def having(self, role: str) -> list[int]:
        return [index for index, sheet in enumerate(self.sheets) if sheet.role == role]


def constant_column(role: str, name: str) -> ColumnMapping:
    """How a constant is written: as in our own template."""
    field = field_of(role, name)
    unit = "hours" if field and field.unit == "h" else next(iter(units_of(field) if field else ()), "")
    unit = "clock" if field and field.kind in ("time", "windows") else unit
    return ColumnMapping(header=name, field=name, unit=unit, decimal="point")


def word_key(text: str) -> str:
    return " ".join(text.casefold().split())
