"""Changes to a plan by hand. Routes keep their place in the plan even when emptied."""

from __future__ import annotations

from collections.abc import Container, Sequence
from dataclasses import replace

from tdvrp.model.plan import Plan, Route, Unload
from tdvrp.model.problem import Problem


def with_route(plan: Plan, index: int, route: Route) -> Plan:
    return Plan(routes=(*plan.routes[:index], route, *plan.routes[index + 1 :]))


def calls_of(route: Route) -> list[str | Unload]:
    """The route's stops and unloadings, in the order of driving."""
    calls: list[str | Unload] = list(route.stops)
    for unload in reversed(route.unloads):
        calls.insert(unload.after, unload)
    return calls


def with_calls(route: Route, calls: Sequence[str | Unload]) -> Route:
    """The route with these stops and unloadings. An unloading's place in the list counts, not its `after`."""
    stops: list[str] = []
    unloads = []
    for call in calls:
        if isinstance(call, Unload):
            unloads.append(Unload(len(stops), call.depot))
        else:
            stops.append(call)
    return replace(route, stops=tuple(stops), unloads=tuple(unloads))


def with_unload(route: Route, after: int, depot: str = "") -> Route:
    return replace(route, unloads=(*route.unloads, Unload(after, depot)))


def without_unload(route: Route, after: int) -> Route:
    return replace(route, unloads=tuple(unload for unload in route.unloads if unload.after != after))


def without_stops(route: Route, stops: Container[str]) -> Route:
    """A trip that loses all its stops loses its unloading too."""
    return _without_emptied_trips(route, [call for call in calls_of(route) if call not in stops])


def _without_emptied_trips(before: Route, calls: list[str | Unload]) -> Route:
    route, ends = with_calls(before, calls), {unload.after for unload in before.unloads}
    for edge, old_edge in ((0, 0), (len(route.stops), len(before.stops))):
        if not route.stops or old_edge not in ends:
            route = without_unload(route, edge)
    return route


def move_stops(
    plan: Plan, stops: Sequence[str], route_index: int | None, position: int = 0, *, after_unload: bool = False
) -> Plan:
    """Puts the stops before what now stands at `position`, or unassigns them if `route_index` is None.

    If the van unloads just there, they join the earlier trip, or with `after_unload` the later one.
    A pinned stop that is moved by hand is pinned to its new vehicle.
    """
    moved = frozenset(stops)
    pinned = moved & frozenset().union(*(route.pinned for route in plan.routes))
    routes = []
    for index, route in enumerate(plan.routes):
        if index == route_index:
            calls = calls_of(route)
            cut = position + sum(unload.after < position + after_unload for unload in route.unloads)
            earlier, later = ([call for call in part if call not in moved] for part in (calls[:cut], calls[cut:]))
            route = replace(_without_emptied_trips(route, [*earlier, *stops, *later]), pinned=route.pinned | pinned)
        elif not moved.isdisjoint(route.stops):
            route = without_stops(route, moved)
        routes.append(route)
    return Plan(routes=tuple(routes))


def fit_to(plan: Plan, problem: Problem) -> Plan:
    """The plan without the suppliers, depots and vehicle types that the day has lost, or leaves out today."""
    types = {vehicle.name for vehicle in problem.fleet}
    depots = {depot.id for depot in problem.depots if not depot.is_home}
    active = {supplier.id for supplier in problem.suppliers if problem.is_active(supplier)}

    def at_known_depots(route: Route) -> Route:
        unloads = tuple(Unload(after, depot if depot in depots else "") for after, depot in route.unloads)
        return route if unloads == route.unloads else replace(route, unloads=unloads)

    kept = Plan(routes=tuple(at_known_depots(route) for route in plan.routes if route.vehicle_type in types))
    return move_stops(kept, [stop for route in kept.routes for stop in route.stops if stop not in active], None)
