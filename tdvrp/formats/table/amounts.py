"""Columns of numbers and lengths of time. A column is judged as a whole, since "1.250" alone could be two things."""

from __future__ import annotations

import re
from collections.abc import Mapping
from statistics import median

from tdvrp.display.region import KM_IN_MILE
from tdvrp.errors import InputError
from tdvrp.formats.cells import not_a_number, number_readings, parse_duration, quoted
from tdvrp.formats.lexicon import key_of, mentions
from tdvrp.formats.table.headers import UNITS
from tdvrp.formats.table.table import Table
from tdvrp.formats.table.values import split_unit
from tdvrp.model.basics import DAY, LARGEST_AMOUNT

KILOGRAMS = {"kg": 1.0, "t": 1000.0, "lb": 0.45359237, "g": 0.001, "oz": 0.028349523125, "q": 100.0}
CUBIC_METRES = {"m3": 1.0, "l": 0.001, "ft3": 0.028316846592, "cm3": 1e-6, "gal": 0.003785411784}
KILOMETRES = {"km": 1.0, "miles": KM_IN_MILE, "metres": 0.001}
SHARES = {"share": 1.0, "percent": 0.01}
MINUTES = {"minutes": 1.0, "seconds": 1 / 60, "hours": 60.0, "days": DAY}
_UNIT_NAMES = {
    "t": "tonnes to kg",
    "lb": "pounds to kg",
    "g": "grams to kg",
    "oz": "ounces to kg",
    "q": "quintals to kg",
    "miles": "miles to km",
    "metres": "metres to km",
    "gal": "US gallons to m³",
    "l": "litres to m³",
    "ft3": "cubic feet to m³",
    "cm3": "cm³ to m³",
}
_MARKS = {"point": ".", "comma": ","}
_LONGEST_USUAL_STOP = 180


def read_numbers(table: Table, name: str, texts: Mapping[int, str] | None = None) -> dict[int, float]:
    """`texts` stands in for the column's cells, once units have been taken off them."""
    texts = table.texts(name) if texts is None else texts
    readings = {text: number_readings(text) for text in set(texts.values())}
    values, doubtful = {}, []
    for row, text in texts.items():
        raw = _raw(table, row, name)
        if not readings[text]:
            table.refuse(row, name, not_a_number(table.text(row, name)))
        elif isinstance(raw, int | float):
            values[row] = float(raw) + 0.0
        else:
            values[row] = min(readings[text].values(), key=abs)
            doubtful += [row] * (len(set(readings[text].values())) > 1)
    if doubtful:
        own = {mark for reading in readings.values() if len(reading) == 1 for mark in reading}
        mark = _decimal_mark(table, name, own if _is_all_text(table, name) else set(), texts[doubtful[0]])
        values |= {row: readings[texts[row]][mark] for row in doubtful}
    return values


def _is_all_text(table: Table, name: str) -> bool:
    return all(isinstance(_raw(table, row, name), str) for row in table.texts(name))


def _raw(table: Table, row: int, name: str) -> object:
    rewritten = table.rewritten.get(name, {})
    return rewritten[row] if row in rewritten else table.grid.rows[row][table.places[name]]


def is_counted(text: str) -> bool:
    """Whether the text names a unit that goods are counted in."""
    return mentions(text, "pallets", "parcels", "items")


def _decimal_mark(table: Table, name: str, own_marks: set[str], example: str) -> str:
    if table.options.decimal:
        return _MARKS[table.options.decimal]
    marks = own_marks or _marks_of_file(table, example)
    readings = number_readings(example)
    if len(marks) != 1:
        low, high = sorted(readings.values(), key=abs)
        cause = f"{quoted(example)} in column {quoted(table.title(name))} could be {low:g} or {high:g}."
        table.findings.ask("decimal", cause, "Name the decimal mark with --decimal point|comma.")
        return "."
    (mark,) = marks
    if not own_marks:
        table.note(
            f"{quoted(example)} in column {quoted(table.title(name))} was read as {readings[mark]:g}, "
            "going by the file's other numbers. If that is wrong, use --decimal."
        )
    return mark


def _marks_of_file(table: Table, example: str) -> set[str]:
    """Positions pasted from a map keep their points in any country, so points prove less than commas."""
    separator = table.grid.separator
    places = (place for name, place in table.places.items() if table.columns[name].content not in ("text", "label"))
    readings = (number_readings(text) for place in places for text in table.sample(place))
    marks = {mark for reading in readings if len(reading) == 1 for mark in reading} if separator else set()
    if separator == ",":
        return marks or {"."}
    if marks == {"."} and (separator == ";" or "," in example):
        return set()
    return marks


def read_amounts(table: Table, name: str, scales: Mapping[str, float], given: str | None = None) -> dict[int, float]:
    """Numbers from 0 up, in the first unit of `scales`. A cell's unit outranks `given`, and that the header's."""
    usual = given or table.units.get(name) or ""
    texts, units = {}, {}
    for row, text in table.texts(name).items():
        number, word = split_unit(text)
        if not word and name in ("load", "deliver", "unit_weight") and not given:
            word = key_of(table.text(row, "load_unit"))
        unit = UNITS.get(word, word)
        is_known = not word or unit in scales or word in ("eur", "gbp", "usd") or (not scales and is_counted(word))
        texts[row], units[row] = (number, unit if unit in scales else usual) if is_known else (text, usual)
        if not is_known and text == number:
            del texts[row]
            table.fault(
                row, "load_unit", f"{quoted(table.text(row, 'load_unit'))} is no unit of weight.", "Use kg or t."
            )
    values = {}
    for row, value in read_numbers(table, name, texts).items():
        amount = value * scales.get(units[row], 1.0)
        if value < 0:
            table.fault(row, name, f"{quoted(table.text(row, name))} is negative.", "Give a number from 0 up.")
        elif amount > LARGEST_AMOUNT:
            table.refuse(row, name, not_a_number(table.text(row, name)))
        else:
            values[row] = amount if amount == value else round(amount, 9)
    for unit in sorted(set(units.values()).intersection(_UNIT_NAMES, scales)):
        table.note(f"Column {quoted(table.title(name))} was converted from {_UNIT_NAMES[unit]}.")
    return values


def read_durations(table: Table, name: str, *, usual: str | None = None) -> dict[int, float]:
    """Minutes. `usual` is the unit of plain numbers where the header names none; without it they are judged."""
    texts = table.texts(name)
    is_plain = {text: bool(number_readings(text)) for text in set(texts.values())}
    numbers = read_numbers(table, name, {row: text for row, text in texts.items() if is_plain[text]})
    given = table.options.service_unit if name == "service" else None
    stated = table.units.get(name)
    unit = given or (stated if stated in MINUTES else usual) or _judge_unit(table, name, list(numbers.values()))
    if unit is None:
        numbers, unit = {}, "minutes"
    elif unit != "minutes" and any(numbers.values()):
        source = "Excel day fractions" if unit == "days" else unit
        table.note(f"Column {quoted(table.title(name))} was converted from {source} to minutes.")
    values = {row: round(number * MINUTES[unit], 3 if unit != "days" else 1) for row, number in numbers.items()}
    for row, text in texts.items():
        try:
            values |= {} if is_plain[text] else {row: parse_duration(text)}
        except InputError as error:
            table.refuse(row, name, error)
    two_part = [row for row in values if re.fullmatch(r"\d+:\d\d", texts[row])]
    if two_part and name == "service":
        if stated == "stopwatch" or given in ("minutes", "seconds"):
            is_stopwatch = stated == "stopwatch" or median(values[row] for row in two_part) > _LONGEST_USUAL_STOP
            values |= {row: values[row] / 60 for row in two_part if is_stopwatch}
        elif not given and median(values[row] for row in two_part) > _LONGEST_USUAL_STOP:
            cause = f"A loading time of {quoted(texts[two_part[0]])} could be hours or minutes."
            table.findings.ask("service_unit", cause, choices=("minutes", "hours"))
            return {}
    for row in [row for row, value in values.items() if not 0 <= value <= (DAY if name == "service" else 7 * DAY)]:
        cause = f"{quoted(texts[row])} is {'negative' if values.pop(row) < 0 else 'longer than a working day'}."
        table.fault(row, name, cause, "Give the time in minutes, like 15.")
    return values


def _judge_unit(table: Table, name: str, numbers: list[float]) -> str | None:
    """None if the user must say."""
    amounts = [number for number in numbers if number > 0]
    if not amounts:
        return "minutes"
    are_whole_minutes = all(abs(amount * DAY - round(amount * DAY)) < 0.08 for amount in amounts)
    if max(amounts) < 0.2 and are_whole_minutes and any(round(amount, 2) != amount for amount in amounts):
        return "days"
    middle = median(amounts)
    is_beside_seconds = table.units.get("open") == "seconds" and min(amounts) >= 60
    if is_beside_seconds and middle > _LONGEST_USUAL_STOP:
        return "seconds"
    is_fractional = max(amounts) <= 3 and any(amount % 1 for amount in amounts)
    if middle > _LONGEST_USUAL_STOP or is_beside_seconds or is_fractional:
        cause = f"Column {quoted(table.title(name))} names no unit, and {middle:g} is an unlikely number of minutes."
        table.findings.ask("service_unit", cause, choices=("minutes", "seconds", "hours"))
        return None
    table.note(f"Column {quoted(table.title(name))} names no unit, so it was read as minutes.")
    return "minutes"
