"""Pricing a step, keeping or undoing it, and recording the best plan. Only touched routes are copied."""

from __future__ import annotations

from tdvrp.solver.kernels.compiler import kernel, leaf
from tdvrp.solver.kernels.records import LEEWAY, LOAD_COLUMNS, NEVER, NONE, Day, Record, Work
from tdvrp.solver.kernels.route.edits import set_cost
from tdvrp.solver.kernels.route.estimate import fix_leg_times
from tdvrp.solver.kernels.route.passes import keeps_rules
from tdvrp.solver.kernels.route.pricing import best_timing


@leaf
def strain_charge(work: Work, route: Record) -> float:
    return work.state.overload_price * route.overload + work.state.overtime_price * route.overtime


@leaf
def is_strained(work: Work) -> bool:
    return work.state.overloaded_count + work.state.overtime_count > 0


@leaf
def cost_change(work: Work) -> float:
    change = 0.0
    for index in range(work.state.touched_count):
        route, kept = work.routes[work.touched[index]], work.kept_routes[work.touched[index]]
        change += route.cost - kept.cost + (strain_charge(work, route) - strain_charge(work, kept))
    return change


@kernel
def _is_as_kept(work: Work, slot: int) -> bool:
    route, kept = work.routes[slot], work.kept_routes[slot]
    if route.stop_count != kept.stop_count or route.vehicle != kept.vehicle:
        return False
    node = kept_node = route.start
    while node != route.end and work.links[node].job == work.kept_links[kept_node].job:
        node, kept_node = work.links[node].next, work.kept_links[kept_node].next
    return node == route.end and kept_node == route.end


@kernel
def price_route(day: Day, work: Work, slot: int) -> bool:
    """Makes the route's cost exact, and says whether it keeps every rule."""
    route = work.routes[slot]
    if not keeps_rules(day, work, route):
        return False
    if route.stop_count == 0 or not day.rules.tracks_duration:
        return True
    duration = route.estimate
    if not day.rules.estimate_is_exact:
        grace, duration, departure = best_timing(day, work, route)
        if duration == NEVER:
            return False
        route.grace, route.departure, route.correction = grace, departure, duration - route.estimate
        set_cost(day, work, route)
    return work.state.overtime_price > 0 or duration <= day.vehicles[route.vehicle].longest_shift


@kernel
def price_step(day: Day, work: Work) -> bool:
    for index in range(work.state.touched_count):
        slot = work.touched[index]
        if day.rules.tracks_duration and _is_as_kept(work, slot):
            route, kept = work.routes[slot], work.kept_routes[slot]
            route.departure, route.cost, route.grace = kept.departure, kept.cost, kept.grace
            route.correction, route.overtime = kept.estimate + kept.correction - route.estimate, kept.overtime
        elif not price_route(day, work, slot):
            return False
    return True


@kernel
def keep_step(day: Day, work: Work) -> None:
    state = work.state
    for index in range(state.touched_count):
        slot = work.touched[index]
        route, kept = work.routes[slot], work.kept_routes[slot]
        state.cost += route.cost - kept.cost
        state.overloaded_count += int(route.overload > 0) - int(kept.overload > 0)
        state.overtime_count += int(route.overtime > 0) - int(kept.overtime > 0)
        if route.stop_count and day.rules.tracks_duration and not day.rules.estimate_is_exact:
            duration = route.estimate + route.correction
            fix_leg_times(day, work, route)
            route.correction = duration - route.estimate
        route.touched = False
        work.kept_routes[slot] = route
        node = route.start
        while node != NONE:
            work.kept_links[node] = work.links[node]
            if day.rules.tracks_duration:
                work.kept_segments[node] = work.segments[node]
            for column in range(day.rules.unit_count * LOAD_COLUMNS):
                work.kept_loads[node, column] = work.loads[node, column]
            node = work.links[node].next
        if not work.is_unsaved[slot]:
            work.is_unsaved[slot] = True
            work.unsaved[state.unsaved_count] = slot
            state.unsaved_count += 1
    for index in range(state.freed_count):
        work.free_nodes[state.free_count + index] = work.freed_nodes[index]
    state.kept_free_count = state.free_count = state.free_count + state.freed_count
    state.touched_count = state.freed_count = 0


@kernel
def undo_step(day: Day, work: Work) -> None:
    """Restores the touched routes. Stops that were absent before the step are the caller's to mark absent again."""
    state = work.state
    for index in range(state.touched_count):
        slot = work.touched[index]
        route, kept = work.routes[slot], work.kept_routes[slot]
        if route.vehicle != NONE:
            work.spare[route.vehicle] += 1
        if kept.vehicle != NONE:
            work.spare[kept.vehicle] -= 1
        state.route_count += int(kept.stop_count > 0) - int(route.stop_count > 0)
        work.routes[slot] = kept
        node = kept.start
        while node != NONE:
            work.links[node] = work.kept_links[node]
            if day.rules.tracks_duration:
                work.segments[node] = work.kept_segments[node]
            for column in range(day.rules.unit_count * LOAD_COLUMNS):
                work.loads[node, column] = work.kept_loads[node, column]
            node = work.kept_links[node].next
    state.free_count = state.kept_free_count
    state.touched_count = state.freed_count = 0


@kernel
def record_plan(work: Work) -> None:
    state = work.state
    state.best_cost, state.best_absent_prize, state.best_slots_used = state.cost, state.absent_prize, state.slots_used
    state.best_is_strained = is_strained(work)
    for index in range(state.unsaved_count):
        slot = work.unsaved[index]
        route = work.routes[slot]
        work.is_unsaved[slot] = False
        work.best_vehicle[slot] = route.vehicle if route.stop_count else NONE
        work.best_costs[slot] = route.cost + strain_charge(work, route)
        node = route.start
        while node != route.end:
            work.best_next[node], work.best_job[node] = work.links[node].next, work.links[node].job
            node = work.links[node].next
    state.unsaved_count = 0


@leaf
def record_if_best(work: Work) -> None:
    state = work.state
    is_cheaper = state.absent_prize == state.best_absent_prize and state.cost < state.best_cost - LEEWAY
    if (state.absent_prize < state.best_absent_prize or is_cheaper or state.best_is_strained) and not is_strained(work):
        record_plan(work)


@leaf
def add_absent(day: Day, work: Work, stop: int) -> None:
    work.absent[work.state.absent_count] = stop
    work.state.absent_count += 1
    work.state.absent_prize += day.jobs[stop].prize


@kernel
def drop_served_from_absent(day: Day, work: Work) -> None:
    count = work.state.absent_count
    work.state.absent_count = work.state.absent_prize = 0
    for index in range(count):
        if work.links[work.absent[index]].route == NONE:
            add_absent(day, work, work.absent[index])
