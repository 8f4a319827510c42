"""Plans in and out of a thread's memory. A flat plan is (vehicle type, size, stops...) for each route."""

from __future__ import annotations

from tdvrp.solver.kernels.commit import (
    add_absent,
    drop_served_from_absent,
    keep_step,
    price_route,
    price_step,
    record_plan,
    undo_step,
)
from tdvrp.solver.kernels.compiler import entry, kernel
from tdvrp.solver.kernels.insertion import cheapest_place, new_route_place, order_pending
from tdvrp.solver.kernels.pointers import bare
from tdvrp.solver.kernels.records import ELSEWHERE, NEVER, NONE, Day, Record, Table, Work
from tdvrp.solver.kernels.routes import connect, insert, link_after, open_route, refresh, touch, unlink
from tdvrp.solver.kernels.ruin import add_pending


@kernel
def _clear(day: Day, work: Work) -> None:
    state = work.state
    for place in range(day.rules.stop_count + 1):
        work.links[place].route = ELSEWHERE
    for index in range(state.member_count):
        work.links[work.members[index]].route = NONE
        work.failures[work.members[index]] = day.tuning.first_failures
    state.route_count = state.absent_count = state.absent_worth = state.touched_count = 0
    for slot in range(state.slots_used):
        route = touch(work, slot)
        connect(day, work, route.start, route.end)
        route.size, route.cost, route.correction = 0, 0.0, 0.0
        route.vehicle = slot if slot < day.rules.type_count else NONE
        if route.vehicle != NONE:
            route.departure = day.vehicles[slot].starts
            refresh(day, work, slot)
    keep_step(day, work)
    state.cost, state.slots_used = 0.0, day.rules.reserved_slots


@kernel
def _likeliest_culprit(day: Day, work: Work, route: Record) -> int:
    """The first late stop that is not pinned, else the last that is not."""
    culprit, node = NONE, work.links[route.start].next
    while node != route.end:
        if day.stops[node].pinned_slot == NONE:
            culprit = node
            if work.links[node].leave >= NEVER or day.stops[node].needs & ~day.vehicles[route.vehicle].features:
                break
        node = work.links[node].next
    return culprit


@entry
def load_plan(day_arrays: Day, work_arrays: Work, flat: Table) -> None:
    """The caller sets the members and spare vehicles. Stops and routes that break a rule are left absent."""
    day, work = bare(day_arrays), bare(work_arrays)
    _clear(day, work)
    end = 0
    while end < len(flat):
        vehicle, first = flat[end], end + 2
        end = first + flat[end + 1]
        if work.spare[vehicle] == 0:
            continue
        slot = NONE
        for position in range(first, end):
            slot = max(slot, day.stops[flat[position]].pinned_slot)
        if slot == NONE:
            slot = open_route(day, work, vehicle)
        else:
            touch(work, slot).vehicle = vehicle
            work.spare[vehicle] -= 1
        route = work.routes[slot]
        for position in range(first, end):
            link_after(day, work, work.links[route.end].previous, flat[position])
        refresh(day, work, slot)
        while not price_route(day, work, slot):
            culprit = _likeliest_culprit(day, work, route)
            if culprit == NONE:
                break
            unlink(day, work, culprit)
            refresh(day, work, slot)
        keep_step(day, work)
    for index in range(work.state.member_count):
        if work.links[work.members[index]].route == NONE:
            add_absent(day, work, work.members[index])
    record_plan(work)


@entry
def insert_absent(day_arrays: Day, work_arrays: Work) -> None:
    """Gives each absent stop its cheapest place, if it has one, and records the result."""
    day, work = bare(day_arrays), bare(work_arrays)
    state = work.state
    state.pending_count = 0
    for index in range(state.absent_count):
        add_pending(work, work.absent[index])
    order_pending(day, work, True)
    for index in range(state.pending_count):
        stop = work.pending[index]
        place = new_route_place(day, work, stop, NONE, cheapest_place(day, work, stop, 0.0))
        for _ in range(2):
            if place[0] == NONE or state.halted:
                break
            insert(day, work, stop, place[0])
            if price_step(day, work):
                keep_step(day, work)
                break
            # The estimate let a shift through that is too long.
            undo_step(day, work)
            work.links[stop].route = NONE
            place = new_route_place(day, work, stop, NONE, (NONE, NEVER))
    drop_served_from_absent(day, work)
    record_plan(work)


@entry
def read_plan(day_arrays: Day, work_arrays: Work, flat: Table, costs: Table) -> int:
    """Writes the recorded plan and its routes' costs, and returns the length of the flat plan."""
    day, work = bare(day_arrays), bare(work_arrays)
    length, count = 0, 0
    for slot in range(day.rules.type_count, work.state.best_slots_used):
        if work.best_vehicle[slot] != NONE:
            head, node = length, work.best_next[work.routes[slot].start]
            length += 2
            while node != work.routes[slot].end:
                flat[length], node = node, work.best_next[node]
                length += 1
            flat[head], flat[head + 1] = work.best_vehicle[slot], length - head - 2
            costs[count] = work.best_costs[slot]
            count += 1
    return length
