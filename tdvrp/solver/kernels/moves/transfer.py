"""Plans in and out of a thread's memory.

A flat plan is (vehicle type, size, visits...) for each route. A visit is a stop, or -1 - d for a call at depot d.
"""

from __future__ import annotations

from tdvrp.solver.kernels.compiler import kernel
from tdvrp.solver.kernels.moves.calls import drop_calls
from tdvrp.solver.kernels.records import ELSEWHERE, LOAD_COLUMNS, NEVER, NONE, PEAK_BEFORE, Day, Record, Work
from tdvrp.solver.kernels.route.commit import add_absent, keep_step, price_route, record_plan
from tdvrp.solver.kernels.route.edits import (
    connect,
    is_barred,
    link_after,
    link_call,
    open_route,
    refresh,
    take_vehicle,
    touch,
    unlink,
)
from tdvrp.solver.kernels.route.trips import is_stop


@kernel
def _clear(day: Day, work: Work) -> None:
    state = work.state
    for stop in range(day.rules.stop_count + 1):
        work.links[stop].route = ELSEWHERE
    for index in range(state.member_count):
        work.links[work.members[index]].route = NONE
        work.failures[work.members[index]] = day.tuning.first_failures
    for index in range(day.rules.call_nodes):
        work.free_nodes[index] = day.rules.stop_count + day.rules.call_nodes - index
    state.free_count = day.rules.call_nodes
    state.route_count = state.absent_count = state.absent_prize = state.touched_count = state.freed_count = 0
    for slot in range(state.slots_used):
        route = touch(work, slot)
        connect(day, work, route, route.start, route.end)
        route.stop_count, route.cost, route.correction, route.vehicle = 0, 0.0, 0.0, NONE
        route.overload = route.overtime = 0.0
        if slot < day.rules.type_count:
            work.spare[slot] += 1
            take_vehicle(day, work, slot, slot)
    keep_step(day, work)
    state.cost, state.slots_used = 0.0, day.rules.reserved_slots


@kernel
def _likeliest_culprit(day: Day, work: Work, route: Record) -> int:
    """The first stop that is late, overloads or is barred, else the last; never one that is pinned."""
    culprit, node = NONE, work.links[route.start].next
    while node != route.end:
        if is_stop(day, node) and day.jobs[node].pinned_slot == NONE:
            culprit = node
            if work.links[node].leave >= NEVER or is_barred(day, node, route.vehicle):
                break
            for unit in range(day.rules.unit_count):
                if work.loads[node, unit * LOAD_COLUMNS + PEAK_BEFORE] > day.capacity[route.vehicle, unit]:
                    return culprit
        node = work.links[node].next
    return culprit


@kernel
def mend_route(day: Day, work: Work, slot: int) -> None:
    """Takes stops off a touched route until it keeps every rule, and prices it."""
    route = work.routes[slot]
    while True:
        if day.rules.call_nodes:
            drop_calls(day, work, route, 0.0)
        refresh(day, work, slot)
        culprit = NONE if price_route(day, work, slot) else _likeliest_culprit(day, work, route)
        if culprit == NONE:
            return
        unlink(day, work, route, culprit)


@kernel
def load_plan(day: Day, work: Work, length: int) -> None:
    """The caller sets the members and spare vehicles. Stops and routes that break a rule are left absent."""
    _clear(day, work)
    flat, end = work.flat, 0
    while end < length:
        vehicle, first = flat[end], end + 2
        end = first + flat[end + 1]
        if work.spare[vehicle] == 0:
            continue
        slot = NONE
        for position in range(first, end):
            slot = max(slot, day.jobs[max(flat[position], 0)].pinned_slot)
        if slot == NONE:
            slot = open_route(day, work, vehicle)
        else:
            take_vehicle(day, work, slot, vehicle)
        route = work.routes[slot]
        for position in range(first, end):
            if flat[position] > 0:
                link_after(day, work, route, work.links[route.end].previous, flat[position])
            elif work.state.free_count:
                link_call(day, work, route, work.links[route.end].previous, -1 - flat[position])
        mend_route(day, work, slot)
        keep_step(day, work)
    for index in range(work.state.member_count):
        if work.links[work.members[index]].route == NONE:
            add_absent(day, work, work.members[index])
    record_plan(work)


@kernel
def read_plan(day: Day, work: Work) -> int:
    """Writes the recorded plan and its routes' costs, and returns the length of the flat plan."""
    flat, length, count = work.flat, 0, 0
    for slot in range(day.rules.type_count, work.state.best_slots_used):
        if work.best_vehicle[slot] != NONE:
            head, node = length, work.best_next[work.routes[slot].start]
            length += 2
            while node != work.routes[slot].end:
                flat[length] = node if is_stop(day, node) else -1 - day.jobs[work.best_job[node]].depot
                node = work.best_next[node]
                length += 1
            flat[head], flat[head + 1] = work.best_vehicle[slot], length - head - 2
            work.flat_costs[count] = work.best_costs[slot]
            count += 1
    return length
