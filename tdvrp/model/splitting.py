"""Loads that are too large for any vehicle, and their parts."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from dataclasses import replace

from tdvrp.model.fleet import VehicleType
from tdvrp.model.places import Supplier
from tdvrp.model.problem import Problem

# More parts than this mean a wrong unit, which splitting would hide.
_MOST_PARTS = 50


def loads_needed(supplier: Supplier, vehicle: VehicleType) -> float:
    """How many times the goods would fill the vehicle, in the unit that fills it first."""
    pairs = [pair for load in (supplier.load, supplier.deliver) for pair in zip(load, vehicle.capacity, strict=False)]
    for counts in (supplier.counts, supplier.deliver_counts):
        pairs += [(amount, vehicle.max_counts.get(unit, math.inf)) for unit, amount in counts.items()]
    return max((amount / limit if limit else math.inf for amount, limit in pairs if amount), default=0.0)


def fewest_loads(problem: Problem, supplier: Supplier) -> float:
    """How many times the goods would fill the largest vehicle that may call."""
    vehicles = [one for one in problem.fleet if one.count_today != 0 and supplier.needs <= one.features]
    named = [
        one
        for one in vehicles
        for name in supplier.only_vehicles
        if one.answers_to(name, int(last) if (last := name.split()[-1]).isdecimal() and len(last) < 9 else 1)
    ]
    return min((loads_needed(supplier, vehicle) for vehicle in named or vehicles), default=0.0)


def oversized(problem: Problem) -> tuple[Supplier, ...]:
    """The jobs of the day that no vehicle could carry whole, but that one could carry in parts."""
    active = filter(problem.is_active, problem.suppliers)
    return tuple(supplier for supplier in active if 1 + 1e-9 < fewest_loads(problem, supplier) <= _MOST_PARTS)


def split_loads(problem: Problem, ids: Collection[str]) -> Problem:
    """The day with each of these jobs replaced by full loads and a remainder. The first part keeps the id."""
    used, suppliers = {place.id for place in problem.places}, list[Supplier]()
    wanted = {supplier.id for supplier in oversized(problem)}.intersection(ids)
    for supplier in problem.suppliers:
        if supplier.id not in wanted:
            suppliers.append(supplier)
            continue
        shares = _shares(supplier, fewest_loads(problem, supplier))
        for number, share in enumerate(shares, 1):
            part_id = supplier.id if number == 1 else f"{supplier.id}/{number}"
            while number > 1 and part_id in used:
                part_id += "'"
            used.add(part_id)
            suppliers.append(_part(supplier, share, part_id, f"{supplier.label} ({number} of {len(shares)})"))
    return replace(problem, suppliers=tuple(suppliers))


def _shares(supplier: Supplier, loads: float) -> list[float]:
    full = 1 / loads
    counts = (*supplier.counts.values(), *supplier.deliver_counts.values())
    pieces = min((count for count in counts if count % 1 == 0 and count * full >= 1), default=0)
    if pieces:
        full = math.floor(pieces * full + 1e-9) / pieces  # a pallet stays whole
    whole = math.ceil(1 / full - 1e-9) - 1
    return [full] * whole + [1 - whole * full]


def _part(supplier: Supplier, share: float, part_id: str, name: str) -> Supplier:
    def counted(counts: Mapping[str, float]) -> dict[str, float]:
        return {unit: round(amount * share, 9) for unit, amount in counts.items()}

    return replace(
        supplier,
        id=part_id,
        name=name,
        load=tuple(round(amount * share, 9) for amount in supplier.load),
        deliver=tuple(round(amount * share, 9) for amount in supplier.deliver),
        counts=counted(supplier.counts),
        deliver_counts=counted(supplier.deliver_counts),
    )
