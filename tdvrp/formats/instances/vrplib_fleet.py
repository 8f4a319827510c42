"""The fleet rules of PyVRP's VRPLIB dialect: depots, reloads, costs and allowed stops, vehicle by vehicle."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import replace
from itertools import groupby

from tdvrp.errors import Fault, InputError
from tdvrp.formats.instances.benchmark import FETCH_AGAIN, Instance, VehicleGroup, depot_id, numbers_in, whole
from tdvrp.formats.instances.vrplib_file import VEHICLE_SECTIONS, VrplibFile
from tdvrp.model import VehicleType
from tdvrp.model.basics import require

_MOST_VEHICLES = 100_000
_PLAIN_SETTINGS = {"CAPACITY", "VEHICLES_MAX_DURATION"}


def has_fleet_rules(file: VrplibFile) -> bool:
    given = {*file.sections, *(set(file.settings) - _PLAIN_SETTINGS)}
    return not given.isdisjoint({*VEHICLE_SECTIONS, "RELEASE_TIME"})


def read_fleet(file: VrplibFile, instance: Instance) -> tuple[VehicleGroup, ...]:
    """Like vehicles that follow one another become one type, so that "Route #k" still means the file's vehicle k."""
    if VEHICLE_SECTIONS.isdisjoint(file.sections):
        [group] = _vehicles(file, instance, 1)
        return (group._replace(vehicle=replace(group.vehicle, count=instance.vehicles)),)
    count = instance.vehicles or 0
    require(count > 0, "VEHICLES is missing, though the file lists vehicles.", "Add it, with their number.")
    require(count <= _MOST_VEHICLES, f"VEHICLES is {count:,}; the limit is {_MOST_VEHICLES:,}.", "Give fewer.")
    runs = [(group, len(list(like))) for group, like in groupby(_vehicles(file, instance, count))]
    names = [f"Van {_letters(index)}" for index in range(len(runs))] if len(runs) > 1 else ["Van"]
    return tuple(
        group._replace(vehicle=replace(group.vehicle, name=name, count=like))
        for (group, like), name in zip(runs, names, strict=True)
    )


def _vehicles(file: VrplibFile, instance: Instance, count: int) -> list[VehicleGroup]:
    ids = {node: depot_id(index) for index, node in enumerate((instance.depot, *instance.other_depots))}
    homes = _nodes(file, "VEHICLES_DEPOT", count, ids, "depot")
    reloads = _nodes(file, "VEHICLES_RELOAD_DEPOT", count, ids, "depot")
    allowed = _nodes(file, "VEHICLES_ALLOWED_CLIENTS", count, range(len(file.nodes)), "node")
    names = "MAX_DURATION", "MAX_DISTANCE", "MAX_RELOADS", "FIXED_COST", "UNIT_DISTANCE_COST"
    figures = [_figures(file, name, count) for name in ("CAPACITY", *(f"VEHICLES_{name}" for name in names))]
    vehicles = []
    for index, (capacity, duration, distance, most_reloads, fixed, rate) in enumerate(zip(*figures, strict=True)):
        home = homes.get(index, frozenset() if homes else frozenset({instance.depot}))
        require(len(home) == 1, f"VEHICLES_DEPOT_SECTION needs one depot for vehicle {index + 1}.", FETCH_AGAIN)
        start = ids[min(home)] if instance.other_depots else ""
        trips = None if most_reloads is None else whole(most_reloads, "VEHICLES_MAX_RELOADS") + 1
        vehicle = VehicleType(
            capacity=() if capacity is None else (capacity,),
            longest_shift=min(filter(None, (duration, instance.longest_route)), default=None),
            max_distance=distance,
            fixed_cost=fixed or 0.0,
            distance_cost=1.0 if rate is None else rate,
            trips=trips if reloads.get(index) else 1,
            unload_time=0.0,
            start=start,
            end=start,
            unload_at=frozenset(ids[node] for node in reloads.get(index) or home if instance.other_depots),
        )
        vehicles.append(VehicleGroup(vehicle, allowed.get(index)))
    return vehicles


def _rows(file: VrplibFile, name: str, count: int) -> dict[int, tuple[int, list[float]]]:
    """By vehicle, from 0: the row in the file, and its numbers."""
    rows: dict[int, tuple[int, list[float]]] = {}
    for row, text in file.sections.get(name, ()):
        number, *values = numbers_in(text.split(), row)
        if not number.is_integer() or not 1 <= number <= count:
            raise _fault(row, f"There is no vehicle {number:g}.")
        if int(number) - 1 in rows:
            raise _fault(row, f"Vehicle {number:g} is in {name}_SECTION twice.")
        rows[int(number) - 1] = row, values
    return rows


def _figures(file: VrplibFile, name: str, count: int) -> list[float | None]:
    if name not in file.sections:
        return [file.number(name)] * count
    require(name not in file.settings, f"The file has both {name} and {name}_SECTION.", "Remove one.")
    rows = _rows(file, name, count)
    for vehicle in range(count):
        require(vehicle in rows, f"{name}_SECTION has no row for vehicle {vehicle + 1}.", FETCH_AGAIN)
        row, values = rows[vehicle]
        if len(values) != 1:
            raise _fault(row, f"{name}_SECTION takes 2 numbers a row, but this has {len(values) + 1}.")
    return [rows[vehicle][1][0] for vehicle in range(count)]


def _nodes(file: VrplibFile, name: str, count: int, known: Container[int], what: str) -> dict[int, frozenset[int]]:
    lists = {}
    for vehicle, (row, numbers) in _rows(file, name, count).items():
        for number in numbers:
            if file.nodes.get(number, -1) not in known:
                raise _fault(row, f"There is no {what} {number:g}.")
        lists[vehicle] = frozenset(file.nodes[number] for number in numbers)
    return lists


def _fault(row: int, cause: str) -> InputError:
    return InputError([Fault(row=row, cause=cause, remedy=FETCH_AGAIN)])


def _letters(index: int) -> str:
    """A to Z, then AA. A digit would run into the vehicle's number."""
    return (_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
