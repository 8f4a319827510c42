"""Which routes a stop is offered to, and the order in which removed stops choose."""

from __future__ import annotations

from tdvrp.solver.kernels.chance import below, uniform
from tdvrp.solver.kernels.compiler import kernel, leaf
from tdvrp.solver.kernels.moves.scan import scan_candidates
from tdvrp.solver.kernels.records import NEVER, NONE, Day, Work
from tdvrp.solver.kernels.route.edits import NOWHERE, Insertion


@kernel
def place_in_route(day: Day, work: Work, job: int, slot: int, blink_share: float, best: Insertion) -> Insertion:
    work.candidates[0] = work.routes[slot].start
    return scan_candidates(day, work, job, 1, blink_share, best)


@leaf
def _least_route_cost(day: Day, work: Work, job: int) -> float:
    """A new route must at least drive to the stop. Its remoteness is by the first rows of the matrices."""
    least = NEVER
    for index in range(day.rules.type_count):
        vehicle = day.vehicles[index]
        if work.spare[index] > 0:
            way = 0.0 if vehicle.first_row else day.jobs[job].remoteness
            least = min(least, vehicle.route_cost + vehicle.distance_cost * way)
    return least


@kernel
def place_in_new_route(day: Day, work: Work, job: int, only_type: int, best: Insertion) -> Insertion:
    """Offers one empty route of each spare type, or of `only_type` if that can take the stop."""
    if work.state.route_count >= work.state.most_routes or day.jobs[job].pinned_slot != NONE:
        return best
    if _least_route_cost(day, work, job) >= best[1]:
        return best
    chosen = NOWHERE
    for vehicle in range(day.rules.type_count):
        if work.spare[vehicle] > 0:
            offer = place_in_route(day, work, job, vehicle, 0.0, NOWHERE)
            if vehicle == only_type and offer[0] != NONE:
                chosen = offer
                break
            if offer[1] < chosen[1]:
                chosen = offer
    return chosen if chosen[1] < best[1] else best


@leaf
def _list_near_routes(day: Day, work: Work, job: int) -> int:
    """Makes a candidate of a node on each route that is touched or has a near stop, and returns how many."""
    state = work.state
    scan, count = state.scan, state.touched_count
    for index in range(count):
        work.scanned[work.touched[index]], work.candidates[index] = scan, work.routes[work.touched[index]].start
    # Slot 0 is never filled, so it stands for no route.
    work.scanned[0] = scan
    for rank in range(day.tuning.scanned_neighbours):
        neighbour = day.near_in_time[job, rank]
        slot = max(work.links[neighbour].route, 0)
        work.candidates[count] = neighbour
        count += work.scanned[slot] != scan
        work.scanned[slot] = scan
    return count


@leaf
def _list_far_routes(day: Day, work: Work, blinks: bool) -> int:
    """The same for the routes that this scan has not seen."""
    state, count = work.state, 0
    first, end = day.rules.type_count, state.slots_used
    if blinks and end - first > day.tuning.most_scanned_routes:
        first += below(state, end - first + 1 - day.tuning.most_scanned_routes)
        end = first + day.tuning.most_scanned_routes
    for slot in range(first, end):
        work.candidates[count] = work.routes[slot].start
        count += work.scanned[slot] != state.scan
    return count


@kernel
def cheapest_place(day: Day, work: Work, job: int, blink_share: float, dearest: float) -> Insertion:
    """Among the routes in use, for less than `dearest`.

    On a large day, far routes are scanned only now and then, or if near ones have no place at any price. Even then a
    search, which blinks, looks only at some of them.
    """
    state, best = work.state, (NONE, dearest, NONE, NONE)
    if day.jobs[job].pinned_slot != NONE:
        return place_in_route(day, work, job, day.jobs[job].pinned_slot, blink_share, best)
    state.scan += 1
    if day.tuning.scanned_neighbours:
        best = scan_candidates(day, work, job, _list_near_routes(day, work, job), blink_share, best)
        if best[1] < NEVER and uniform(state) > day.tuning.full_scan_share:
            return best
    return scan_candidates(day, work, job, _list_far_routes(day, work, blink_share > 0), blink_share, best)


@kernel
def order_pending(day: Day, work: Work, by_prize: bool) -> None:
    """By one rule, drawn at random: chance, heavy first, far first, near first, or by opening hours."""
    rule = uniform(work.state) * 16
    for index in range(work.state.pending_count):
        job = work.pending[index]
        stop = day.jobs[job]
        if rule < 5:
            key = uniform(work.state)
        elif rule < 8:
            key = -stop.bulk * (1 + uniform(work.state) / 100)
        elif rule < 10:
            key = -stop.remoteness
        elif rule < 11:
            key = stop.remoteness
        elif rule < 13:
            key = (stop.closes - stop.opens) * (1 + uniform(work.state) / 100)
        elif rule < 14.5:
            key = stop.opens
        else:
            key = -stop.closes
        while index:
            prize = day.jobs[work.pending[index - 1]].prize if by_prize else stop.prize
            if prize > stop.prize or (prize == stop.prize and work.sort_keys[index - 1] <= key):
                break
            work.pending[index], work.sort_keys[index] = work.pending[index - 1], work.sort_keys[index - 1]
            index -= 1
        work.pending[index], work.sort_keys[index] = job, key
