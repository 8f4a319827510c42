"""The Fleet sheet."""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import replace
from typing import Any

from tdvrp.display.region import KM_IN_MILE
from tdvrp.display.units import format_distance_cost
from tdvrp.errors import InputError, bad_input
from tdvrp.formats.cells import number_readings, quoted
from tdvrp.formats.lexicon import is_one_of, key_of, mentions
from tdvrp.formats.rows.loads import count_columns
from tdvrp.formats.rows.suppliers import read_features
from tdvrp.formats.sheet.depots import Depots
from tdvrp.formats.table.amounts import CUBIC_METRES, KILOGRAMS, KILOMETRES, SHARES, read_amounts, read_durations
from tdvrp.formats.table.findings import listing, rows_named
from tdvrp.formats.table.hours import Hours
from tdvrp.formats.table.table import Table
from tdvrp.formats.table.values import looks_like, parse_flag, parse_names
from tdvrp.formats.weekdays import parse_days
from tdvrp.model import DAY, LAST_STOP, Break, VehicleType, Window
from tdvrp.model.defaults import DRIVER_BREAK, default_van, for_a_working_day

_PROFILES = {"van": "van", "car": "van", "truck": "truck", "lorry": "truck", "hgv": "truck", "lkw": "truck"}


def settle_ends(table: Table, depot_ids: Collection[str]) -> None:
    """ "Start" and "End" head places in some sheets and clock times in others."""
    for name, clock, words in (("start", "open", "starts"), ("end", "close", "ends")):
        for place, title in enumerate(table.titles):
            sample = table.sample(place)
            are_places = any(not looks_like("time", text) for text in sample) and not table.holds(place, "time")
            are_places = are_places or all(text in depot_ids or not looks_like("time", text) for text in sample)
            is_free = place not in table.places.values() or table.places.get(clock) == place
            if name not in table and is_one_of(title, words) and is_free and are_places:
                table.take(name, place)


def read_fleet(
    table: Table, depots: Depots, is_working_day: bool
) -> tuple[tuple[VehicleType, ...], dict[str, frozenset[int]]]:
    """The vehicles, and the weekdays of those that name any."""
    table.tidy("open", "hours")
    usual = default_van()
    shifts, break_hours = Hours(table).windows(), Hours(table, "break_").windows()
    weights = read_amounts(table, "capacity", KILOGRAMS, table.options.weight_unit)
    volumes = read_amounts(table, "volume", CUBIC_METRES)
    counts, fixed, by_distance, hourly = (
        read_amounts(table, name, {}) for name in ("count", "fixed_cost", "distance_cost", "hourly_cost")
    )
    if "distance_cost" in table and "mile" in table.title("distance_cost").lower():
        by_distance = {row: cost / KM_IN_MILE for row, cost in by_distance.items()}
        table.note("The cost per mile was converted to a cost per km.")
    paces = read_amounts(table, "speed_factor", SHARES)
    longest = read_durations(table, "longest_shift", usual=_shift_unit(table, "longest_shift"))
    after = read_durations(table, "break_after", usual=_shift_unit(table, "break_after"))
    rules = _read_rules(table, depots)
    breaks, features = read_durations(table, "break", usual="minutes"), read_features(table, "features")
    fleet: dict[str, VehicleType] = {}
    days, days_by_name = table.read("days", parse_days), dict[str, frozenset[int]]()
    for row in table.rows:
        name = " ".join(table.text(row, "name").split()) or f"Vehicle {len(fleet) + 1}"
        driver = " ".join(table.text(row, "driver").split())
        if driver and counts.get(row, 1) > 1:
            cause = f"One driver is named for {counts.pop(row):g} vehicles."
            table.fault(row, "driver", cause, "Give each named driver a row with a count of 1.")
        if driver and list(table.texts("name").values()).count(table.text(row, "name")) > 1:
            name = f"{name} ({driver})"
        counts |= {row: 1} if driver and row not in counts else {}
        if name in fleet:
            table.fault(row, "name", f"The name {quoted(name)} is used twice.", "Give each row its own, or a count.")
        if paces.get(row, 1) > 5 or paces.get(row) == 0:
            cause = f"A speed factor of {paces.pop(row):g} is not believable."
            table.fault(row, "speed_factor", cause, "Write 0.9 or 90% for a vehicle that is a tenth slower.")
        if counts.get(row, 0) % 1:
            table.fault(row, "count", f"{counts.pop(row):g} is not a whole number.", "Give the number of vehicles.")
        for column, windows in (("hours", shifts), ("break_hours", break_hours)):
            if len(windows.get(row, ())) > 1:
                table.fault(row, column, "There is more than one span of hours.", "Give one, like 08:00-16:00.")
        days_by_name |= {name: days[row]} if row in days else {}
        weight = weights.get(row, math.inf)
        fleet[name] = VehicleType(
            name=name,
            count=int(counts[row]) if row in counts else 1 if _lists_single_vehicles(table) else None,
            capacity=(weight, volumes[row]) if row in volumes else (weight,) * (row in weights),
            shift=shifts[row][0] if row in shifts else None,
            longest_shift=longest.get(row) or None,
            driver_break=_break(table, row, breaks.get(row), break_hours.get(row, ()), after.get(row)),
            fixed_cost=fixed.get(row, usual.fixed_cost),
            distance_cost=by_distance.get(row, usual.distance_cost),
            hourly_cost=hourly.get(row, usual.hourly_cost),
            speed_factor=paces.get(row, 1.0),
            features=features.get(row, frozenset()),
            driver=driver,
            **{field: values[row] for field, values in rules.items() if row in values},
        )
        if is_working_day:
            fleet[name] = _for_a_working_day(fleet[name], has_trips=row in rules["trips"], has_break=row in breaks)
    for values, assumed in (
        (counts, "one vehicle" if _lists_single_vehicles(table) else "as many vehicles as needed"),
        (weights, "no weight limit"),
        (by_distance, f"a cost of {format_distance_cost(usual.distance_cost)}"),
        (hourly, f"a cost of {usual.hourly_cost:g} an hour"),
    ):
        if empty := [row for row in table.rows if row not in values]:
            table.note(f"Assumed for {table.within}{rows_named(empty)}: {assumed}.")
    table.finish()
    return tuple(fleet.values()), days_by_name


def _for_a_working_day(vehicle: VehicleType, *, has_trips: bool, has_break: bool) -> VehicleType:
    """One trip, or a break of 0 minutes, is the sheet's own word and stays."""
    usual = for_a_working_day(vehicle)
    return replace(
        usual,
        trips=vehicle.trips if has_trips else usual.trips,
        driver_break=vehicle.driver_break if has_break else usual.driver_break,
    )


def _read_rules(table: Table, depots: Depots) -> dict[str, dict[int, Any]]:
    """Fields of `VehicleType`, each with its value in the rows that give one."""

    def place(text: str, *, unloads: bool = False) -> str:
        depot = depots.named(text)
        if depot is None or (unloads and depot.is_home):
            known = listing([quoted(one.id) for one in depots.places if not (unloads and one.is_home)])
            raise bad_input(
                f"{quoted(text)} is no depot{'' if unloads else ' or home'} of the day.",
                f"Use {known}.".replace(" and ", " or "),
            )
        return depot.id

    def unloading_depots(text: str) -> frozenset[str]:
        names = parse_names(text) if depots.named(text) or not all(map(depots.named, text.split())) else text.split()
        return frozenset(
            place(name, unloads=True) for name in names if depots.named(name) or not is_one_of(name, "no_limit")
        )

    # A column "Depot" says where a van is based, which a day with one depot has no need to know.
    is_base = "start" in table and not mentions(table.title("start"), "starts")
    if is_base and len(depots.places) == 1:
        table.forget("start")
    starts = table.read("start", place)
    ends = table.read(
        "end", lambda text: LAST_STOP if is_one_of(text, "last_stop") and not depots.named(text) else place(text)
    )
    counted = {unit: read_amounts(table, name, {}) for name, unit, _ in count_columns(table)}
    return {
        "available": table.read("available", parse_flag),
        "max_counts": {row: {unit: own[row] for unit, own in counted.items() if row in own} for row in table.rows},
        "trips": table.read("trips", _parse_limit),
        "max_stops": table.read("max_stops", _parse_limit),
        "max_distance": {row: km or None for row, km in read_amounts(table, "max_km", KILOMETRES).items()},
        "unload_time": read_durations(table, "unload", usual="minutes"),
        "start": starts,
        "end": starts | ends if is_base else ends,
        "unload_at": table.read("unload_at", unloading_depots),
        "profile": table.read("profile", _parse_profile),
    }


def _parse_limit(text: str) -> int | None:
    number = min(number_readings(text).values(), default=0)
    if number < 1 or number % 1:
        if is_one_of(text, "no_limit"):
            return None
        raise bad_input(f"{quoted(text)} is not a whole number from 1 up.", 'Write one, or "any".')
    return int(number)


def _parse_profile(text: str) -> str:
    if key_of(text) not in _PROFILES:
        raise bad_input(f"{quoted(text)} is no kind of vehicle that roads are known for.", 'Write "van" or "truck".')
    return _PROFILES[key_of(text)]


def _lists_single_vehicles(table: Table) -> bool:
    return "count" not in table and len(table.rows) > 1


def _shift_unit(table: Table, name: str) -> str:
    """No shift lasts over 24 hours, or under 24 minutes."""
    numbers = [number for text in table.texts(name).values() for number in number_readings(text).values()]
    longest = max(numbers, default=0)
    return "days" if longest < 1 else "hours" if longest <= 24 else "minutes" if longest <= DAY else "seconds"


def _break(
    table: Table, row: int, length: float | None, windows: tuple[Window, ...], after: float | None
) -> Break | None:
    if after and length != 0:
        if length is None:
            table.note(f"A break with no length is taken as {DRIVER_BREAK.length:g} minutes.")
        if windows:
            table.note("A break that falls due after hours of work has no clock times, so those were ignored.")
        return Break(length=length or DRIVER_BREAK.length, after=after)
    if length and windows:
        try:
            return Break(length=length, window=windows[0])
        except InputError as error:
            table.refuse(row, "break", error)
    elif length and not any(table.text(row, name) for name in ("break_open", "break_close", "break_hours")):
        table.fault(
            row, "break", "The break has no hours.", 'Fill in "break_after_hours", or "break_from" and "break_until".'
        )
    elif windows and not table.text(row, "break"):
        name = "break" if "break" in table else "break_open" if "break_open" in table else "break_hours"
        table.fault(row, name, "The break has hours but no length.", 'Fill in "break_minutes".')
    return None
