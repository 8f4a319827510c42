"""The part of a day that a search may change, and the way back from its tours to a plan."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import count

from tdvrp.model import Plan, Route, Supplier, Unload
from tdvrp.model.edits import calls_of, fit_to, with_calls, without_stops
from tdvrp.schedule import Evaluator
from tdvrp.schedule.start import log_of
from tdvrp.solver.vehicle_classes import VehicleClass, is_in_fleet, vehicle_classes

Calls = tuple[str | Unload, ...]
# The number of a vehicle class, and its stops and unloadings in order.
Visits = tuple[int, Calls]


class Subproblem:
    """The suppliers and vehicles that are free to be planned.

    The past is set aside, and so are locked routes with their vehicles, and a route whose pinned stops alone break a
    rule. `merges_types` is as for `vehicle_classes`.
    """

    def __init__(self, evaluator: Evaluator, start: Plan | None, *, merges_types: bool = False) -> None:
        self.evaluator, self.problem = evaluator, (problem := evaluator.problem)
        self.start = _with_logged_routes(evaluator, fit_to(start or Plan(), problem))
        self._states = {route: evaluator.start_state(route) for route in self.start.routes}
        self._held = {route for route in self.start.routes if self._is_held(route)}
        free = [route for route in self.start.routes if route not in self._held]
        free.sort(key=lambda route: (not route.pinned, self._states[route].began is None, not route.stops))
        self._free = [route for route in free if not self._is_finished(route)]
        busy = [route for route in self.start.routes if route in self._held or self._is_finished(route)]
        self.classes: list[VehicleClass] = vehicle_classes(evaluator, self._free, busy, merges_types=merges_types)
        taken = {stop for route in self._held for stop in route.stops}
        for route in free:
            state = self._states[route]
            taken.update(route.stops[: state.stops])
        for route in busy:
            taken.update(self._states[route].carried)
        self.suppliers: list[Supplier] = [
            supplier
            for place, supplier in enumerate(problem.suppliers, 1)
            if problem.is_active(supplier) and supplier.id not in taken and evaluator.legs.is_located(place)
        ]
        self._movable = {supplier.id for supplier in self.suppliers}
        pinned = filter(None, (route.pinned & self._movable for route in self._free))
        self.pins = {stop: number for number, stops in enumerate(pinned) for stop in stops}

    def _is_finished(self, route: Route) -> bool:
        """Whether its vehicle is out of service, or is on the road although the fleet lacks it."""
        state = self._states[route]
        return state.is_finished or (state.began is not None and not is_in_fleet(self.problem, route))

    def _is_held(self, route: Route) -> bool:
        state = self._states[route]
        if route.locked or state.is_finished or not route.pinned.intersection(route.stops[state.stops :]):
            return route.locked
        kept = without_stops(route, set(route.stops[state.stops :]) - route.pinned)
        return not is_in_fleet(self.problem, route) or bool(self.evaluator.route(kept).violations)

    def start_visits(self) -> list[Visits]:
        """The free routes as they stand, with every call at a depot spelt out."""
        class_numbers = {route: number for number, one in enumerate(self.classes) for route in one.known}
        first_of_type = {name: number for number, one in enumerate(self.classes) for name in one.spare}
        routes = [route for route in self._free if self._movable.intersection(route.stops)]
        visits = []
        for course in self.evaluator.routes(routes):
            ahead = (one for one in course.activities if one.kind in ("stop", "unload") and not one.is_past)
            calls = (one.id if one.kind == "stop" else Unload(0, one.id) for one in ahead)
            number = class_numbers.get(course.route, first_of_type.get(course.route.vehicle_type))
            if number is not None:
                visits.append((number, tuple(one for one in calls if isinstance(one, Unload) or one in self._movable)))
        return visits

    def plan(self, found: Iterable[Visits]) -> Plan:
        """Each tour goes to the vehicle of its class that had most of its stops, with that driver and place."""
        numbers = self.problem.numbers
        tours: dict[int, list[Calls]] = defaultdict(list)
        for number, calls in sorted(found, key=lambda one: min(numbers[stop] for stop in _stops(one[1]))):
            tours[number].append(calls)
        heirs: dict[Route, Calls] = {}
        unclaimed = {number: self._hand_over(self.classes[number].known, own, heirs) for number, own in tours.items()}
        routes = [self._continued(old, heirs.pop(old, None)) for old in self.start.routes]
        kept = [route for route in routes if route is not None]
        kept += [with_calls(old, calls) for old, calls in heirs.items()]
        reserved = (route for one in self.classes for route in one.known if route not in self._states)
        taken = {(route.vehicle_type, route.number) for route in (*kept, *reserved)}
        taken.update((route.vehicle_type, route.number) for route in self._singled_out())
        for number, own in sorted(unclaimed.items()):
            kept += map(with_calls, self._spare_vehicles(self.classes[number], taken), own)
        return Plan(routes=tuple(kept))

    def _singled_out(self) -> Iterator[Route]:
        """Vehicles that differ from the spare ones of their type, so that a spare one must not get their number."""
        return (route for one in self.classes for route in one.known if route.vehicle_type not in one.spare)

    def _spare_vehicles(self, own: VehicleClass, taken: set[tuple[str, int]]) -> Iterator[Route]:
        for name, spare in own.spare.items():
            numbers = (number for number in count(1) if (name, number) not in taken)
            yield from (Route(vehicle_type=name, number=next(numbers)) for _ in range(spare))

    def _continued(self, old: Route, calls: Calls | None) -> Route | None:
        """What becomes of a route of the start, given its new calls; None if it is no longer needed."""
        if old in self._held:
            return old
        past = self._states[old].past_of(old)
        if calls:
            return with_calls(old, [*calls_of(past), *calls])
        return past if log_of(self.problem, old) or old.departure is not None else None

    def _hand_over(self, known: Sequence[Route], tours: list[Calls], heirs: dict[Route, Calls]) -> list[Calls]:
        """Adds to `heirs` the tours that known vehicles take, and returns the others."""
        home = {stop: index for index, route in enumerate(known) for stop in route.stops}
        likeness: Counter[tuple[int, int]] = Counter()
        for at, calls in enumerate(tours if home else ()):
            for stop in filter(home.__contains__, _stops(calls)):
                likeness[home[stop], at] += len(home) if stop in self.pins else 1
        taken: dict[int, int] = {}
        placed = set()
        for (index, at), _ in likeness.most_common():
            if index not in taken and at not in placed:
                taken[index] = at
                placed.add(at)
        left = [at for at in range(len(tours)) if at not in placed]
        idle = [index for index in range(len(known)) if index not in taken]
        taken.update(zip(idle, left, strict=False))
        heirs.update((known[index], tours[at]) for index, at in taken.items())
        return [tours[at] for at in left[len(idle) :]]


def _stops(calls: Calls) -> Iterator[str]:
    return (call for call in calls if isinstance(call, str))


def _with_logged_routes(evaluator: Evaluator, plan: Plan) -> Plan:
    """The plan with a route for each vehicle that has a log, beginning with the stops that it has made."""
    problem = evaluator.problem
    if not problem.under_way:
        return plan
    types = {vehicle.name for vehicle in problem.fleet}
    routes = {(route.vehicle_type, route.number): route for route in plan.routes}
    logs = [log for log in problem.under_way.logs if log.vehicle_type in types]
    served = {stop for log in logs for stop in log.served}
    for log in logs:
        routes.setdefault((log.vehicle_type, log.number), Route(vehicle_type=log.vehicle_type, number=log.number))
    for key, route in routes.items():
        own = log_of(problem, route)
        past = tuple(stop for stop in (own.served if own else ()) if stop in problem.numbers)
        if route.stops[: len(past)] != past or served.intersection(route.stops[len(past) :]):
            routes[key] = with_calls(route, [*past, *calls_of(without_stops(route, served))])
    return Plan(routes=tuple(routes.values()))
