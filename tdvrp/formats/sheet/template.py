"""The blank workbook to fill in. Each column explains itself when a cell in it is selected."""

from __future__ import annotations

import io
import os
from typing import NamedTuple

from tdvrp.model.problem import MOST_SUPPLIERS
from tdvrp.storage.atomic import write_atomically

_TEXT, _CLOCK = "@", "[hh]:mm"


class _Column(NamedTuple):
    header: str
    hint: str
    width: int = 11
    style: str = "General"
    choices: tuple[str, ...] = ()


def _more(header: str, hint: str, style: str = "General", choices: tuple[str, ...] = ()) -> _Column:
    return _Column(header, hint, len(header) + 3, style, choices)


_SHEETS = {
    "Suppliers": (
        _Column("id", "Your own code. Rows with the same one are lines of one order. May be left empty.", 9, _TEXT),
        _Column("name", "As the driver should see it.", 28, _TEXT),
        _Column(
            "type",
            'Choose "depot" where the vans start and unload, or "home" for a driver\'s home.',
            choices=("depot", "supplier", "home"),
        ),
        _Column("lat", "Latitude, like 41.1496. Leave it empty if you have only the address."),
        _Column("lon", "Longitude, like -8.6109."),
        _Column("load", "The weight to collect, in kg.", 9),
        _Column("open", "The earliest time at which loading may start, like 08:00. Empty is any time.", 9, _CLOCK),
        _Column("close", "The latest time at which loading may start, like 12:00.", 9, _CLOCK),
        _Column("service_minutes", "How long the van stays, in minutes.", 17),
        _Column("open2", "The start of a second window, such as after lunch.", 9, _CLOCK),
        _Column("close2", "The end of the second window.", 9, _CLOCK),
        _Column("volume", "The volume to collect, in m³.", 9),
        _Column("needs", 'What the van must have, like "tail lift, chilled". See "features" in Fleet.', 16, _TEXT),
        _Column("priority", "When not all suppliers fit, a higher number is served first. Empty is 0.", 9),
        _Column("skip", 'Choose "yes" to keep the row but leave it out of the plan.', 7, choices=("yes", "no")),
        _Column("address", "Street, number and town.", 34, _TEXT),
        _Column("contact", "Whom the driver should ask for.", 18, _TEXT),
        _Column("phone", "Printed for the driver.", 16, _TEXT),
        _Column("notes", "Printed for the driver.", 34, _TEXT),
    ),
    "Fleet": (
        _Column(
            "name", 'One row for each kind of vehicle, like "Van". With no rows, the usual van is used.', 18, _TEXT
        ),
        _Column("count", "How many you have. Empty is as many as needed.", 8),
        _Column("capacity", "The weight that one can carry, in kg. Empty is no limit."),
        _Column("volume", "The volume that one can carry, in m³. Empty is no limit."),
        _Column("shift_start", "The earliest time to leave, like 07:00. Empty is the depot's hours.", 12, _CLOCK),
        _Column("shift_end", "The latest time to be back, like 18:00.", 12, _CLOCK),
        _Column("longest_shift_hours", "The most hours from leaving to being back, like 9.", 21),
        _Column("break_minutes", "The length of the driver's break, like 30.", 16),
        _Column("break_from", "The earliest start of the break, like 11:30.", 13, _CLOCK),
        _Column("break_until", "The latest end of the break, like 14:00.", 13, _CLOCK),
        _Column("fixed_cost", "The cost of using one for the day.", 12),
        _Column("cost_per_km", "The cost of driving one km.", 14),
        _Column("cost_per_hour", "The cost of one working hour.", 15),
        _Column("speed_factor", "0.9 for a vehicle that is a tenth slower than the traffic. Empty is 1.", 14),
        _Column("features", 'What it has, like "tail lift, chilled".', 22, _TEXT),
    ),
    "Traffic": (
        _Column("from", "One row for each slow period, like 07:30. Other hours flow freely.", style=_CLOCK),
        _Column("until", "The end of the period, like 09:30.", style=_CLOCK),
        _Column("speed", "The share of the speed on empty roads, like 60%.", style="0%"),
        _Column("zone", "Empty for all roads, or the name of an area that has its own periods.", 18, _TEXT),
        _Column("outline", "Once for each zone, its corners: 41.15, -8.62; 41.16, -8.60; 41.14, -8.59", 60, _TEXT),
    ),
}
# Most days need none of these, so they stand at the right, in a group that can be folded away.
_FURTHER = {
    "Suppliers": (
        _more("deliver", "The weight to bring from the depot, such as returns or empty crates, in kg."),
        _more("deliver_volume", "The volume to bring from the depot, in m³."),
        _more("pallets", 'How many to collect. See "pallets" in Fleet.'),
        _more("parcels", 'How many to collect. See "parcels" in Fleet.'),
        _more("deliver_pallets", "How many to bring from the depot."),
        _more("deliver_parcels", "How many to bring from the depot."),
        _more("due_at_depot", "The collected goods must reach a depot by then, like 15:00.", _CLOCK),
        _more("ready_at_depot", "The trip that delivers here cannot leave earlier, like 10:00.", _CLOCK),
        _more("setup_minutes", "Parking and reporting in. It is paid once for jobs at one position."),
        _more("grace_minutes", "Loading may start this much after closing, at a price."),
        _more("only_vehicle", "The vehicle or driver that must call. Put commas between several.", _TEXT),
        _more("usual_vehicle", "The vehicle or driver that should call.", _TEXT),
        _more(
            "vehicle",
            'The vehicle that calls today, like "Van 2". With "sequence", it gives the routes to compare with.',
            _TEXT,
        ),
        _more("sequence", "The stop's number on that vehicle's route."),
        _Column("days", "The weekdays on which the row applies, like Mon-Wed, Fri. Empty is all.", 14, _TEXT),
    ),
    "Fleet": (
        _Column("driver", "The driver's name, in a row with a count of 1.", 16, _TEXT),
        _more("trips", 'The most trips in a day, or "any".'),
        _more("unload_minutes", "The time at the depot between two trips. Empty is 20."),
        _Column("start", "The id of a depot or home. Empty is the first depot.", style=_TEXT),
        _Column("end", 'The id of a depot or home, or "last stop". Empty is the first depot.', style=_TEXT),
        _more("unload_at", "The ids of the depots where it may unload, between commas. Empty is any.", _TEXT),
        _more("break_after_hours", "The break falls due after this much work, like 4.5, whatever the clock says."),
        _more("pallets", "How many one can carry. Empty is no limit."),
        _more("parcels", "How many one can carry. Empty is no limit."),
        _more("max_stops", "The most stops in a day. Empty is no limit."),
        _more("max_km", "The most km in a day. Empty is no limit."),
        _more("profile", 'Choose "truck" to keep to roads that allow one. It needs a map.', choices=("van", "truck")),
    ),
}


def write_template(path: str | os.PathLike[str]) -> None:
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        heading = book.add_format({"bold": True, "bg_color": "#DCE6F1", "bottom": 1})
        further_heading = book.add_format({"bold": True, "bg_color": "#EDEDED", "bottom": 1})
        for name, columns in _SHEETS.items():
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(1, 0)
            sheet.set_selection(1, 0, 1, 0)
            for place, column in enumerate((*columns, *_FURTHER.get(name, ()))):
                is_further = place >= len(columns)
                style = book.add_format({"num_format": column.style})
                sheet.set_column(place, place, column.width, style, {"level": int(is_further)})
                sheet.write_string(0, place, column.header, further_heading if is_further else heading)
                rule = {"validate": "list", "source": list(column.choices)} if column.choices else {"validate": "any"}
                hint = {"input_title": column.header, "input_message": column.hint, "show_error": False}
                sheet.data_validation(0, place, MOST_SUPPLIERS + 1, place, rule | hint)
    write_atomically(path, content.getvalue())
