"""What a column of each kind of sheet can be: the model's declared fields, and what only sheets have."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cache

from tdvrp.display.region import KM_IN_MILE
from tdvrp.model import DAY, Depot, Supplier, VehicleType
from tdvrp.model.fields import Field, column, columns_of
from tdvrp.register.crew import Driver

ROLES = {
    "sites": "Suppliers",
    "orders": "Orders or details",
    "depots": "Depots",
    "fleet": "Fleet",
    "drivers": "Drivers",
    "holidays": "Holidays",
    "traffic": "Traffic",
    "legs": "Distances or times",
    "nothing": "Left out",
}
POSITIONS = (("lon", "lat"), ("position",), ("x", "y"))  # each way to give one, east first
POSITION_COLUMNS = ("lat", "lon", "x", "y", "position")
ADDRESS_COLUMNS = ("address", "street", "postcode", "city")
PLACE_COLUMNS = (*POSITION_COLUMNS, *ADDRESS_COLUMNS)
ROUTE_COLUMNS = ("vehicle", "driver", "route")
COUNT_COLUMNS = ("pallets", "parcels", "items", "loading_metres")
MEASURES = ("load", "volume", "deliver", "deliver_volume")
# Each window's start and end, and the column that has both in one cell.
HOURS = tuple((f"open{number}", f"close{number}", f"hours{number}") for number in ("", "2", "3"))
OWN_UNIT, DELIVER = "unit:", "deliver_"

# Each unit's worth in the model's own, and its name.
Units = Mapping[str, tuple[float, str]]
WEIGHTS: Units = {
    "kg": (1.0, "kg"), "t": (1000.0, "tonnes"), "lb": (0.45359237, "pounds"), "g": (0.001, "grams"),
    "oz": (0.028349523125, "ounces"), "q": (100.0, "quintals"),
}  # fmt: skip
VOLUMES: Units = {
    "m3": (1.0, "m³"), "l": (0.001, "litres"), "ft3": (0.028316846592, "cubic feet"), "cm3": (1e-6, "cm³"),
    "gal": (0.003785411784, "US gallons"),
}  # fmt: skip
SHARES: Units = {"share": (1.0, "shares (0.6)"), "percent": (0.01, "per cent (60)")}
SPEEDS: Units = {"kmh": (1.0, "km/h"), "mph": (KM_IN_MILE, "mph")}
DURATIONS: Units = {
    "minutes": (1.0, "minutes"), "seconds": (1 / 60, "seconds"), "hours": (60.0, "hours"),
    "days": (DAY, "Excel day fractions"), "stopwatch": (1.0, "minutes:seconds"),
}  # fmt: skip
TIMES: Units = {
    "minutes": (1.0, "minutes after midnight"), "seconds": (1 / 60, "seconds after midnight"),
    "hours": (60.0, "hours of the day"), "clock": (1.0, "hours and minutes"), "days": (DAY, "Excel day fractions"),
}  # fmt: skip
_UNITS: dict[str, Units] = {
    "kg": WEIGHTS,
    "m³": VOLUMES,
    "km": {"km": (1.0, "km"), "miles": (KM_IN_MILE, "miles"), "metres": (0.001, "metres")},
    "cost_per_km": {"km": (1.0, "cost a km"), "miles": (1 / KM_IN_MILE, "cost a mile")},
    "speed": {**SHARES, **SPEEDS},
    "share": SHARES,
    "duration": DURATIONS,
    "time": TIMES,
    "windows": TIMES,
}

_GOODS = (
    *(column(name, "number", name.replace("_", " ").capitalize()) for name in COUNT_COLUMNS),
    column("tail_lift", "flag", "Tail lift (yes or no)"),
    column("chilled", "flag", "Chilled (yes or no)"),
)
_OF_PLACES = (
    column("type", "text", "Type of row"),
    column("position", "position", "Latitude and longitude"),
    column("x", "number", "x"),
    column("y", "number", "y"),
    column("hours", "windows", "Opening hours"),
    column("address2", "text", "Address, second line"),
    column("street", "text", "Street"),
    column("house_number", "text", "House number"),
    column("district", "text", "District"),
    column("postcode", "text", "Postcode"),
    column("city", "text", "Town"),
)
_OF_STOPS = (
    *_OF_PLACES,
    *_GOODS,
    column("last_name", "text", "Last name"),
    column("is_depot", "flag", "Depot (yes or no)"),
    column("is_delivery", "flag", "Delivery (yes or no)"),
    column("is_pickup", "flag", "Pickup (yes or no)"),
    column("unit_weight", "number", "Weight of one item", unit="kg"),
    column("load_unit", "text", "Unit of the load"),
    column("deliver_items", "number", "Deliver items"),
    column("hours2", "windows", "Second hours"),
    column("open3", "time", "Opens a third time"),
    column("close3", "time", "Closes a third time"),
    column("hours3", "windows", "Third hours"),
    column("break_open", "time", "Closed from"),
    column("break_close", "time", "Closed until"),
    column("break_hours", "windows", "Closed hours"),
    column("date", "date", "Date"),
    column("from_date", "date", "First day"),
    column("by_date", "date", "Last day"),
    column("closed_days", "weekdays", "Closed on"),
    column("day_number", "whole", "Day number"),
    column("status", "text", "Status"),
    column("active", "flag", "Include (yes or no)"),
    column("vehicle", "van", "Van today"),
    column("driver", "van", "Driver today"),
    column("route", "van", "Route today"),
    column("sequence", "whole", "Stop number today"),
    column("depot_lat", "degrees", "Depot latitude"),
    column("depot_lon", "degrees", "Depot longitude"),
    column("capacity", "number", "Van capacity", unit="kg"),
    column("vehicle_count", "number", "Number of vans"),
)
_OF_VEHICLES = (
    *_GOODS,
    column("available", "flag", "Available (yes or no)"),
    column("days", "weekdays", "Weekdays"),
    column("shift", "windows", "Shift"),
    column("break_hours", "windows", "Break hours"),
)
_OF_TRAFFIC = (
    column("from", "time", "From"),
    column("until", "time", "Until"),
    column("period", "windows", "Period"),
    column("speed", "share", "Speed"),
    column("zone", "text", "Zone"),
    column("outline", "text", "Outline"),
)
_OF_ACTUALS = (
    *(column(name, "text", name.capitalize()) for name in ("id", "status", "reason")),
    column("load", "number", "Load", unit="kg"),
    *_GOODS[:3],
    column("arrive", "time", "Arrived"),
    column("leave", "time", "Left"),
)


@cache
def columns_for(role: str) -> dict[str, Field]:
    """By our own header."""
    stops = (*columns_of(Supplier), *_OF_STOPS, *columns_of(Depot))
    columns = {
        "sites": stops,
        "orders": (column("site", "text", "Supplier's id or name"), *stops),
        "depots": (*columns_of(Depot), *_OF_PLACES),
        "fleet": (*columns_of(VehicleType), *_OF_VEHICLES),
        "drivers": (*columns_of(Driver), column("shift", "windows", "Shift")),
        "holidays": (column("date", "dates", "Date"), column("name", "text", "Name")),
        "traffic": _OF_TRAFFIC,
        "actuals": _OF_ACTUALS,
    }.get(role, ())
    first = {one.header: one for one in reversed(columns)}
    return {one.header: first[one.header] for one in columns}


def field_of(role: str, name: str) -> Field | None:
    """Also for a count in a unit of the user's own, as in "unit:crates" or "deliver_unit:crates"."""
    if role in ("sites", "orders", "fleet") and name.removeprefix(DELIVER).startswith(OWN_UNIT):
        unit, is_delivered = count_unit(name) or ("", False)
        return column(name, "number", f"Deliver {unit}" if is_delivered else unit.capitalize()) if unit else None
    return columns_for(role).get(name)


def count_unit(name: str) -> tuple[str, bool] | None:
    """For a column of counts, its unit and whether it is delivered."""
    unit = name.removeprefix(DELIVER)
    is_count = unit in COUNT_COLUMNS or unit.startswith(OWN_UNIT)
    return (unit.removeprefix(OWN_UNIT).replace("_", " ").strip(), unit != name) if is_count else None


def is_amount(name: str) -> bool:
    return name in MEASURES or count_unit(name) is not None


def adds_up(field: Field) -> bool:
    """Whether several columns can give it together: amounts are added, and remarks joined."""
    return is_amount(field.header) or field.header in ("name", "notes", "contact", "phone", "address2")


def units_of(field: Field) -> Units:
    """Those that its bare numbers can be in."""
    return _UNITS.get(field.header) or _UNITS.get(field.kind) or _UNITS.get(field.unit, {})


def label_of(field: Field) -> str:
    return "Deliver volume" if field.header == "deliver_volume" else field.label


def has_places(names: Iterable[str]) -> bool:
    """Whether these columns say where a row is."""
    names = set(names)
    is_whole = any(names.issuperset(way) for way in POSITIONS)
    return is_whole or (not names.isdisjoint(ADDRESS_COLUMNS) and names.isdisjoint(("lat", "lon")))
