"""What a real day starts with when nobody has said otherwise."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace

from tdvrp.model.basics import Window
from tdvrp.model.fleet import Break, VehicleType
from tdvrp.model.places import Depot, Supplier
from tdvrp.model.problem import Problem

VAN_CAPACITY_KG = 1500.0
DEPOT_HOURS = Window(6 * 60.0, 20 * 60.0)
LONGEST_SHIFT = 10 * 60.0
DRIVER_BREAK = Break(length=30.0, after=6 * 60.0)


def default_van(suppliers: Iterable[Supplier] = ()) -> VehicleType:
    """As many as needed, large enough for the heaviest load. Km and hours both cost: time alone makes detours."""
    heaviest = max((max(supplier.weight, *supplier.deliver[:1], 0) for supplier in suppliers), default=0.0)
    capacity = max(VAN_CAPACITY_KG, math.ceil(heaviest / 500) * 500.0)
    return VehicleType(name="Van", capacity=(capacity,), distance_cost=0.4, hourly_cost=24.0)


def for_a_working_day(vehicle: VehicleType) -> VehicleType:
    """The vehicle as a new day in the window has it: second trips, and a limited shift with a break."""
    return replace(
        vehicle,
        trips=None,
        longest_shift=vehicle.longest_shift or LONGEST_SHIFT,
        driver_break=vehicle.driver_break or DRIVER_BREAK,
    )


def blank_day() -> Problem:
    return Problem(depot=Depot(hours=DEPOT_HOURS), fleet=(default_van(),))
