"""A late order put into a plan without changing the rest."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress
from typing import NamedTuple

from tdvrp.model import Plan, Supplier
from tdvrp.model.edits import move_stops, with_route
from tdvrp.schedule.evaluator import Evaluator
from tdvrp.schedule.objective import route_value
from tdvrp.schedule.openings import Vans, opening_of
from tdvrp.schedule.results import RouteSchedule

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
    before: RouteSchedule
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
    vans = Vans(evaluator, evaluator.routes(plan.routes), call_back=call_back)
    firsts: list[_Choice] = []
    others: list[_Choice] = []
    for tried, (index, before) in enumerate(vans.worth_trying(supplier)):
        if before.is_used and tried >= _NEAREST_ROUTES + len(problem.fleet) and len(firsts) >= count:
            break
        choices = []
        for after in _with_stop(evaluator, before, supplier):
            adds_vehicle = problem.objective == "vehicles" and not before.is_used
            added = route_value(problem, after) - route_value(problem, before)
            price = adds_vehicle, round(added, 9), after.duration - before.duration
            choices.append(_Choice(price, index, before, after))
        choices.sort(key=_order)
        firsts += choices[:1]
        others += choices[1:count]
    chosen = [*sorted(firsts, key=_order), *sorted(others, key=_order)][:count]
    return [_placing(plan, choice, supplier) for choice in sorted(chosen, key=_order)]


def _order(choice: _Choice) -> tuple[object, ...]:
    return choice.price, choice.route_index


def _placing(plan: Plan, choice: _Choice, supplier: Supplier) -> Placing:
    before, after, index = choice.before, choice.after, min(choice.route_index, len(plan.routes))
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


def _with_stop(evaluator: Evaluator, before: RouteSchedule, supplier: Supplier) -> Iterator[RouteSchedule]:
    """The route with the stop at each place where that breaks no rule; if need be with an unloading beside it."""
    if not (opening := opening_of(evaluator, before)):
        return
    open_places = list(opening.places)
    for additions in opening.additions(supplier):
        place_of = {
            opening.with_added(place, added): place
            for place in open_places
            for added in additions
            if opening.has_room(evaluator, place, added, supplier)
        }
        for after in evaluator.routes(list(compress(place_of, evaluator.keep_time_and_distance(list(place_of))))):
            if not after.violations:
                open_places = [place for place in open_places if place != place_of[after.route]]
                yield after
