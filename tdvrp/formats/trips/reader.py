"""A sheet of past trips."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from tdvrp.display.units import plural
from tdvrp.errors import Fault, InputError, bad_input
from tdvrp.formats.cells import not_a_number, number_readings, parse_duration, plain, quoted
from tdvrp.formats.grids.grid import Grid, cell_text
from tdvrp.formats.grids.reader import read_grids
from tdvrp.formats.grids.renaming import renamed
from tdvrp.formats.trips.columns import KM_PER_UNIT, MINUTES_PER_UNIT, TRIP_COLUMNS, Header, find_header
from tdvrp.formats.trips.times import Moment, date_order, is_weekend, parse_moment
from tdvrp.model import DAY, Point

# Real logs have a few broken rows. More than this share means that a column is misunderstood.
_TOLERATED_SHARE = 0.1
_FAULTS_SHOWN = 10
_FAULTS_NOTED = 3
_LONGEST_TRIP = DAY / 2
_ALIASES = {"distance": "distance_km", "km": "distance_km", "duration": "duration_minutes"}
_BLANKS = frozenset({"", "-", "n/a", "#n/a", "na", "nan", "null", "none"})
_DISTANCE = re.compile(rf"(.*?) ?({'|'.join(KM_PER_UNIT)})?")
_COORDINATES = re.compile(r"\(?(-?\d{1,2}\.\d{3,})[,; ] ?(-?\d{1,3}\.\d{3,})\)?")

Value = TypeVar("Value")


class PastTrip(NamedTuple):
    """Times are minutes and `distance` is km. An end is a position, or a supplier's id or name, or empty."""

    departure: float
    duration: float
    weekend: bool
    origin: Point | str
    destination: Point | str
    distance: float | None
    free_time: float | None


@dataclass(frozen=True)
class TripLog:
    trips: tuple[PastTrip, ...]
    notes: tuple[str, ...]


def read_trips(path: str | os.PathLike[str], columns: Mapping[str, str] | None = None) -> TripLog:
    """Reads every visible sheet that has a log's columns. A few bad rows are left out, and named in the notes.

    `columns` maps some of `TRIP_COLUMNS` to the file's header, letter or number.
    """
    grids = read_grids(path)
    try:
        return _read(grids, columns or {})
    except InputError as error:
        raise InputError(error.faults, path) from error


def _read(grids: list[Grid], columns: Mapping[str, str]) -> TripLog:
    faults: list[Fault] = []
    rows = [
        _Row(grid, header, number)
        for grid, header in find_logs(grids, columns)
        for number in _filled_rows(grid, header)
    ]
    dated = _each(rows, lambda row: (row, row.moment("departure", "date")), faults)
    order, order_note = date_order(moment for row, moment in dated if not row.names_its_day)
    usable = _each(dated, lambda entry: (*entry, entry[0].trip(entry[1], order)), faults)
    faults.sort(key=lambda fault: (fault.sheet or "", fault.row or 0))
    if len(faults) > _TOLERATED_SHARE * len(rows):
        summary = Fault(cause=f"In all, {len(faults):,} of the {len(rows):,} rows cannot be used.")
        raise InputError([*faults[:_FAULTS_SHOWN], *[summary] * (len(faults) > _FAULTS_SHOWN)])
    if not usable:
        raise bad_input("The sheet has headings but no trips.", "Add a row for each trip.")
    notes = [*(note for grid in grids for note in grid.notes), order_note]
    if faults:
        notes.append(f"Left out: {plural(len(faults), 'row')} that cannot be used.")
        notes += [str(fault)[0].upper() + str(fault)[1:] for fault in faults[:_FAULTS_NOTED]]
    if undated := sum(not (any(moment.dates) or row.names_its_day) for row, moment, _ in usable):
        notes.append(f"Counted as on weekdays, for want of a date: {plural(undated, 'trip')}.")
    if all(moment.offset == 0 for _, moment, _ in usable):
        notes.append("The times are marked as UTC and were taken as written. They must be local time to be of use.")
    return TripLog(tuple(trip for _, _, trip in usable), tuple(filter(None, notes)))


def find_logs(grids: list[Grid], columns: Mapping[str, str]) -> list[tuple[Grid, Header]]:
    """The sheets that have a log's columns. Raises InputError if none has."""
    columns = {_ALIASES.get(name, name): header for name, header in columns.items()}
    sheets, errors = [], []
    for grid in (grid for grid in grids if not grid.hidden):
        try:
            named = renamed(grid, columns, TRIP_COLUMNS) if columns else grid
        except InputError as error:
            errors.append(error)
        else:
            sheets.append((named, find_header(named, columns)))
    if errors and not sheets:
        raise errors[0]
    if logs := [(grid, header) for grid, header in sheets if not header.lacks]:
        return logs
    lacks = min((header.lacks for _, header in sheets), key=len, default=Header(1, {}).lacks)
    raise bad_input(
        f"This is not a log of trips: it has no column for {', nor for '.join(lacks)}.",
        "Head its columns departure, arrival, and either distance_km or from and to; "
        "or name them like --column departure=B.",
    )


def _filled_rows(grid: Grid, header: Header) -> list[int]:
    """Row numbers, less blank rows and the headings that a printed report repeats."""
    title = header.columns["departure"]
    return [
        number
        for number, row in enumerate(grid.rows[header.row :], header.row + 1)
        if any(map(cell_text, row)) and row[title.place : title.place + 1] != [title.title]
    ]


def _each(entries: list, read: Callable[..., Value], faults: list[Fault]) -> list[Value]:
    values = []
    for entry in entries:
        try:
            values.append(read(entry))
        except InputError as error:
            faults += error.faults
    return values


class _Row:
    """Its methods raise InputError with one fault that names the cell."""

    def __init__(self, grid: Grid, header: Header, number: int) -> None:
        self._sheet, self._columns, self._number = grid.name or None, header.columns, number
        self._cells = grid.rows[number - 1]
        self._width = len(grid.rows[header.row - 1]) if grid.separator else len(self._cells)

    @property
    def names_its_day(self) -> bool:
        return self._text("day").replace("-", "").rstrip(".").isalpha()

    def moment(self, clock_role: str, date_role: str) -> Moment:
        if any(map(cell_text, self._cells[self._width :])):
            cause = "The row has more cells than there are headings."
            remedy = "Put quotation marks around any value that holds the separator."
            raise InputError([Fault(cause=cause, remedy=remedy, sheet=self._sheet, row=self._number)])
        moment = self._parse(clock_role, parse_moment)
        if moment is None or moment.clock is None:
            raise self._error(clock_role, f"The {clock_role} has no time of day.", "Write it like 08:30.")
        if (
            date_role == "date"
            and "date" not in self._columns
            and len(self._text("day")) > 4
            and not self.names_its_day
        ):
            date_role = "day"
        if not any(moment.dates) and (date := self._parse(date_role, parse_moment)):
            if not any(date.dates):
                raise self._error(
                    date_role, f"{quoted(self._text(date_role))} is no date.", "Write it like 2026-03-02."
                )
            return moment._replace(dates=date.dates)
        return moment

    def trip(self, leaves: Moment, order: int) -> PastTrip:
        assert leaves.clock is not None
        date = leaves.dates[order]
        if self.names_its_day:
            weekend = bool(self._parse("day", is_weekend))
        elif date is None and any(leaves.dates):
            raise self._error("departure", "Its day and month are in another order than the other rows'.", "Swap them.")
        else:
            weekend = date is not None and (date.weekday() + leaves.clock // DAY) % 7 >= 5
        trip = PastTrip(
            leaves.clock % DAY,
            self._duration(leaves),
            weekend,
            self._end("from"),
            self._end("to"),
            self._parse("distance", self._km),
            self._minutes("free time"),
        )
        if not (trip.distance or trip.free_time or (trip.origin and trip.destination)):
            role = next(
                (role for role in ("distance", "free time", "to" if trip.origin else "from") if role in self._columns),
                "",
            )
            raise self._error(role, "The trip has no length.", "Give its distance, or where it went from and to.")
        return trip

    def _duration(self, leaves: Moment) -> float:
        role = "arrival" if self._text("arrival") or "duration" not in self._columns else "duration"
        if role == "duration":
            duration = self._minutes(role) or 0.0
        else:
            arrives = self.moment("arrival", "arrival date")
            duration = (arrives.clock or 0.0) - (leaves.clock or 0.0)
            if leaves.offset is not None and arrives.offset is not None:
                duration -= arrives.offset - leaves.offset
            days = [(end - start).days for start, end in zip(leaves.dates, arrives.dates, strict=True) if start and end]
            duration = duration + DAY * min(days, key=abs) if days else duration % DAY
        if not 0 < duration <= _LONGEST_TRIP:
            raise self._error(role, "The trip does not end within the 12 hours after it starts.", "Correct its times.")
        return duration

    def _end(self, role: str) -> Point | str:
        latitude, longitude = (self._parse(f"{role} {axis}", _small_number) for axis in ("latitude", "longitude"))
        if (latitude is None or longitude is None) and (pair := _COORDINATES.fullmatch(self._text(role))):
            latitude, longitude = float(pair[1]), float(pair[2])
        # Trackers write 0, 0 when they have no fix.
        if latitude is None or longitude is None or latitude == longitude == 0:
            return self._text(role)
        if abs(latitude) > 90 or abs(longitude) > 180:
            raise self._error(f"{role} latitude", f"{latitude:g}, {longitude:g} is not on Earth.", "Correct it.")
        return Point(longitude, latitude)

    def _km(self, text: str) -> float:
        match = _DISTANCE.fullmatch(plain(text))
        assert match
        scale = KM_PER_UNIT.get(match[2] or self._columns["distance"].unit, 1.0)
        readings = number_readings(match[1]).values()
        if not readings or min(readings) < 0:
            raise bad_input(f"{quoted(text)} is not a distance.", "Write it like 12.5.")
        # Of the two readings of "1,250", only one is a van's trip.
        return scale * (max(readings) if scale < 1 else min(readings))

    def _minutes(self, role: str) -> float | None:
        def read(text: str) -> float:
            if not (readings := number_readings(text).values()) or min(readings) < 0:
                return parse_duration(text)
            scale = MINUTES_PER_UNIT.get(self._columns[role].unit, 1.0)
            return scale * (max(readings) if scale < 1 else min(readings))

        return self._parse(role, read)

    def _text(self, role: str) -> str:
        column = self._columns.get(role)
        text = cell_text(self._cells[column.place]) if column and column.place < len(self._cells) else ""
        return "" if text.lower() in _BLANKS else text

    def _parse(self, role: str, parse: Callable[[str], Value]) -> Value | None:
        try:
            return parse(text) if (text := self._text(role)) else None
        except InputError as error:
            raise self._error(role, error.faults[0].cause, error.faults[0].remedy) from error

    def _error(self, role: str, cause: str, remedy: str) -> InputError:
        title = self._columns[role].title if role in self._columns else None
        return InputError([Fault(cause=cause, remedy=remedy, sheet=self._sheet, row=self._number, column=title)])


def _small_number(text: str) -> float:
    if not (readings := number_readings(text)):
        raise not_a_number(text)
    return min(readings.values(), key=abs)
