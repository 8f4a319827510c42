"""Why the day as a whole leaves suppliers out: more work than the fleet can do."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence

from tdvrp.display.message import Message
from tdvrp.display.units import Units
from tdvrp.model import TOLERANCE, Problem, Supplier, VehicleType
from tdvrp.model.loads import no_limit

# With fewer left out, each one's own reason says it better.
_MANY = 3


def shortfall(problem: Problem, servable: Sequence[Supplier], without_room: int) -> Message | str:
    """The cause and its remedy, or nothing. `servable` are the suppliers, served or not, that some plan could serve."""
    if not without_room:
        return ""
    proven: Message | str = "" if problem.under_way else next(_excesses(problem, servable), "")
    if proven or without_room < _MANY:
        return proven
    return Message("shortfall:no_room", count=without_room, remedy=_more_room(problem))


def _excesses(problem: Problem, suppliers: Sequence[Supplier]) -> Iterator[Message]:
    units = Units.of(problem)

    def of_fleet(of_one: Callable[[VehicleType], float]) -> float:
        working = (vehicle for vehicle in problem.fleet if vehicle.count_today != 0 and of_one(vehicle) > 0)
        return sum(no_limit(vehicle.count) * of_one(vehicle) for vehicle in working)

    def carried(unit: int) -> float:
        return of_fleet(lambda vehicle: (most := problem.capacity(vehicle)[unit]) and most * no_limit(vehicle.trips))

    for code, amounts in (("shortfall:collect", problem.collected), ("shortfall:deliver", problem.delivered)):
        for unit, total in enumerate(map(math.fsum, zip(*map(amounts, suppliers), strict=True))):
            if total > carried(unit) + TOLERANCE:
                yield Message(code, units, goods=(unit, total), limit=(unit, carried(unit)), remedy=_more_room(problem))
    if len(suppliers) > (stops := of_fleet(lambda vehicle: no_limit(vehicle.max_stops))):
        yield Message("shortfall:stops", count=len(suppliers), limit=stops)

    def working_time(vehicle: VehicleType) -> float:
        opens, closes = problem.working_hours(vehicle)
        return min(closes - opens, no_limit(vehicle.longest_shift))

    if (loading := sum(supplier.service for supplier in suppliers)) > (time := of_fleet(working_time)):
        yield Message("shortfall:loading", units, loading=loading, limit=time)


def _more_room(problem: Problem) -> Message:
    trips = {vehicle.trips for vehicle in problem.fleet if vehicle.count_today != 0}
    if trips == {None}:
        return Message("remedy:add_vans")
    return Message("remedy:second_trips" if trips == {1} else "remedy:more_trips")
