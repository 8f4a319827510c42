"""What ruined routes trade before they are recreated: tails, whole trips and vehicles."""

from __future__ import annotations

from tdvrp.solver.kernels.chance import below, uniform
from tdvrp.solver.kernels.compiler import kernel, leaf
from tdvrp.solver.kernels.moves.calls import drop_calls, exchange_trips, random_opener
from tdvrp.solver.kernels.records import NEVER, NONE, Day, Record, Work
from tdvrp.solver.kernels.route.edits import (
    add_pending,
    fit_to_vehicle,
    is_barred,
    refresh,
    swap_tails,
    touch,
    unlink,
)
from tdvrp.solver.kernels.route.passes import keeps_rules
from tdvrp.solver.kernels.route.trips import is_stop
from tdvrp.solver.kernels.route.visits import joins


@kernel
def _tail_weight(day: Day, work: Work, node: int, vehicle: int) -> float:
    """Of the stops after `node`; NEVER if this vehicle may not call at one."""
    weight = 0.0
    while work.links[node].next != NONE:
        node = work.links[node].next
        if is_stop(day, node):
            if is_barred(day, node, vehicle):
                return NEVER
            weight += day.jobs[node].weight
    return weight


@leaf
def _continues(day: Day, work: Work, route: Record, link: Record, other_link: Record) -> bool:
    return joins(day, route, link.job, work.links[other_link.next], (link.leave, link.leave_rested), NEVER)


@kernel
def _seem_allowed(day: Day, work: Work, slot: int, other_slot: int) -> bool:
    """Refreshes two routes after a trade. An emptied one keeps its vehicle for now, so that the trade can be undone."""
    keeps = True
    for each in (slot, other_slot):
        route = work.routes[each]
        route.reserved = True
        refresh(day, work, each)
        route.reserved = False
        keeps = keeps and keeps_rules(day, work, route) and route.estimate <= day.vehicles[route.vehicle].longest_shift
        if route.stop_count == 0:
            # The next refresh must still see a route that was in use.
            route.stop_count, route.distance = 1, NEVER
            work.state.route_count += 1
    return keeps


@kernel
def try_tail_swap(day: Day, work: Work, hole: int, other_hole: int) -> bool:
    """Crosses two ruined routes over at their holes, which insertions alone could never do to long routes."""
    link, other_link = work.links[hole], work.links[other_hole]
    slot, other_slot = link.route, other_link.route
    if slot == NONE or other_slot == NONE:
        return False
    route, other = work.routes[slot], work.routes[other_slot]
    if route.stop_count == 0 or other.stop_count == 0 or route.reserved or other.reserved:
        return False
    if not _continues(day, work, route, link, other_link) or not _continues(day, work, other, other_link, link):
        return False
    given, gained = _tail_weight(day, work, hole, other.vehicle), _tail_weight(day, work, other_hole, route.vehicle)
    if max(given, gained) == NEVER or route.weight + (gained - given) > day.vehicles[route.vehicle].max_weight:
        return False
    if other.weight - (gained - given) > day.vehicles[other.vehicle].max_weight:
        return False
    swap_tails(day, work, hole, other_hole)
    is_undone = not _seem_allowed(day, work, slot, other_slot)
    if is_undone:
        swap_tails(day, work, hole, other_hole)
    for each in (slot, other_slot):
        if day.rules.call_nodes:
            drop_calls(day, work, work.routes[each], 0.0)
        if is_undone or day.rules.call_nodes or work.routes[each].distance == NEVER:
            refresh(day, work, each)
    return True


@kernel
def try_trip_swap(day: Day, work: Work) -> None:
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
        if not _seem_allowed(day, work, slot, other_slot):
            exchange_trips(day, work, opener, other_opener)
            _seem_allowed(day, work, slot, other_slot)


@kernel
def _misfits(day: Day, work: Work, route: Record, vehicle: int, from_start: bool, ejects: bool) -> int:
    """Counts the stops that this vehicle may not visit or, going by one end, has no room for. It may eject them."""
    count, excess = 0, route.weight - day.vehicles[vehicle].max_weight
    node = work.links[route.start].next if from_start else work.links[route.end].previous
    while node != route.start and node != route.end:
        onward = work.links[node].next if from_start else work.links[node].previous
        if is_stop(day, node) and (excess > 0 or is_barred(day, node, vehicle)):
            count, excess = count + 1, excess - day.jobs[node].weight
            if ejects:
                unlink(day, work, route, node)
                add_pending(work, node)
        node = onward
    return count


@kernel
def _change_vehicle(day: Day, work: Work, slot: int, vehicle: int, from_start: bool) -> None:
    route = touch(work, slot)
    _misfits(day, work, route, vehicle, from_start, True)
    route.vehicle = vehicle
    fit_to_vehicle(day, work, route)
    if route.call_count:
        drop_calls(day, work, route, 0.0)
    refresh(day, work, slot)


@kernel
def retype(day: Day, work: Work, slot: int) -> None:
    """Gives the route another type of vehicle: a spare one, or another route's in exchange.

    Stops that the new vehicle cannot take become pending, if they are few.
    """
    state, route, types = work.state, work.routes[slot], day.rules.type_count
    vehicle, other_slot, from_start = below(state, types), NONE, uniform(state) < 0.5
    if state.touched_count > 1 and uniform(state) < 0.3:
        other_slot = work.touched[1 + below(state, state.touched_count - 1)]
    elif work.spare[vehicle] == 0:
        other_slot = types + below(state, state.slots_used - types)
    if other_slot != NONE:
        vehicle = NONE if work.routes[other_slot].reserved else work.routes[other_slot].vehicle
    old_vehicle = route.vehicle
    if route.stop_count == 0 or route.reserved or vehicle == old_vehicle or vehicle == NONE:  # noqa: SIM109
        return
    ejected = _misfits(day, work, route, vehicle, from_start, False)
    if other_slot != NONE:
        ejected += _misfits(day, work, work.routes[other_slot], old_vehicle, from_start, False)
    if ejected > day.tuning.most_ejected:
        return
    if other_slot == NONE:
        work.spare[vehicle] -= 1
        work.spare[old_vehicle] += 1
    else:
        _change_vehicle(day, work, other_slot, old_vehicle, from_start)
    _change_vehicle(day, work, slot, vehicle, from_start)
