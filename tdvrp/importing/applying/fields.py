"""A column's cells as values of its field's kind, and records made of them."""

from __future__ import annotations

import datetime
import re
from collections.abc import Callable, Collection, Mapping
from functools import partial
from typing import Any, TypeVar

from tdvrp.errors import InputError, bad_input
from tdvrp.formats.cells import not_a_number, number_readings, parse_duration, quoted
from tdvrp.formats.lexicon import is_one_of, key_of, unit_words
from tdvrp.formats.weekdays import parse_days
from tdvrp.importing.applying.hours import read_dates, read_times, today
from tdvrp.importing.applying.table import Source, Table, UnsaidError
from tdvrp.importing.columns import DURATIONS, WEIGHTS, is_amount, units_of
from tdvrp.importing.values import (
    NOTHING,
    is_counted,
    parse_date_spans,
    parse_features,
    parse_flag,
    parse_names,
    split_unit,
)
from tdvrp.model.basics import DAY, LARGEST_AMOUNT
from tdvrp.model.fields import Field, fields_of
from tdvrp.register.calendar import dates_between

T = TypeVar("T")
Columns = dict[str, dict[int, Any]]  # each field's value in the rows that give one

_MARKS = {"point": ".", "comma": ","}


def read_declared(table: Table, record_type: type, besides: Collection[str] = ()) -> Columns:
    """Every field of the type that one column gives, so that a newly declared one needs no code here."""
    plain = (field for field in fields_of(record_type).values() if field.header in table and field.key not in besides)
    return {field.key: read_field(table, field) for field in plain}


def read_field(table: Table, field: Field) -> dict[int, Any]:
    name = field.header
    readers: dict[str, Callable[[Table, str], dict[int, Any]]] = dict.fromkeys(("number", "share"), read_amounts)
    readers |= {"duration": read_durations, "time": read_times, "date": read_dates, "dates": _read_date_lists}
    if field.kind in readers:
        return readers[field.kind](table, name)
    parsers: dict[str, Callable[[str], Any]] = {
        "flag": parse_flag,
        "whole": partial(_parse_whole, may_be_any=field.default is None or name == "trips"),
        "choice": partial(_parse_choice, choices=field.choices),
        "weekdays": parse_days,
        "features": parse_features,
    }
    parsers |= dict.fromkeys(("vans", "depots"), parse_names) | dict.fromkeys(("van", "depot"), squeezed)
    return table.read(name, parsers[field.kind]) if field.kind in parsers else table.texts(name)


def squeezed(text: str) -> str:
    return " ".join(text.split())


def build(table: Table, row: int, record_type: Callable[..., T], columns: Columns, **given: Any) -> T:
    """The row's record. A value that the record refuses is a fault in its cell, and is left out."""
    values = {key: own[row] for key, own in columns.items() if row in own}
    try:
        return record_type(**given | values)
    except InputError:
        for key, value in values.items():
            try:
                record_type(**given | {key: value})
                given[key] = value
            except InputError as error:
                field = fields_of(record_type)[key]  # type: ignore[arg-type]
                table.refuse(row, next((one.header for one in field.columns), key), error)
        return record_type(**given)


def _parse_whole(text: str, may_be_any: bool) -> int | None:
    number = min(number_readings(split_unit(text)[0]).values(), default=None)
    if number is None and may_be_any and is_one_of(text, "no_limit"):
        return None
    if number is None or number % 1 or abs(number) > 10**6:
        raise bad_input(
            f"{quoted(text)} is not a whole number.", 'Write one, or "any".' if may_be_any else "Write one."
        )
    return int(number)


def _parse_choice(text: str, choices: tuple[str, ...]) -> str:
    if (choice := next((one for one in choices if key_of(one) == key_of(text)), None)) is None:
        raise bad_input(f"{quoted(text)} is no choice here.", f"Write {' or '.join(choices)}.")
    return choice


def _read_date_lists(table: Table, name: str) -> dict[int, frozenset[datetime.date]]:
    def parse(text: str, order: str) -> frozenset[datetime.date]:
        dates = set[datetime.date]()
        for span in parse_date_spans(text, today(table)):
            if not order and any(len(moment.dates) > 1 for moment in span):
                cause = f"In {quoted(text)}, day and month could be either way round."
                raise bad_input(cause, "Write dates like 2031-03-04, or say --date-order day-first|month-first.")
            first, last = (moment.dates[-(order == "month-first")] for moment in (span[0], span[-1]))
            if last < first:
                raise bad_input(f"{last} is before the first day, {first}.", "Swap or correct the two dates.")
            dates.update(dates_between(first, last))
        return frozenset(dates)

    parts = (
        table.parse(source, texts, partial(parse, order=source.column.date_order))
        for source, texts in table.parts(name)
    )
    return {row: dates for part in parts for row, dates in part.items()}


def read_numbers(table: Table, source: Source, texts: Mapping[int, str]) -> dict[int, float]:
    """`texts` are the column's cells with any units taken off."""
    grid, mark = table.grids[source.index], _MARKS.get(source.column.decimal)
    readings = {text: number_readings(text) for text in set(texts.values())}
    values, example = {}, ""
    for row, text in texts.items():
        found = readings[text]
        if not found:
            fault = not_a_number(table.raw(source).get(row, text) if len(texts) < 500 else text).faults[0]
            table.fault_in(row, source, fault.cause, fault.remedy)
        elif len(found) == 1 or found["."] == found[","]:
            values[row] = next(iter(found.values()))
        elif not source.constant and not isinstance(grid.cell(table.line(row, source.index) or 0, source.place), str):
            values[row] = found["."]  # the spreadsheet holds it as a number
        else:
            values[row], example = found[mark or "."], example or text
    if example and not mark:
        low, high = sorted(readings[example].values(), key=abs)
        cause = f"{quoted(example)} in column {quoted(source.title)} could be {low:g} or {high:g}."
        table.ask(source, "decimal", cause, "Name the decimal mark with --decimal point|comma.")
    elif example and mark and all(len(found) != 1 for found in readings.values()):
        cause = f"{quoted(example)} in column {quoted(source.title)} was read as {readings[example][mark]:g}."
        table.note(cause, flag_advice="If that is wrong, use --decimal.")
    return values


def read_amounts(table: Table, name: str, *, is_signed: bool = False) -> dict[int, float]:
    """In the model's unit, with several columns added. A cell's own unit goes before the column's."""
    totals: dict[int, float] = {}
    for source, cells in table.parts(name):
        units, usual, grid = units_of(table.field(name)), source.column.unit, table.grids[source.index]
        if units and not usual and cells:
            option = "weight_unit" if units is WEIGHTS else "volume_unit"
            table.ask(source, option, f"Column {quoted(source.title)} names no unit that the planner knows.")
        if is_amount(name) and table.role == "sites" and grid.merged:
            cells = _counted_once(table, source, cells)
        _note_marks(table, source)
        split = {text: split_unit(text) for text in set(cells.values())}
        stated = table.texts("load_unit") if units is WEIGHTS else {}
        texts, scales = {}, {}
        for row, text in cells.items():
            number, word = split[text]
            if word or row in stated:
                unit = unit_words().get(word or key_of(stated[row]), "")
                if unit in units:
                    scales[row] = unit
                elif not word:
                    table.fault(row, "load_unit", f"{quoted(stated[row])} is no unit of weight.", "Use kg or t.")
                    continue
                elif word not in ("eur", "gbp", "usd") and (units or not is_counted(word)):
                    number = text
            texts[row] = number
        for row, value in read_numbers(table, source, texts).items():
            scale = units[unit][0] if (unit := scales.get(row, usual)) else 1.0
            if value < 0 and not is_signed:
                other = "If it is a delivery, use --negative-loads delivery." * (
                    name == "load" and table.role == "sites"
                )
                table.fault_in(row, source, f"{quoted(cells[row])} is negative.", "Give a number from 0 up.", other)
            elif abs(total := totals.get(row, 0.0) + value * scale) > LARGEST_AMOUNT:
                table.refuse(row, name, not_a_number(cells[row]))
            else:
                totals[row] = total if total == value else round(total, 9)
        for unit in (
            sorted({usual, *scales.values()}.intersection(list(units)[1:]))
            if texts and table.field(name).kind != "share"
            else ()
        ):
            table.note(
                f"Column {quoted(source.title)} was converted from {units[unit][1]} to {next(iter(units.values()))[1]}."
            )
    return totals


def _note_marks(table: Table, source: Source) -> None:
    marks = {row: text for row, text in table.raw(source).items() if 1 < len(text) < 5 and text.lower() in NOTHING}
    if rows := [row for row in marks if row not in table.bare]:
        where = table.rows_named(rows, source.index)
        table.note(f"{quoted(marks[rows[0]])} in column {quoted(source.title)} was read as empty: {where}.")


def _counted_once(table: Table, source: Source, cells: dict[int, str]) -> dict[int, str]:
    merged = table.grids[source.index].merged
    if copies := [row for row in cells if (table.line(row, source.index), source.place) in merged]:
        where = table.rows_named(copies, source.index)
        table.note(f"An amount merged over several rows counts once, in its first row, and not in {where}.")
    return cells | dict.fromkeys(copies, "0")


def read_durations(table: Table, name: str) -> dict[int, float]:
    """Minutes."""
    values: dict[int, float] = {}
    for source, texts in table.parts(name):
        unit = source.column.unit
        is_plain = {text: bool(number_readings(text)) for text in set(texts.values())}
        numbers = read_numbers(table, source, {row: text for row, text in texts.items() if is_plain[text]})

        def parse(text: str, unit: str = unit, title: str = source.title) -> float:
            is_two_part = re.fullmatch(r"\d+:\d\d", text)
            if not unit and (is_two_part or any(number_readings(text).values())):
                cause = f"Column {quoted(title)} names no unit, and {text} is an unlikely number of minutes."
                number = max(number_readings(text).values(), default=1)
                fitting = [one for one in ("minutes", "seconds", "hours") if number * DURATIONS[one][0] <= DAY]
                raise UnsaidError("service_unit", cause, fitting)
            return parse_duration(text) / (60 if is_two_part and unit == "stopwatch" else 1)

        own = table.parse(source, {row: text for row, text in texts.items() if not (unit and is_plain[text])}, parse)
        if unit:
            scale, words = DURATIONS[unit]
            own |= {row: round(number * scale, 1 if unit == "days" else 3) for row, number in numbers.items()}
            if unit in ("seconds", "days") or (unit == "hours" and table.field(name).unit != "h"):
                for _ in filter(None, list(numbers.values())[:40]):
                    table.note(f"Column {quoted(source.title)} was converted from {words} to minutes.")
        for row, value in own.items():
            if 0 <= value <= (DAY if name == "service_minutes" else 7 * DAY):
                values[row] = value
            else:
                cause = f"{quoted(texts[row])} is {'negative' if value < 0 else 'longer than a working day'}."
                table.fault_in(row, source, cause, "Give the time in minutes, like 15.")
    return values
