"""Suppliers' ties to vans and drivers: names in a day, and ids in the register."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace

from tdvrp.model import Supplier
from tdvrp.register.crew import number_of, row_of, van_id
from tdvrp.register.register import Register

# Marks a name that means nobody in the register, so that it is kept as it was typed.
_UNKNOWN = "?"


def van_label(register: Register, van: str) -> str:
    """What people call a van; empty if the fleet no longer has it."""
    vehicle = register.vehicle_of(van)
    return (
        "" if vehicle is None else vehicle.type.label(number_of(van)) if vehicle.type.count != 1 else vehicle.type.name
    )


def van_called(register: Register, name: str) -> str:
    """The id of the van, or of the row of like vans, that a typed name means; empty if none."""
    name = " ".join(name.split()).casefold()
    rows = {vehicle.type.name.casefold(): vehicle for vehicle in register.vehicles}
    if name in rows:
        return rows[name].id
    stem, _, number = name.rpartition(" ")
    if stem in rows and number.isdecimal() and len(number) < 7:
        return van_id(rows[stem].id, int(number))
    listed = (vehicle for row, vehicle in rows.items() if row.rpartition(" ")[0] == name)
    return next((row_of(vehicle.id) for vehicle in listed if vehicle.id != row_of(vehicle.id)), "")


def with_ids(register: Register, supplier: Supplier) -> Supplier:
    def id_of(name: str) -> list[str]:
        driver = register.driver_called(name)
        return [van_called(register, name) or (driver.id if driver else _UNKNOWN + name)]

    return _translated(supplier, id_of)


def with_names(register: Register, supplier: Supplier) -> Supplier:
    """A tie to a van or driver who has gone from the register ends with them."""

    def names_of(tie: str) -> list[str]:
        if tie.startswith(_UNKNOWN):
            return [tie.removeprefix(_UNKNOWN)]
        if driver := register.driver(tie):
            return [driver.name]
        if tie == row_of(tie):
            return [vehicle.type.name for vehicle in register.vehicles if row_of(vehicle.id) == tie]
        return [label] if (label := van_label(register, tie)) else []

    return _translated(supplier, names_of)


def _translated(supplier: Supplier, translate: Callable[[str], Iterable[str]]) -> Supplier:
    if not (supplier.only_vehicles or supplier.usual_vehicle):
        return supplier
    only = frozenset(new for tie in supplier.only_vehicles for new in translate(tie))
    usual = next(iter(translate(supplier.usual_vehicle)), "") if supplier.usual_vehicle else ""
    return replace(supplier, only_vehicles=only, usual_vehicle=usual)
