"""A late order put into a plan without changing the rest."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress
from typing import NamedTuple

import numpy as np

from tdvrp.model import TOLERANCE, Depot, Plan, Supplier, Unload
from tdvrp.model.edits import calls_of, move_stops, with_calls, with_route, with_unload
from tdvrp.model.loads import no_limit
from tdvrp.schedule.evaluator import Evaluator
from tdvrp.schedule.objective import route_value
from tdvrp.schedule.results import RouteSchedule
from tdvrp.schedule.spares import has_gone_home, unlisted
from tdvrp.schedule.violations import may_call

# On a large day, routes that pass further away than this many others are tried only while places are lacking.
_NEAREST_ROUTES = 25


@dataclass(frozen=True, kw_only=True)
class Placing:
    """One place for an order. `route` times `plan.routes[route_index]`, where it is `stops[position]`."""

    plan: Plan
    route_index: int
    route: RouteSchedule
    position: int
    added_cost: float
    added_distance: float
    added_duration: float
    arrive: float


class _Choice(NamedTuple):
    price: tuple[bool, float, float]
    route_index: int
    after: RouteSchedule


def insert_best(evaluator: Evaluator, plan: Plan, supplier_id: str, *, call_back: bool = True) -> Plan | None:
    """The plan with the supplier at the cheapest place that breaks no rule; None if there is none."""
    places = best_places(evaluator, plan, supplier_id, 1, call_back=call_back)
    return places[0].plan if places else None


def best_places(
    evaluator: Evaluator, plan: Plan, supplier_id: str, count: int = 3, *, call_back: bool = False
) -> list[Placing]:
    """The cheapest places that break no rule, best first, and on different vans as far as there are such.

    They are on unlocked routes or spare vehicles, after the past, and come with an unloading where that is needed.
    A driver who has gone home is considered only with `call_back`.
    """
    problem, supplier = evaluator.problem, evaluator.problem.supplier(supplier_id)
    plan = move_stops(plan, [supplier_id], None)
    spares = (unlisted(problem, vehicle, plan.routes, supplier.only_vehicles) for vehicle in problem.fleet)
    routes = evaluator.routes([*plan.routes, *(route for of_type in spares for route in of_type)])
    firsts: list[_Choice] = []
    others: list[_Choice] = []
    for tried, index in enumerate(_worth_trying(evaluator, routes, supplier, call_back)):
        before = routes[index]
        if before.is_used and tried >= _NEAREST_ROUTES + len(problem.fleet) and len(firsts) >= count:
            break
        choices = []
        for after in _with_stop(evaluator, before, supplier):
            adds_vehicle = problem.objective == "vehicles" and not before.is_used
            added = route_value(problem, after) - route_value(problem, before)
            choices.append(_Choice((adds_vehicle, round(added, 9), after.duration - before.duration), index, after))
        choices.sort(key=_order)
        firsts += choices[:1]
        others += choices[1:count]
    chosen = [*sorted(firsts, key=_order), *sorted(others, key=_order)][:count]
    return [_placing(plan, routes[choice.route_index], choice, supplier) for choice in sorted(chosen, key=_order)]


def _order(choice: _Choice) -> tuple[object, ...]:
    return choice.price, choice.route_index


def _placing(plan: Plan, before: RouteSchedule, choice: _Choice, supplier: Supplier) -> Placing:
    after, index = choice.after, min(choice.route_index, len(plan.routes))
    position = after.route.stops.index(supplier.id)
    return Placing(
        plan=with_route(plan, index, after.route),
        route_index=index,
        route=after,
        position=position,
        added_cost=after.cost - before.cost,
        added_distance=after.distance - before.distance,
        added_duration=after.duration - before.duration,
        arrive=after.stops[position].arrive,
    )


def _worth_trying(evaluator: Evaluator, routes: list[RouteSchedule], supplier: Supplier, call_back: bool) -> list[int]:
    """The indexes of routes that may take the supplier: one spare van of each kind, then the nearest first."""
    problem = evaluator.problem
    in_use = Counter(route.vehicle.name for route in routes if route.is_used or route.route.locked)
    here = np.array([problem.numbers[supplier.id]])
    way = evaluator.legs.distance(np.arange(len(problem.places)), here).tolist()
    spares: dict[tuple[object, ...], int] = {}
    nearness = {}
    for index, route in enumerate(routes):
        vehicle, own = route.vehicle, route.route
        if not vehicle.has(own.number):
            continue
        if own.locked or not supplier.needs <= vehicle.features or not may_call(vehicle, own, supplier):
            continue
        if not call_back and has_gone_home(problem, own):
            continue
        if route.is_used:
            nearness[index] = min(
                way[problem.number_of(activity.place)] for activity in route.activities[1:-1] or route.activities
            )
        elif in_use[vehicle.name] < no_limit(vehicle.count_today):
            is_usual = vehicle.answers_to(supplier.usual_vehicle, own.number, own.driver)
            spares.setdefault((vehicle.name, is_usual, evaluator.start_state(own)), index)
    return [*spares.values(), *sorted(nearness, key=nearness.__getitem__)]


def _with_stop(evaluator: Evaluator, before: RouteSchedule, supplier: Supplier) -> Iterator[RouteSchedule]:
    """The route with the stop at each place where that breaks no rule; if need be with an unloading beside it."""
    route, state = before.route, evaluator.start_state(before.route)
    if state.is_finished or len(route.stops) < state.stops or len(route.stops) >= no_limit(before.vehicle.max_stops):
        return
    has_past_unload = any(unload.after == state.stops for unload in route.unloads)
    if state.has_unloaded and state.stops and not has_past_unload and isinstance(state.place, Depot):
        route = with_unload(route, state.stops, state.place.id)
    calls = calls_of(route)
    first = state.stops + sum(unload.after < state.stops + state.has_unloaded for unload in route.unloads)
    open_places = list(range(first, len(calls) + 1))
    stop, unload = supplier.id, Unload(0)
    rounds: list[list[list[str | Unload]]] = [[[stop]]]
    if before.trips < no_limit(before.vehicle.trips):
        rounds.append([[unload, stop], [stop, unload]])
    for additions in rounds:
        place_of = {
            with_calls(route, [*calls[:place], *added, *calls[place:]]): place
            for place in open_places
            for added in additions
            if _has_room(evaluator, before, [*calls[first:place], *added, *calls[place:]], supplier)
        }
        for after in evaluator.routes(list(compress(place_of, evaluator.keep_time_and_distance(list(place_of))))):
            if not after.violations:
                open_places = [place for place in open_places if place != place_of[after.route]]
                yield after


def _has_room(evaluator: Evaluator, before: RouteSchedule, calls: list[str | Unload], supplier: Supplier) -> bool:
    """A quick test of the weight collected on the supplier's trip, since pricing a route in full is slow."""
    weight, is_its_trip = 0.0, False
    if before.vehicle.max_weight == math.inf:
        return True
    for call in calls:
        if isinstance(call, str):
            weight, is_its_trip = weight + evaluator.problem.supplier(call).weight, is_its_trip or call == supplier.id
        elif is_its_trip:
            break
        else:
            weight = 0.0
    return weight <= before.vehicle.max_weight + TOLERANCE
