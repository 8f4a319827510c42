"""The part of a day that a search may change, and the way back from its tours to a plan."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import count

from tdvrp.model import Plan, Route, Supplier
from tdvrp.model.edits import fit_to
from tdvrp.schedule import Evaluator

# A vehicle type's place in the fleet, and supplier ids in order.
Visits = tuple[int, tuple[str, ...]]


class Subproblem:
    """Locked routes are set aside with their vehicles. So is a route whose pinned stops alone break a rule."""

    def __init__(self, evaluator: Evaluator, start: Plan | None) -> None:
        self.problem = problem = evaluator.problem
        self.start = fit_to(start or Plan(), problem)
        self._held = {
            index for index, route in enumerate(self.start.routes) if route.locked or _cannot_mend(evaluator, route)
        }
        self._free = [index for index, route in enumerate(self.start.routes) if index not in self._held]
        # A pinned route takes its vehicle first, and keeps it even if the fleet has shrunk.
        self._free.sort(key=lambda index: not self.start.routes[index].pinned)
        held = [self.start.routes[index] for index in self._held]
        pinned = [route for route in self._free_routes() if route.pinned]
        taken = {stop for route in held for stop in route.stops}
        self.suppliers: list[Supplier] = [
            supplier
            for place, supplier in enumerate(problem.suppliers, 1)
            if not supplier.skipped and supplier.id not in taken and evaluator.legs.is_located(place)
        ]
        self.pins = {stop: number for number, route in enumerate(pinned) for stop in route.pinned}
        held_types, pinned_types = (Counter(route.vehicle_type for route in routes) for routes in (held, pinned))
        self.vehicle_counts = [
            len(self.suppliers)
            if vehicle.count is None
            else max(vehicle.count - held_types[vehicle.name], pinned_types[vehicle.name])
            for vehicle in problem.fleet
        ]

    def start_visits(self) -> list[Visits]:
        types = [vehicle.name for vehicle in self.problem.fleet]
        movable = {supplier.id for supplier in self.suppliers}
        return [
            (types.index(route.vehicle_type), tuple(stop for stop in route.stops if stop in movable))
            for route in self._free_routes()
            if route.stops
        ]

    def plan(self, found: Iterable[Visits]) -> Plan:
        """Each new route takes over the vehicle, driver and place of the old route most like it."""
        routes = [Route(vehicle_type=self.problem.fleet[vehicle].name, stops=stops) for vehicle, stops in found]
        routes.sort(key=lambda route: min(map(self.problem.numbers.__getitem__, route.stops)))
        heirs = self._heirs(routes)
        result = [
            old if index in self._held else replace(old, stops=routes[heirs[index]].stops, departure=None)
            for index, old in enumerate(self.start.routes)
            if index in self._held or index in heirs
        ]
        taken = {(route.vehicle_type, route.number) for route in result}
        inherited = set(heirs.values())
        for vehicle in self.problem.fleet:
            numbers = (number for number in count(1) if (vehicle.name, number) not in taken)
            new = (
                route for at, route in enumerate(routes) if at not in inherited and route.vehicle_type == vehicle.name
            )
            result += [replace(route, number=next(numbers)) for route in new]
        return Plan(routes=tuple(result))

    def _free_routes(self) -> list[Route]:
        return [self.start.routes[index] for index in self._free]

    def _heirs(self, routes: Sequence[Route]) -> dict[int, int]:
        """Maps a place in the old plan to one in `routes`."""
        old = self.start.routes
        home = {stop: index for index in self._free for stop in old[index].stops}
        likeness: Counter[tuple[int, int]] = Counter()
        for at, route in enumerate(routes if home else ()):
            for stop in filter(home.__contains__, route.stops):
                likeness[home[stop], at] += len(home) if stop in self.pins else 1
        strangers = [(index, at) for index in self._free for at in range(len(routes))]
        heirs: dict[int, int] = {}
        placed = set()
        for index, at in [*(pair for pair, _ in likeness.most_common()), *strangers]:
            if index not in heirs and at not in placed and old[index].vehicle_type == routes[at].vehicle_type:
                heirs[index] = at
                placed.add(at)
        return heirs


def _cannot_mend(evaluator: Evaluator, route: Route) -> bool:
    pinned = tuple(stop for stop in route.stops if stop in route.pinned)
    return bool(pinned and evaluator.route(replace(route, stops=pinned, departure=None)).violations)
