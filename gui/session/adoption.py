"""What the dispatcher chose by hand, carried from one plan to the next."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from tdvrp.model import Plan


def with_choices_of(before: Plan | None, plan: Plan) -> Plan:
    """`plan`, with each driver and pin on the route with most of their stops. An unchanged route keeps its lock."""
    if before is None:
        return plan
    routes, named = list(plan.routes), {route.driver for route in plan.routes}
    for old_index, index in _successors(before, plan).items():
        old, new = before.routes[old_index], routes[index]
        routes[index] = replace(
            new,
            driver=new.driver or ("" if old.driver in named else old.driver),
            pinned=new.pinned | old.pinned,
            locked=new.locked or (old.locked and old.stops == new.stops),
        )
    return Plan(routes=tuple(routes))


def _successors(before: Plan, after: Plan) -> dict[int, int]:
    """Pairs routes of one vehicle type, by their places in the two plans: those that share the most stops first."""
    holder = {stop: index for index, route in enumerate(after.routes) for stop in route.stops}
    shared = Counter(
        (index, holder[stop])
        for index, route in enumerate(before.routes)
        for stop in route.stops
        if stop in holder and after.routes[holder[stop]].vehicle_type == route.vehicle_type
    )
    pairs: dict[int, int] = {}
    taken: set[int] = set()
    for (old, new), _ in shared.most_common():
        if old not in pairs and new not in taken:
            pairs[old] = new
            taken.add(new)
    return pairs
