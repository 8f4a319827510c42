"""Where one more stop could go in a plan: which vans are worth trying, and which places on them are still open."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from tdvrp.model import TOLERANCE, Depot, Route, Supplier, Unload
from tdvrp.model.edits import calls_of, with_calls, with_unload
from tdvrp.model.loads import no_limit
from tdvrp.schedule.pricing import RoutePricer
from tdvrp.schedule.results import RouteSchedule
from tdvrp.schedule.spares import has_gone_home, unlisted
from tdvrp.schedule.violations import may_call

Calls = list[str | Unload]


class Vans:
    """The vans of one plan, and the spare ones. A driver who has gone home counts only with `call_back`."""

    def __init__(self, pricer: RoutePricer, routes: Sequence[RouteSchedule], *, call_back: bool = False) -> None:
        self._pricer, self._routes, self._call_back = pricer, routes, call_back
        self._in_use = Counter(route.vehicle.name for route in routes if route.is_used or route.route.locked)
        self._used = [index for index, route in enumerate(routes) if route.is_used]
        calls = [routes[index].activities[1:-1] or routes[index].activities for index in self._used]
        self._places = np.array([pricer.problem.number_of(one.place) for own in calls for one in own], dtype=int)
        self._firsts = np.cumsum([0, *map(len, calls)])[:-1]

    def worth_trying(self, supplier: Supplier) -> Iterator[tuple[int, RouteSchedule]]:
        """One spare van of each kind, then the nearest first, each with its index in the plan or one beyond its end."""
        yield from self._spares(supplier)
        if self._used:
            way = self._pricer.legs.distance(self._places, np.array([self._pricer.problem.numbers[supplier.id]]))
            for at in np.argsort(np.minimum.reduceat(way, self._firsts), kind="stable").tolist():
                if self._may_take(route := self._routes[self._used[at]], supplier):
                    yield self._used[at], route

    def _spares(self, supplier: Supplier) -> Iterator[tuple[int, RouteSchedule]]:
        pricer, problem, listed = self._pricer, self._pricer.problem, [route.route for route in self._routes]
        others = [
            van for vehicle in problem.fleet for van in unlisted(problem, vehicle, listed, supplier.only_vehicles)
        ]
        kinds = set()
        for index, route in enumerate([*self._routes, *pricer.routes(others)]):
            vehicle, own = route.vehicle, route.route
            if (route.is_used and index < len(listed)) or not self._may_take(route, supplier):
                continue
            if route.is_used:
                yield index, route
            elif self._in_use[vehicle.name] < no_limit(vehicle.count_today):
                is_usual = vehicle.answers_to(supplier.usual_vehicle, own.number, own.driver)
                if (kind := (vehicle.name, is_usual, pricer.start_state(own))) not in kinds:
                    kinds.add(kind)
                    yield index, route

    def _may_take(self, route: RouteSchedule, supplier: Supplier) -> bool:
        vehicle, own = route.vehicle, route.route
        if own.locked or not vehicle.has(own.number):
            return False
        if not supplier.needs <= vehicle.features or not may_call(vehicle, own, supplier):
            return False
        return self._call_back or not has_gone_home(self._pricer.problem, own)


class Opening(NamedTuple):
    """A route that can take another stop before any of its `calls` from the `first` on, or after the last."""

    before: RouteSchedule
    route: Route
    calls: Calls
    first: int

    @property
    def places(self) -> range:
        return range(self.first, len(self.calls) + 1)

    def additions(self, supplier: Supplier) -> list[list[Calls]]:
        """The stop alone; and, if the van may make another trip, the stop with an unloading before or after it."""
        rounds: list[list[Calls]] = [[[supplier.id]]]
        if self.before.trips < no_limit(self.before.vehicle.trips):
            rounds.append([[Unload(0), supplier.id], [supplier.id, Unload(0)]])
        return rounds

    def with_added(self, place: int, added: Calls) -> Route:
        return with_calls(self.route, [*self.calls[:place], *added, *self.calls[place:]])

    def has_room(self, pricer: RoutePricer, place: int, added: Calls, supplier: Supplier) -> bool:
        """A quick test of the weight collected on the supplier's trip, since pricing a route in full is slow."""
        weight, is_its_trip, most = 0.0, False, self.before.vehicle.max_weight
        if most == math.inf:
            return True
        for call in [*self.calls[self.first : place], *added, *self.calls[place:]]:
            if isinstance(call, str):
                weight, is_its_trip = weight + pricer.problem.supplier(call).weight, is_its_trip or call == supplier.id
            elif is_its_trip:
                break
            else:
                weight = 0.0
        return weight <= most + TOLERANCE


def opening_of(pricer: RoutePricer, before: RouteSchedule) -> Opening | None:
    """None if the van takes no more stops."""
    route, state = before.route, pricer.start_state(before.route)
    if state.is_finished or len(route.stops) < state.stops or len(route.stops) >= no_limit(before.vehicle.max_stops):
        return None
    has_past_unload = any(unload.after == state.stops for unload in route.unloads)
    if state.has_unloaded and state.stops and not has_past_unload and isinstance(state.place, Depot):
        route = with_unload(route, state.stops, state.place.id)
    first = state.stops + sum(unload.after < state.stops + state.has_unloaded for unload in route.unloads)
    return Opening(before, route, calls_of(route), first)
