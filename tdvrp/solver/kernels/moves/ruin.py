"""Removing strings of neighbouring stops (Christiaens and Vanden Berghe 2020), with some larger upsets."""

from __future__ import annotations

from tdvrp.solver.kernels.chance import below, uniform
from tdvrp.solver.kernels.compiler import kernel, leaf
from tdvrp.solver.kernels.moves.calls import drop_calls, exchange_trips, random_opener
from tdvrp.solver.kernels.records import NEVER, NONE, Day, Record, Work
from tdvrp.solver.kernels.route.edits import connect, fit_to_vehicle, refresh, swap_tails, touch
from tdvrp.solver.kernels.route.passes import keeps_rules
from tdvrp.solver.kernels.route.trips import is_stop
from tdvrp.solver.kernels.route.visits import joins


@leaf
def add_pending(work: Work, stop: int) -> None:
    work.links[stop].route = NONE
    work.pending[work.state.pending_count] = stop
    work.state.pending_count += 1


@kernel
def _remove_string(day: Day, work: Work, stop: int, longest: float) -> int:
    """Cuts a string around the stop, sparing calls and perhaps its middle. Returns the node before the last hole."""
    state = work.state
    route = touch(work, work.links[stop].route)
    size = route.stop_count + route.call_count
    length = min(1 + int(uniform(state) * min(longest, float(size))), size)
    spared = 0
    if 1 < length < size and uniform(state) < day.tuning.split_share:
        spared = size - length if uniform(state) < 0.3 else 1 + below(state, min(size - length, 5))
    first, last = stop, stop
    wanted_before = below(state, length + spared)
    for step in range(length + spared - 1):
        can_go_back = work.links[first].previous != route.start
        if can_go_back and (step < wanted_before or work.links[last].next == route.end):
            first = work.links[first].previous
        else:
            last = work.links[last].next
    spared_from = 1 + below(state, length - 1) if spared else length
    hole, node = work.links[first].previous, first
    for position in range(length + spared):
        if spared_from <= position < spared_from + spared or not is_stop(day, node):
            if work.links[hole].next != node:
                connect(day, work, route, hole, node)
            hole = node
        else:
            add_pending(work, node)
        node = work.links[node].next
    connect(day, work, route, hole, node)
    return hole


@leaf
def _weight_after(day: Day, work: Work, node: int) -> float:
    weight = 0.0
    while work.links[node].next != NONE:
        node = work.links[node].next
        weight += day.jobs[work.links[node].job].weight
    return weight


@leaf
def _continues(day: Day, work: Work, route: Record, link: Record, other_link: Record) -> bool:
    return joins(day, route, link.job, work.links[other_link.next], (link.leave, link.leave_rested), NEVER)


@kernel
def _try_tail_swap(day: Day, work: Work, hole: int, other_hole: int) -> bool:
    """Crosses two ruined routes over at their holes, which insertions alone could never do to long routes."""
    link, other_link = work.links[hole], work.links[other_hole]
    if link.route == NONE or other_link.route == NONE:
        return False
    route, other = work.routes[link.route], work.routes[other_link.route]
    if route.stop_count == 0 or other.stop_count == 0 or route.reserved or other.reserved:
        return False
    if not _continues(day, work, route, link, other_link) or not _continues(day, work, other, other_link, link):
        return False
    gained = _weight_after(day, work, other_hole) - _weight_after(day, work, hole)
    if route.weight + gained > day.vehicles[route.vehicle].max_weight:
        return False
    if other.weight - gained > day.vehicles[other.vehicle].max_weight:
        return False
    slot, other_slot = link.route, other_link.route
    swap_tails(day, work, hole, other_hole)
    if day.rules.has_trips:
        if not _would_keep_rules(day, work, slot, other_slot):
            swap_tails(day, work, hole, other_hole)
        for each in (slot, other_slot):
            drop_calls(day, work, work.routes[each], 0.0)
    refresh(day, work, slot)
    refresh(day, work, other_slot)
    return True


@kernel
def _would_keep_rules(day: Day, work: Work, slot: int, other_slot: int) -> bool:
    """Refreshes two routes after a trade, keeping their vehicles even if one is emptied, so that it can be undone."""
    keeps = True
    for each in (slot, other_slot):
        route = work.routes[each]
        reserved, route.reserved = route.reserved, True
        refresh(day, work, each)
        route.reserved = reserved
        keeps = keeps and keeps_rules(day, work, route)
        if route.stop_count == 0:
            # So that the next refresh still sees a route that was in use.
            route.stop_count = 1
            work.state.route_count += 1
    return keeps


@kernel
def _try_trip_swap(day: Day, work: Work) -> None:
    """Trades two whole trips between the ruined routes, or within one."""
    slot = work.touched[below(work.state, work.state.touched_count)]
    other_slot = work.touched[below(work.state, work.state.touched_count)]
    route, other = work.routes[slot], work.routes[other_slot]
    if route.stop_count == 0 or other.stop_count == 0 or route.reserved or other.reserved:
        return
    opener, other_opener = random_opener(work, route), random_opener(work, other)
    link, other_link = work.links[opener], work.links[other_opener]
    if opener == other_opener or route.first_row != other.first_row:
        return
    if not (is_stop(day, link.next) and is_stop(day, other_link.next)):
        return
    if _continues(day, work, route, link, other_link) and _continues(day, work, other, other_link, link):
        exchange_trips(day, work, opener, other_opener)
        if not _would_keep_rules(day, work, slot, other_slot):
            exchange_trips(day, work, opener, other_opener)
            _would_keep_rules(day, work, slot, other_slot)


@kernel
def _retype(day: Day, work: Work, slot: int) -> None:
    """Gives the route another type of vehicle: a spare one, or else another route's in exchange."""
    state, route = work.state, work.routes[slot]
    vehicle = below(state, day.rules.type_count)
    if route.stop_count == 0 or route.reserved or vehicle == route.vehicle:
        return
    if work.spare[vehicle] > 0:
        work.spare[vehicle] -= 1
        work.spare[route.vehicle] += 1
    else:
        other = day.rules.type_count + below(state, state.slots_used - day.rules.type_count)
        if work.routes[other].vehicle != vehicle or work.routes[other].reserved:
            return
        touch(work, other).vehicle = route.vehicle
        fit_to_vehicle(day, work, work.routes[other])
        refresh(day, work, other)
    route.vehicle = vehicle
    fit_to_vehicle(day, work, route)
    refresh(day, work, slot)


@kernel
def _choose_seed(day: Day, work: Work) -> int:
    """The stop around which to ruin. Also makes some absent stops pending, first in the list."""
    state, tuning = work.state, day.tuning
    state.pending_count = 0
    tried = min(state.absent_count, 1 + below(state, tuning.most_absent_tried)) if state.absent_count else 0
    for index in range(tried):
        drawn = index + below(state, state.absent_count - index)
        work.absent[index], work.absent[drawn] = work.absent[drawn], work.absent[index]
        add_pending(work, work.absent[index])
    if tried and uniform(state) < tuning.absent_seed_share:
        return work.pending[0]
    return work.members[below(state, state.member_count)]


@kernel
def ruin(day: Day, work: Work) -> int:
    """Fills `work.pending`, and returns how many of its first stops were absent already."""
    state, tuning = work.state, day.tuning
    seed = _choose_seed(day, work)
    were_absent = state.pending_count
    mean_size = (state.member_count - state.absent_count) / max(state.route_count, 1)
    longest = min(float(tuning.longest_string), max(mean_size, tuning.shortest_string_limit))
    strings = 1 + int(uniform(state) * (4 * tuning.mean_removed / (1 + longest) - 1))
    neighbours = day.near_in_time if uniform(state) < tuning.timely_ruin_share else day.near_in_space
    hole, wants_swap = NONE, uniform(state) < tuning.tail_swap_share
    for rank in range(-1, day.rules.neighbour_count):
        stop = seed if rank < 0 else neighbours[seed, rank]
        slot = work.links[stop].route
        if slot >= 0 and not work.routes[slot].touched:
            earlier_hole, hole = hole, _remove_string(day, work, stop, longest)
            if work.routes[slot].call_count:
                drop_calls(day, work, work.routes[slot], tuning.merge_share)
            refresh(day, work, slot)
            if wants_swap and earlier_hole != NONE:
                wants_swap = not _try_tail_swap(day, work, earlier_hole, hole)
            if state.touched_count == strings:
                break
    if hole != NONE and day.rules.call_nodes and uniform(state) < tuning.trip_swap_share:
        _try_trip_swap(day, work)
    if hole != NONE and day.rules.type_count > 1 and uniform(state) < tuning.retype_share:
        _retype(day, work, work.touched[0])
    return were_absent
