"""What a file comes to, in totals that a dispatcher can check against it."""

from __future__ import annotations

import datetime
from collections import Counter
from dataclasses import dataclass, field

from tdvrp.display.region import region
from tdvrp.display.units import format_number, plural
from tdvrp.formats.weekdays import WEEKDAYS
from tdvrp.importing.applying.fleet import vehicle_counts
from tdvrp.importing.applying.stops import Stops
from tdvrp.importing.applying.table import Table
from tdvrp.importing.columns import ADDRESS_COLUMNS
from tdvrp.model import Point


@dataclass(frozen=True)
class Account:
    """Of the chosen day, or of all rows while none is chosen. `points` and `depots` are for a map."""

    totals: tuple[str, ...] = ()
    points: list[Point] = field(default_factory=list)
    depots: list[Point] = field(default_factory=list)
    geographic: bool = True

    def __str__(self) -> str:
        return ", ".join(self.totals)


def account_of(tables: dict[str, Table], stops: Stops) -> Account:
    table, points = tables["sites"], stops.positions.points
    rows = [row for row in table.rows if row not in table.bare]
    if not stops.ids:
        return Account((plural(len(rows), "row"), *_when(table, stops)))
    names, addresses = table.texts("name"), next(filter(None, map(table.texts, ADDRESS_COLUMNS)), {})
    places = {row: points.get(row) or addresses.get(row) for row in rows}
    sites = {(names.get(row), place) for row, place in places.items() if place} or {
        (stops.ids[row], "") for row in rows
    }
    # An export may give the place in an order's first line only.
    firsts: dict[object, int] = {}
    for row in (row for row in rows if row not in stops.idle):
        if places[row] or not firsts or "id" not in table:
            firsts.setdefault((stops.ids[row], places[row], table.spans.get(row), stops.days.weekdays.get(row)), row)
    weighed = set(firsts.values() if table.choices.get("repeated_loads") == "once" else rows)
    totals = [plural(len(sites), "site"), plural(len(firsts) if any(places.values()) else len(sites), "order")]
    for loads, counts, way in (("load", "counts", ""), ("deliver", "deliver_counts", " to deliver")):
        amounts = Counter[str]()
        for place, unit in enumerate(("kg", "m³")):
            amounts[unit] = sum(
                own[place] for row, own in stops.goods[loads].items() if len(own) > place and row in weighed
            )
        for own in stops.goods[counts].values():
            amounts.update(own)
        totals += [f"{format_number(round(amount, 3))} {unit}{way}" for unit, amount in amounts.items() if amount]
    totals += ["no loads"] * (len(totals) == 2)
    depots = sum(stops.types[row] == "depot" for row in table.bare)
    totals += (
        [plural(len(tables["depots"].rows), "depot")]
        if "depots" in tables
        else [plural(depots, "depot")] * (depots > 1)
    )
    if "fleet" in tables:
        vans = list(vehicle_counts(tables["fleet"]).values())
        totals.append(plural(len(vans), "kind") + " of van" if None in vans else plural(sum(filter(None, vans)), "van"))
    totals += [plural(len(tables[role].rows), role[:-1]) for role in ("drivers", "holidays") if role in tables]
    shown = [points[row] for row in rows if row in points], [points[row] for row in table.bare if row in points]
    return Account((*totals, *_when(table, stops)), *shown, stops.positions.geographic)


def _when(table: Table, stops: Stops) -> list[str]:
    date, choices = stops.days.date, stops.days.choices
    if date and not table.options.whole_week:
        return [f"{WEEKDAYS[date.weekday()]} {region().date(date)}"]
    if table.spans:
        ends = dict.fromkeys(datetime.date.fromisoformat(day) for day in (choices[0], choices[-1]))
        return [" to ".join(map(region().date, ends))]
    if len(choices) == len(WEEKDAYS) and choices[0] in WEEKDAYS:
        return ["by weekday"]
    if len(choices) > 2 and " ".join(choices) in " ".join(WEEKDAYS):
        return [f"{choices[0]} to {choices[-1]}"]
    return [day if day in WEEKDAYS else f"day {day}" for day in choices[:7] if table.options.date in (None, "all", day)]
