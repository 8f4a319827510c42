"""The columns that each kind of sheet can have. What people call them is in resources/vocabulary."""

from __future__ import annotations

from typing import Literal, NamedTuple

# A "label" is any text but a clock time, and a "count" is a number in a column that may hold words instead.
Content = Literal[
    "text", "label", "number", "count", "degrees", "position", "time", "hours", "duration", "date", "days", "flag",
    "mass unit",
]  # fmt: skip


class Column(NamedTuple):
    name: str
    title: str
    content: Content


class Columns(NamedTuple):
    """`sheet` names their section in the vocabulary files."""

    sheet: str
    columns: tuple[Column, ...]


_YES_NO_FEATURES = (
    Column("tail_lift", "Tail lift (yes or no)", "flag"),
    Column("chilled", "Chilled (yes or no)", "flag"),
)
_COUNTS = (
    Column("pallets", "Pallets", "count"),
    Column("parcels", "Parcels", "count"),
    Column("items", "Items", "count"),
    Column("loading_metres", "Loading metres", "count"),
)
COUNT_COLUMNS = tuple(column.name for column in _COUNTS)

SUPPLIER_COLUMNS = Columns(
    "suppliers",
    (
        Column("id", "Id", "text"),
        Column("name", "Name", "text"),
        Column("last_name", "Last name", "text"),
        Column("type", "Type (depot, pickup or delivery)", "text"),
        Column("is_depot", "Depot (yes or no)", "flag"),
        Column("is_delivery", "Delivery (yes or no)", "flag"),
        Column("is_pickup", "Pickup (yes or no)", "flag"),
        Column("lat", "Latitude", "degrees"),
        Column("lon", "Longitude", "degrees"),
        Column("x", "x", "number"),
        Column("y", "y", "number"),
        Column("position", "Latitude, longitude", "position"),
        Column("load", "Load", "number"),
        Column("volume", "Volume", "number"),
        *_COUNTS,
        Column("unit_weight", "Weight of one item", "number"),
        Column("load_unit", "Unit of the load", "mass unit"),
        Column("deliver", "Weight to deliver", "count"),
        Column("deliver_volume", "Volume to deliver", "count"),
        Column("deliver_pallets", "Pallets to deliver", "count"),
        Column("deliver_parcels", "Parcels to deliver", "count"),
        Column("deliver_items", "Items to deliver", "count"),
        Column("open", "Opens", "time"),
        Column("close", "Closes", "time"),
        Column("hours", "Opening hours (one cell)", "hours"),
        Column("open2", "Opens (second window)", "time"),
        Column("close2", "Closes (second window)", "time"),
        Column("hours2", "Hours (second window)", "hours"),
        Column("open3", "Opens (third window)", "time"),
        Column("close3", "Closes (third window)", "time"),
        Column("hours3", "Hours (third window)", "hours"),
        Column("break_open", "Closed from (lunch)", "time"),
        Column("break_close", "Closed until (lunch)", "time"),
        Column("break_hours", "Closed (one cell)", "hours"),
        Column("grace", "Grace after closing", "duration"),
        Column("due_at_depot", "Due at the depot", "time"),
        Column("ready_at_depot", "Ready at the depot", "time"),
        Column("service", "Loading time", "duration"),
        Column("setup", "Set-up time", "duration"),
        Column("date", "Date", "date"),
        Column("from_date", "First day", "date"),
        Column("by_date", "Last day", "date"),
        Column("days", "Weekdays", "days"),
        Column("closed_days", "Closed on (weekdays)", "days"),
        Column("day_number", "Day number", "count"),
        Column("needs", "Needs", "text"),
        *_YES_NO_FEATURES,
        Column("priority", "Priority", "text"),
        Column("skip", "Skip (yes or no)", "flag"),
        Column("status", "Status (cancelled is skipped)", "text"),
        Column("active", "Include (yes or no)", "flag"),
        Column("only_vehicle", "Only this van or driver", "text"),
        Column("usual_vehicle", "Usual van or driver", "text"),
        Column("vehicle", "Van today", "label"),
        Column("driver", "Driver today", "label"),
        Column("route", "Route today", "label"),
        Column("sequence", "Stop number today", "count"),
        Column("address", "Address", "text"),
        Column("address2", "Address, second line", "text"),
        Column("street", "Street", "text"),
        Column("house_number", "House number", "text"),
        Column("district", "District", "text"),
        Column("postcode", "Postcode", "text"),
        Column("city", "Town", "text"),
        Column("contact", "Contact", "text"),
        Column("phone", "Phone", "text"),
        Column("notes", "Notes", "text"),
        Column("depot_lat", "Depot latitude", "degrees"),
        Column("depot_lon", "Depot longitude", "degrees"),
        Column("capacity", "Van capacity", "number"),
        Column("vehicle_count", "Number of vans", "number"),
    ),
)

FLEET_COLUMNS = Columns(
    "fleet",
    (
        Column("name", "Vehicle type", "text"),
        Column("count", "How many", "number"),
        Column("driver", "Driver", "text"),
        Column("available", "Available (yes or no)", "flag"),
        Column("days", "Weekdays", "days"),
        Column("capacity", "Capacity", "number"),
        Column("volume", "Volume", "number"),
        *_COUNTS,
        Column("open", "Shift starts", "time"),
        Column("close", "Shift ends", "time"),
        Column("hours", "Shift (one cell)", "hours"),
        Column("longest_shift", "Longest shift", "duration"),
        Column("break", "Break", "duration"),
        Column("break_open", "Break from", "time"),
        Column("break_close", "Break until", "time"),
        Column("break_hours", "Break hours (one cell)", "hours"),
        Column("break_after", "Break after", "duration"),
        Column("trips", "Most trips", "text"),
        Column("unload", "Unloading time", "duration"),
        Column("start", "Starts at", "text"),
        Column("end", "Ends at", "text"),
        Column("unload_at", "Unloads at", "text"),
        Column("max_stops", "Most stops", "number"),
        Column("max_km", "Most km", "number"),
        Column("profile", "Roads (van or truck)", "text"),
        Column("fixed_cost", "Fixed cost", "number"),
        Column("distance_cost", "Cost per km", "number"),
        Column("hourly_cost", "Cost per hour", "number"),
        Column("speed_factor", "Speed factor", "number"),
        Column("features", "Features", "text"),
        *_YES_NO_FEATURES,
    ),
)

TRAFFIC_COLUMNS = Columns(
    "traffic",
    (
        Column("open", "From", "time"),
        Column("close", "Until", "time"),
        Column("hours", "Period (one cell)", "hours"),
        Column("speed", "Speed", "number"),
        Column("zone", "Zone", "text"),
        Column("outline", "Outline", "text"),
    ),
)

DRIVER_COLUMNS = Columns(
    "drivers",
    (
        *(Column(name, name.capitalize(), "text") for name in ("name", "phone", "email", "language", "away", "areas")),
        Column("days", "Weekdays", "days"),
        Column("open", "Shift starts", "time"),
        Column("close", "Shift ends", "time"),
        Column("week_hours", "Hours a week", "duration"),
        Column("vehicle", "Usual van", "text"),
    ),
)

HOLIDAY_COLUMNS = Columns("holidays", (Column("date", "Date", "text"), Column("name", "Name", "text")))

ACTUAL_COLUMNS = Columns(
    "actuals",
    (
        *(Column(name, name.capitalize(), "text") for name in ("id", "status", "reason")),
        Column("load", "Load", "number"),
        *_COUNTS[:3],
        Column("arrive", "Arrived", "time"),
        Column("leave", "Left", "time"),
    ),
)
