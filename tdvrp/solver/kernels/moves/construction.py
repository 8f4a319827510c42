"""Making a first plan, and completing one that lacks stops."""

from __future__ import annotations

from tdvrp.solver.kernels.compiler import kernel
from tdvrp.solver.kernels.moves.insertion import cheapest_place, order_pending, place_in_new_route, place_in_route
from tdvrp.solver.kernels.records import NEVER, NONE, Day, Work
from tdvrp.solver.kernels.route.commit import drop_served_from_absent, keep_step, price_step, record_plan, undo_step
from tdvrp.solver.kernels.route.edits import NOWHERE, Insertion, add_pending, insert


@kernel
def _try_insertion(day: Day, work: Work, stop: int, insertion: Insertion) -> bool:
    """Keeps it if exact pricing agrees: the estimate may let a shift through that is too long."""
    if insertion[0] == NONE:
        return False
    insert(day, work, stop, insertion)
    if price_step(day, work):
        keep_step(day, work)
        return True
    undo_step(day, work)
    work.links[stop].route = NONE
    return False


@kernel
def _offer_neighbours(day: Day, work: Work, stop: int, count: int) -> None:
    """Makes the stop's nearest absent neighbours pending, each once for this route."""
    for rank in range(day.rules.neighbour_count):
        neighbour = day.near_in_space[stop, rank]
        if count and work.links[neighbour].route == NONE:
            count -= 1
            if work.offered_to[neighbour] != work.state.scan:
                work.offered_to[neighbour] = work.state.scan
                add_pending(work, neighbour)


@kernel
def _fill_route(day: Day, work: Work, seed: int) -> None:
    """Adds the cheapest of the stops near those that the route has, far ones first, until none fits."""
    state, slot = work.state, work.links[seed].route
    distance_cost = day.vehicles[work.routes[slot].vehicle].distance_cost
    state.pending_count = 0
    state.scan += 1
    _offer_neighbours(day, work, seed, day.rules.neighbour_count)
    while state.pending_count and not state.halted:
        best, chosen, least, index = NOWHERE, NONE, NEVER, 0
        # Each candidate costs a scan of the route, so a very long route compares only a few.
        while index < min(state.pending_count, 2 + day.tuning.gaps_compared // work.routes[slot].stop_count):
            stop = work.pending[index]
            offer = place_in_route(day, work, stop, slot, 0.0, NOWHERE)
            if offer[0] == NONE:
                state.pending_count -= 1
                work.pending[index] = work.pending[state.pending_count]
                continue
            cost = offer[1] - day.tuning.far_first * distance_cost * day.jobs[stop].remoteness
            if cost < least:
                best, chosen, least = offer, index, cost
            index += 1
        if chosen != NONE:
            stop = work.pending[chosen]
            state.pending_count -= 1
            work.pending[chosen] = work.pending[state.pending_count]
            if _try_insertion(day, work, stop, best):
                _offer_neighbours(day, work, stop, day.tuning.scanned_neighbours)


@kernel
def insert_absent(day: Day, work: Work, seed_count: int) -> None:
    """Gives each absent stop its cheapest place, if it has one, and records the result.

    First each of the seeds in `work.flat` that is still absent starts a route of its own, which is filled at once.
    """
    state = work.state
    for index in range(seed_count):
        seed = work.flat[index]
        if work.links[seed].route != NONE or state.halted:
            continue
        if _try_insertion(day, work, seed, place_in_new_route(day, work, seed, NONE, NOWHERE)):
            _fill_route(day, work, seed)
    drop_served_from_absent(day, work)
    state.pending_count = 0
    for index in range(state.absent_count):
        add_pending(work, work.absent[index])
    order_pending(day, work, True)
    for index in range(state.pending_count):
        # A few stops are put in even after a halt, so that the plan is whole.
        if state.halted and state.pending_count - index > day.tuning.most_put_in_halted:
            break
        stop = work.pending[index]
        place = place_in_new_route(day, work, stop, NONE, cheapest_place(day, work, stop, 0.0, NEVER))
        if place[0] != NONE and not _try_insertion(day, work, stop, place):
            _try_insertion(day, work, stop, place_in_new_route(day, work, stop, NONE, NOWHERE))
    drop_served_from_absent(day, work)
    record_plan(work)
