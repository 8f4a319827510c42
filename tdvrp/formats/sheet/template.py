"""The blank workbook to fill in. Each column explains itself when a cell in it is selected."""

from __future__ import annotations

import io
import os
from collections.abc import Iterable

from tdvrp.model import Supplier, VehicleType
from tdvrp.model.fields import Field, column, columns_of
from tdvrp.model.problem import MOST_SUPPLIERS
from tdvrp.register import Driver, Vehicle
from tdvrp.storage.atomic import write_atomically

# What a row of suppliers can say beside the supplier's own fields.
_ROW_COLUMNS = (
    column(
        "type", "choice", "Type", 'Choose "depot" where the vans start and unload, or "home" for a driver\'s home.',
        choices=("depot", "supplier", "home"), is_usual=True,
    ),
    column(
        "vehicle", "van", "Van today",
        'The vehicle that calls today, like "Van 2". With "sequence", it gives the routes to compare with.',
    ),
    column("sequence", "whole", "Stop number", "The stop's number on that vehicle's route."),
    column("from_date", "date", "First day", "For a single order: the first day on which it may be collected."),
    column("by_date", "date", "Last day", "For a single order: the last day on which it may be collected."),
)  # fmt: skip
_HOLIDAY_COLUMNS = (
    column("date", "date", "Date", "Only if you plan several days: one row for each date on which no van goes out."),
)
_TRAFFIC_COLUMNS = (
    column("from", "time", "From", "One row for each slow period, like 07:30. Other hours flow freely."),
    column("until", "time", "Until", "The end of the period, like 09:30."),
    column("speed", "share", "Speed", "The share of the speed on empty roads, like 60%."),
    column("zone", "text", "Zone", "The name of an area that has its own periods.", blank="all roads"),
    column("outline", "text", "Outline", "Once for each zone, its corners: 41.15, -8.62; 41.16, -8.60; 41.14, -8.59"),
)
# What every day needs fits the first screen.
_LEADING = ("id", "name", "type", "lat", "lon", "load", "open", "close", "service_minutes", "open2", "close2")

_TEXT = "@"
_STYLES = {"time": "[hh]:mm", "date": "yyyy-mm-dd", "share": "0%"} | dict.fromkeys(
    ("text", "features", "van", "vans", "depot", "depots", "weekdays", "dates"), _TEXT
)
_WIDTHS = {"id": 9, "name": 28, "address": 34, "notes": 34, "outline": 60}
_UNIT_WORDS = {"min": "minutes", "h": "hours"}


def _in_order(columns: Iterable[Field], leading: tuple[str, ...] = ()) -> list[Field]:
    def place(field: Field) -> tuple[bool, int]:
        return not field.is_usual, leading.index(field.header) if field.header in leading else len(leading)

    return sorted(columns, key=place)


def _sheets() -> dict[str, list[Field]]:
    return {
        "Suppliers": _in_order((*columns_of(Supplier), *_ROW_COLUMNS), _LEADING),
        "Fleet": _in_order((*columns_of(VehicleType), *columns_of(Vehicle))),
        "Traffic": list(_TRAFFIC_COLUMNS),
        "Drivers": _in_order(columns_of(Driver)),
        "Holidays": list(_HOLIDAY_COLUMNS),
    }


def _explanation(field: Field) -> str:
    unit = f"In {_UNIT_WORDS.get(field.unit, field.unit)}." if field.unit else ""
    return " ".join(filter(None, (field.hint, unit, f"Empty is {field.blank}." if field.blank else "")))


def _width(field: Field) -> int:
    least = 18 if _STYLES.get(field.kind) == _TEXT else 11
    return _WIDTHS.get(field.header, max(least, len(field.header) + 3))


def write_template(path: str | os.PathLike[str]) -> None:
    """Columns that most days do without stand at the right, in a group that can be folded away."""
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        heading = book.add_format({"bold": True, "bg_color": "#DCE6F1", "bottom": 1})
        further_heading = book.add_format({"bold": True, "bg_color": "#EDEDED", "bottom": 1})
        for name, columns in _sheets().items():
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(1, 0)
            sheet.set_selection(1, 0, 1, 0)
            for place, field in enumerate(columns):
                is_further = columns[0].is_usual and not field.is_usual
                style = book.add_format({"num_format": _STYLES.get(field.kind, "General")})
                sheet.set_column(place, place, _width(field), style, {"level": int(is_further)})
                sheet.write_string(0, place, field.header, further_heading if is_further else heading)
                choices = ("yes", "no") if field.kind == "flag" else field.choices
                rule = {"validate": "list", "source": list(choices)} if choices else {"validate": "any"}
                hint = {"input_title": field.header, "input_message": _explanation(field), "show_error": False}
                sheet.data_validation(0, place, MOST_SUPPLIERS + 1, place, rule | hint)
    write_atomically(path, content.getvalue())
