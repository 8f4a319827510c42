"""The vehicles that a search may use, in classes whose members are alike in all that the search knows."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from tdvrp.model import Problem, Route, VehicleType
from tdvrp.schedule import Evaluator
from tdvrp.schedule.start import StartState

# Stands for any vehicle of a type that nothing singles out.
_ANY_NUMBER = 0


@dataclass(frozen=True, kw_only=True)
class VehicleClass:
    """Interchangeable vehicles, of which `example` is one.

    `known` holds the routes so far of those that have a number, and `spare` how many more each type has.
    """

    vehicle: VehicleType
    example: Route
    state: StartState
    known: list[Route] = field(default_factory=list)
    spare: dict[str, int] = field(default_factory=dict)

    @property
    def count(self) -> int:
        return len(self.known) + sum(self.spare.values())

    def answers_to(self, name: str) -> bool:
        return name.casefold() in self._names

    @cached_property
    def _names(self) -> set[str]:
        return self.vehicle.names(self.example.number, self.example.driver)


def vehicle_classes(
    evaluator: Evaluator, routes: Sequence[Route] = (), held: Sequence[Route] = (), *, merges_types: bool = False
) -> list[VehicleClass]:
    """`routes` may be changed, the most needed first; `held` ones keep their vehicles to themselves.

    Unless `merges_types`, class i holds the ordinary vehicles of the fleet's type i.
    """
    problem = evaluator.problem
    musts = sorted({one.only_vehicles for one in problem.suppliers if one.only_vehicles}, key=sorted)
    usuals = sorted({one.usual_vehicle for one in problem.suppliers if one.usual_vehicle})
    classes: dict[Hashable, VehicleClass] = {}

    def class_of(route: Route) -> VehicleClass:
        vehicle = problem.vehicle_type(route.vehicle_type)
        found = VehicleClass(vehicle=vehicle, example=route, state=evaluator.start_state(route))
        names = [*(any(map(found.answers_to, names)) for names in musts), *map(found.answers_to, usuals)]
        kind = replace(vehicle, name="Any", driver="", count=None, available=True) if merges_types else vehicle
        return classes.setdefault((kind, found.state, tuple(names)), found)

    spare_classes = [class_of(Route(vehicle_type=vehicle.name, number=_ANY_NUMBER)) for vehicle in problem.fleet]
    used = Counter(route.vehicle_type for route in held if route.locked or route.pinned or is_in_fleet(problem, route))
    for route in (*routes, *_singled_out(problem, [*routes, *held], {*usuals}.union(*musts))):
        if not is_in_fleet(problem, route):
            continue
        count, own = problem.vehicle_type(route.vehicle_type).count_today, class_of(route)
        # A pinned route keeps its vehicle even if held ones use up the fleet, and so does one that is on the road.
        if count is None or used[route.vehicle_type] < count or route.pinned or own.state.began is not None:
            used[route.vehicle_type] += 1
            own.known.append(route)
    for vehicle, own in zip(problem.fleet, spare_classes, strict=True):
        count = vehicle.count_today
        own.spare[vehicle.name] = len(problem.suppliers) if count is None else max(count - used[vehicle.name], 0)
    found = list(classes.values())
    return [one for one in found if one.count or not merges_types] or found[:1]


def is_in_fleet(problem: Problem, route: Route) -> bool:
    return problem.vehicle_type(route.vehicle_type).has(route.number)


def _singled_out(problem: Problem, routes: Sequence[Route], names: set[str]) -> list[Route]:
    """Vehicles without a route that a log, or a name such as "Van 2", tells from others of their type."""
    types = {vehicle.name.casefold(): vehicle for vehicle in problem.fleet}
    wanted = [(log.vehicle_type, log.number) for log in (problem.under_way.logs if problem.under_way else ())]
    wanted += [(found[1], int(found[2])) for name in sorted(names) if (found := re.fullmatch(r"(.+) (\d{1,6})", name))]
    present = {(route.vehicle_type, route.number) for route in routes}
    singled = {}
    for name, number in wanted:
        vehicle = types.get(name.casefold())
        if vehicle and (vehicle.name, number) not in present and 1 <= number <= (vehicle.count or number):
            singled[vehicle.name, number] = Route(vehicle_type=vehicle.name, number=number)
    return list(singled.values())
