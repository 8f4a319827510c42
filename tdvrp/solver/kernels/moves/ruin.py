"""Removing strings of neighbouring stops (Christiaens and Vanden Berghe 2020)."""

from __future__ import annotations

from tdvrp.solver.kernels.chance import below, uniform
from tdvrp.solver.kernels.compiler import kernel
from tdvrp.solver.kernels.moves.calls import drop_calls
from tdvrp.solver.kernels.moves.trades import retype, try_tail_swap, try_trip_swap
from tdvrp.solver.kernels.records import NONE, Day, Work
from tdvrp.solver.kernels.route.edits import add_pending, connect, refresh, touch
from tdvrp.solver.kernels.route.trips import is_stop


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
                wants_swap = not try_tail_swap(day, work, earlier_hole, hole)
            if state.touched_count == strings:
                break
    if hole != NONE and day.rules.call_nodes and uniform(state) < tuning.trip_swap_share:
        try_trip_swap(day, work)
    if hole != NONE and day.rules.type_count > 1 and uniform(state) < tuning.retype_share:
        retype(day, work, work.touched[0])
    return were_absent
