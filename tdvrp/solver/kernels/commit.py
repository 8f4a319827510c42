"""Pricing a step, keeping or undoing it, and recording the best plan. Only touched routes are copied."""

from __future__ import annotations

from tdvrp.solver.kernels.compiler import kernel, leaf
from tdvrp.solver.kernels.estimate import freeze
from tdvrp.solver.kernels.passes import keeps_rules
from tdvrp.solver.kernels.pricing import shortest_duration
from tdvrp.solver.kernels.records import LEEWAY, NEVER, NONE, Day, Work
from tdvrp.solver.kernels.routes import set_cost


@leaf
def cost_change(work: Work) -> float:
    change = 0.0
    for index in range(work.state.touched_count):
        slot = work.touched[index]
        change += work.routes[slot].cost - work.kept_routes[slot].cost
    return change


@kernel
def _is_as_kept(work: Work, slot: int) -> bool:
    route, kept = work.routes[slot], work.kept_routes[slot]
    if route.size != kept.size or route.vehicle != kept.vehicle:
        return False
    node = route.start
    while node != route.end and work.links[node].next == work.kept_links[node].next:
        node = work.links[node].next
    return node == route.end


@kernel
def price_route(day: Day, work: Work, slot: int) -> bool:
    """Makes the route's cost exact, and says whether it keeps every rule."""
    route = work.routes[slot]
    if not keeps_rules(day, work, route):
        return False
    if route.size == 0 or not day.rules.tracks_duration:
        return True
    duration = route.estimate
    if not day.rules.estimate_is_exact:
        duration, route.departure = shortest_duration(day, work, route)
        route.correction = duration - route.estimate
        set_cost(day, route)
    return duration < NEVER and duration <= day.vehicles[route.vehicle].longest_shift


@kernel
def price_step(day: Day, work: Work) -> bool:
    for index in range(work.state.touched_count):
        slot = work.touched[index]
        if day.rules.tracks_duration and _is_as_kept(work, slot):
            route, kept = work.routes[slot], work.kept_routes[slot]
            route.departure, route.cost = kept.departure, kept.cost
            route.correction = kept.estimate + kept.correction - route.estimate
        elif not price_route(day, work, slot):
            return False
    return True


@kernel
def keep_step(day: Day, work: Work) -> None:
    state = work.state
    state.cost += cost_change(work)
    for index in range(state.touched_count):
        slot = work.touched[index]
        route = work.routes[slot]
        if route.size and day.rules.tracks_duration and not day.rules.estimate_is_exact:
            duration = route.estimate + route.correction
            freeze(day, work, route)
            route.correction = duration - route.estimate
        route.touched = False
        work.kept_routes[slot] = route
        node = route.start
        while node != NONE:
            work.kept_links[node] = work.links[node]
            if day.rules.tracks_duration:
                work.kept_frozen[node] = work.frozen[node]
            node = work.links[node].next
        if not work.is_unsaved[slot]:
            work.is_unsaved[slot] = True
            work.unsaved[state.unsaved_count] = slot
            state.unsaved_count += 1
    state.touched_count = 0


@kernel
def undo_step(day: Day, work: Work) -> None:
    """Stops that were absent before the step are the caller's to mark absent again."""
    state = work.state
    for index in range(state.touched_count):
        slot = work.touched[index]
        route, kept = work.routes[slot], work.kept_routes[slot]
        if route.vehicle != NONE:
            work.spare[route.vehicle] += 1
        if kept.vehicle != NONE:
            work.spare[kept.vehicle] -= 1
        state.route_count += int(kept.size > 0) - int(route.size > 0)
        work.routes[slot] = kept
        node = kept.start
        while node != NONE:
            work.links[node] = work.kept_links[node]
            if day.rules.tracks_duration:
                work.frozen[node] = work.kept_frozen[node]
            node = work.kept_links[node].next
    state.touched_count = 0


@kernel
def record_plan(work: Work) -> None:
    state = work.state
    state.best_cost, state.best_absent_worth, state.best_slots_used = state.cost, state.absent_worth, state.slots_used
    for index in range(state.unsaved_count):
        slot = work.unsaved[index]
        route = work.routes[slot]
        work.is_unsaved[slot] = False
        work.best_vehicle[slot] = route.vehicle if route.size else NONE
        work.best_costs[slot] = route.cost
        node = route.start
        while node != route.end:
            work.best_next[node] = work.links[node].next
            node = work.links[node].next
    state.unsaved_count = 0


@leaf
def record_if_best(work: Work) -> None:
    state = work.state
    if state.absent_worth < state.best_absent_worth or (
        state.absent_worth == state.best_absent_worth and state.cost < state.best_cost - LEEWAY
    ):
        record_plan(work)


@leaf
def add_absent(day: Day, work: Work, stop: int) -> None:
    work.absent[work.state.absent_count] = stop
    work.state.absent_count += 1
    work.state.absent_worth += day.stops[stop].worth


@kernel
def drop_served_from_absent(day: Day, work: Work) -> None:
    count = work.state.absent_count
    work.state.absent_count = work.state.absent_worth = 0
    for index in range(count):
        if work.links[work.absent[index]].route == NONE:
            add_absent(day, work, work.absent[index])
