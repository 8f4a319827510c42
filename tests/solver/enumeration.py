"""The best plan of a tiny day, by trying every route with the timing of `timetable`."""

import math
from collections import Counter
from itertools import permutations, product

from tdvrp.model import Depot, Plan, Route, Unload
from tdvrp.model.edits import with_calls
from tests.solver.timetable import Van


def orders(van, suppliers, any_calls=False):
    """Every list of stops and depot calls that the van may make, whatever the time.

    It calls at a depot before its first stop or after its last only if goods need that, or with `any_calls`.
    """
    gaps = [[], *([depot] for depot in van.day.unloading_depots(van.vehicle))]
    between = gaps if van.vehicle.trips != 1 else gaps[:1]
    for size in range(1, len(suppliers) + 1):
        for stops, calls in product(permutations(suppliers, size), product(between, repeat=size - 1)):
            middle = [call for stop, gap in zip(stops, [*calls, []], strict=True) for call in (stop, *gap)]
            if not any(van.may_make([*first, *middle, *gaps[1]]) for first in gaps[not van.standing.carried : 2]):
                continue
            last_trip = middle[
                max((index + 1 for index, call in enumerate(middle) if isinstance(call, Depot)), default=0) :
            ]
            has_cut_off = len(gaps) > 2 and any(stop.due_at_depot is not None for stop in last_trip)
            may_turn_back = van.standing.trip and van.vehicle.trips != 1
            firsts = gaps if any_calls or may_turn_back or not van.may_make([*middle, *gaps[1]]) else gaps[:1]
            needs_last = not any(van.may_make([*first, *middle]) for first in gaps[:2])
            lasts = gaps if any_calls or has_cut_off or needs_last else gaps[:1]
            for first, last in product(firsts, lasts):
                if van.may_make(order := [*first, *middle, *last]):
                    yield order


def route_of(vehicle, calls, number=1):
    named = [Unload(0, call.id) if isinstance(call, Depot) else call.id for call in calls]
    return with_calls(Route(vehicle_type=vehicle.name, number=number), named)


def price(day, vehicle, timed):
    cost = vehicle.fixed_cost + vehicle.distance_cost * timed.distance + vehicle.hourly_cost * timed.duration / 60
    measure = {"distance": timed.distance, "duration": timed.duration}.get(day.objective, cost)
    return measure + day.late_price * timed.grace


def may_call(vehicle, number, supplier):
    return not supplier.only_vehicles or bool(supplier.only_vehicles & {vehicle.name, f"{vehicle.name} {number}"})


def cheapest_routes(day, vehicle, any_calls=False):
    """For each set of suppliers that one such vehicle can serve, the least price and its calls."""
    van, cheapest = Van(day, vehicle), {}
    for calls in orders(van, [one for one in day.suppliers if day.is_active(one)], any_calls):
        if timed := van.timed(calls):
            served = frozenset(call for call in calls if not isinstance(call, Depot))
            if price(day, vehicle, timed) < cheapest.get(served, (math.inf,))[0]:
                cheapest[served] = price(day, vehicle, timed), calls
    return cheapest


def all_plans(day, any_calls=False):
    """For each set of suppliers that can be served, its best plan as (vehicles that count, price, routes)."""
    plans = {frozenset(): (0, 0.0, ())}
    for vehicle in day.fleet:
        cheapest = cheapest_routes(day, vehicle, any_calls)
        # Two more than there are suppliers, since ties to the first two may leave those idle.
        for number in range(1, 1 + (len(day.suppliers) + 2 if vehicle.count is None else vehicle.count_today)):
            for (before, (vehicles, total, routes)), (served, (cost, calls)) in product(
                plans.items(), cheapest.items()
            ):
                if before.isdisjoint(served) and all(may_call(vehicle, number, one) for one in served):
                    longer = vehicles + (day.objective == "vehicles"), total + cost
                    if longer < plans.get(before | served, (math.inf,))[:2]:
                        plans[before | served] = *longer, (*routes, route_of(vehicle, calls, number))
    return plans


def best_plan(day):
    """Serves the most suppliers from the highest priority down, and among such plans is cheapest."""
    priorities = sorted({supplier.priority for supplier in day.suppliers}, reverse=True)

    def standing(entry):
        served = Counter(supplier.priority for supplier in entry[0])
        return [-served[priority] for priority in priorities], entry[1][:2]

    return Plan(routes=min(all_plans(day).items(), key=standing)[1][2])
