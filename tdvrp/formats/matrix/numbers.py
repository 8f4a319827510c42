"""A matrix's cells as km or minutes."""

from __future__ import annotations

import datetime
import math
import re

import numpy as np

from tdvrp.errors import Fault, InputError
from tdvrp.formats.cells import number_readings, parse_duration, plain, quoted
from tdvrp.formats.grids.grid import Cell, cell_text
from tdvrp.formats.matrix.labels import UNIT_OF
from tdvrp.formats.matrix.layouts import RawMatrix
from tdvrp.model.basics import LARGEST_AMOUNT

_NO_ROAD = frozenset(["no road", "unreachable", "inf", "infinity", "∞"])
_WITH_UNIT = re.compile(r"(.*\d) ?([^\W\d]+)")
_STOPWATCH = re.compile(r"\d+:\d\d:\d\d")
_PLAIN = re.compile(r"\d{1,9}(?:([.,])(?:\d\d?|\d{4,}))?")
_MOST_FAULTS = 20


def as_numbers(matrix: RawMatrix, size: int, separator: str) -> np.ndarray:
    """NaN where the matrix has no value. The way from a place to itself is never read."""
    quantity, scale = matrix.label.quantity, matrix.label.scale
    legs = [(leg, cell) for leg, (cell, _, _) in matrix.cells.items() if leg[0] != leg[1]]
    readings = {cell: _readings(cell, matrix) for cell in {cell for _, cell in legs}}
    if None in readings.values():
        raise InputError([_unit_fault(matrix)])
    usable = {cell: found for cell, found in readings.items() if found}
    mark = _decimal_mark(matrix, usable, separator)
    values = {cell: found[mark] for cell, found in usable.items() if mark in found and not found[mark] < 0}
    if len(values) < len(readings):
        faults = [
            matrix.fault(
                f"{quoted(cell_text(cell))} is not a usable {quantity or 'number'}.",
                f'Write a number from 0 up, like 12{mark}5, or "no road".',
                *matrix.cells[leg][1:],
            )
            for leg, cell in legs
            if cell not in values
        ]
        raise InputError(faults[:_MOST_FAULTS])
    if quantity is None and scale is None:
        raise InputError([_unit_fault(matrix)])
    numbers = np.full((size, size), np.nan)
    if legs:
        numbers[tuple(np.array([leg for leg, _ in legs]).T)] = [values[cell] for _, cell in legs]
    return numbers


def _readings(cell: Cell, matrix: RawMatrix) -> dict[str, float] | None:
    """The cell's worth under each decimal mark that fits. None if it is a number whose unit nobody gave."""
    quantity, scale = matrix.label.quantity, matrix.label.scale
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        found = dict.fromkeys(".,", float(cell)) if abs(cell) <= LARGEST_AMOUNT else {}
    elif isinstance(cell, str) and (simple := _PLAIN.fullmatch(cell)):
        found = dict.fromkeys(simple[1] or ".,", float(cell.replace(",", ".")))
    elif not (text := plain(cell_text(cell))) or text in _NO_ROAD:
        return dict.fromkeys(".,", math.inf if text else math.nan)
    elif isinstance(cell, datetime.time | datetime.timedelta) or _STOPWATCH.fullmatch(text):
        try:
            return dict.fromkeys(".,", parse_duration(text)) if quantity == "time" else {}
        except InputError:
            return {}
    elif (marked := _WITH_UNIT.fullmatch(text)) and marked[2] in UNIT_OF and UNIT_OF[marked[2]][0] == quantity:
        found, scale = number_readings(marked[1]), UNIT_OF[marked[2]][1]
    else:
        found = number_readings(text)
    if scale is None:
        return None if found else {}
    return {mark: value * scale for mark, value in found.items()}


def _decimal_mark(matrix: RawMatrix, readings: dict[Cell, dict[str, float]], separator: str) -> str:
    points, commas = (sum(other not in found for found in readings.values()) for other in ",.")
    if points or commas:
        return "." if points >= commas else ","
    for cell, row, column in matrix.cells.values():
        found = readings.get(cell, {})
        if len(found) == 2 and abs(found["."] - found[","]) > 0 and (separator != "," or "," in str(cell)):
            cause = f"{quoted(cell_text(cell))} may have decimals or thousands, and no other cell tells which."
            remedy = "Save the numbers without thousands separators, or with two decimals."
            raise InputError([matrix.fault(cause, remedy, row, column)])
    return "."


def _unit_fault(matrix: RawMatrix) -> Fault:
    examples = {"distance": '"km", "metres" or "miles"', "time": '"minutes", "seconds" or "hours"'}
    what = f"The matrix headed {quoted(matrix.heading)}" if matrix.heading else "The matrix"
    units = examples.get(matrix.label.quantity or "", '"km" or "minutes"')
    return matrix.fault(
        f"{what} does not say its unit.",
        f"Write {units} in its {'top left cell' if matrix.is_square else 'column heading'}, or in the file's name.",
    )
