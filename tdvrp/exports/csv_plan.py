"""Every stop of the plan as one table of text that Excel opens as it is."""

from __future__ import annotations

import csv
import io

from tdvrp.display.units import Units, plain_clock
from tdvrp.exports.stop_list import Field, stop_fields, stop_records
from tdvrp.exports.wording import clean
from tdvrp.formats.formula_guard import guarded
from tdvrp.model import Problem
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.schedule import Schedule


def csv_bytes(
    problem: Problem, schedule: Schedule, map_geometry: MapGeometry | None = None, *, decimal_comma: bool = False
) -> bytes:
    """The CSV file. Where numbers have a `decimal_comma`, Excel expects semicolons between cells."""
    units, records, file = Units.of(problem), stop_records(problem, schedule), io.StringIO()
    fields = stop_fields(problem, records)
    writer = csv.writer(file, delimiter=";" if decimal_comma else ",")
    writer.writerow(field.title for field in fields)
    for record in records:
        writer.writerow(_cell(field, record.get(field.key), units, decimal_comma) for field in fields)
    # Without the byte-order mark Excel reads the file in the computer's old code page.
    return file.getvalue().encode("utf-8-sig")


def _cell(field: Field, value: object, units: Units, decimal_comma: bool) -> str:
    if not isinstance(value, int | float):
        return guarded(clean(str(value or "")))
    if field.kind == "time" and units.real:
        return plain_clock(value)
    if field.kind == "distance":
        value /= units.distance_scale
    number = f"{value:.{7 if field.kind == 'coordinate' else 3}f}".rstrip("0").rstrip(".")
    return number.replace(".", ",") if decimal_comma else number
