"""Routes as linked lists, and the edits that steps make to them."""

from __future__ import annotations

from tdvrp.solver.kernels.compiler import kernel, leaf
from tdvrp.solver.kernels.records import NEVER, NONE, Day, Record, Work
from tdvrp.solver.kernels.route.estimate import fix_leg_times, fixed_visit, least_grace, sum_segments
from tdvrp.solver.kernels.route.passes import pass_backward, pass_forward, set_shift
from tdvrp.solver.kernels.route.travel import class_of, distance_between, setup_between
from tdvrp.solver.kernels.route.trips import is_stop, sum_trip, sum_trips, trips_overload

# Where a stop goes: the node before it, what that costs, and the depots called at just before and after it, or NONE.
Insertion = tuple[int, float, int, int]
NOWHERE = (NONE, NEVER, NONE, NONE)


@leaf
def touch(work: Work, slot: int) -> Record:
    """Marks a route as changed. Every edit starts here, so that the step can be kept or undone."""
    route = work.routes[slot]
    if not route.touched:
        route.touched = True
        work.touched[work.state.touched_count] = slot
        work.state.touched_count += 1
    return route


@leaf
def add_pending(work: Work, stop: int) -> None:
    work.links[stop].route = NONE
    work.pending[work.state.pending_count] = stop
    work.state.pending_count += 1


@leaf
def is_barred(day: Day, job: int, vehicle: int) -> bool:
    lacks_feature = day.jobs[job].needs & ~day.vehicles[vehicle].features != 0
    return lacks_feature or (day.rules.has_surcharges != 0 and day.surcharge[job, vehicle] >= NEVER)


@leaf
def connect(day: Day, work: Work, route: Record, node: int, following: int) -> None:
    link, after = work.links[node], work.links[following]
    link.next, after.previous = following, node
    # A vehicle with nothing to do stays where it is.
    is_leg = node != route.start or following != route.end
    row = link.place + route.first_row
    link.distance = link.free_time = distance_between(day, row, after.place) if is_leg else 0.0
    if is_leg and not day.rules.time_is_distance:
        link.free_time = day.time[row, after.place]
    link.speed_class, link.setup = class_of(day, row, after.place), setup_between(day, link.job, after.job)


@leaf
def set_job(day: Day, link: Record, job: int) -> None:
    link.job, link.place = job, day.jobs[job].place


@kernel
def balance_charge(day: Day, vehicle: Record, duration: float) -> float:
    charge = day.rules.balance_price
    for _ in range(day.rules.balance_power):
        charge *= duration + vehicle.worked
    return charge


@leaf
def overload_of(day: Day, vehicle: Record, weight: float, volume: float) -> float:
    too_heavy, too_bulky = max(weight - vehicle.max_weight, 0.0), max(volume - vehicle.max_volume, 0.0)
    return too_heavy * day.per_unit[0] + too_bulky * day.per_unit[1]


@leaf
def spare_time(day: Day, route: Record) -> float:
    """The minutes left of the longest shift; below 0, the overtime."""
    return day.vehicles[route.vehicle].longest_shift - (route.estimate + route.correction)


@leaf
def set_cost(day: Day, work: Work, route: Record) -> None:
    vehicle, duration = day.vehicles[route.vehicle], route.estimate + route.correction
    running = vehicle.distance_cost * route.distance + vehicle.time_cost * duration
    route.minute_cost = vehicle.time_cost
    if day.rules.balance_price:
        running += balance_charge(day, vehicle, duration)
        route.minute_cost += balance_charge(day, vehicle, duration + 0.5) - balance_charge(day, vehicle, duration - 0.5)
    running += route.surcharge + day.rules.late_price * route.grace
    route.cost = vehicle.route_cost + running if route.stop_count else 0.0
    if not day.rules.has_trips:
        route.overload = overload_of(day, vehicle, route.weight, route.volume)
    else:
        route.overload = trips_overload(day, work, route) if route.stop_count else 0.0
    route.overtime = max(-spare_time(day, route), 0.0) if route.stop_count else 0.0


@kernel
def fit_to_vehicle(day: Day, work: Work, route: Record) -> None:
    """Gives the route the ends, calls and roads of its vehicle, which has changed."""
    vehicle = day.vehicles[route.vehicle]
    route.pace, route.first_row = vehicle.pace, vehicle.first_row
    route.has_break, route.break_length = vehicle.has_break, vehicle.break_length
    set_job(day, work.links[route.start], vehicle.start_job)
    set_job(day, work.links[route.end], vehicle.end_job)
    node = route.start if day.rules.has_bases else route.end
    while node != route.end:
        following = work.links[node].next
        if following != route.end and not is_stop(day, following):
            link = work.links[following]
            set_job(day, link, vehicle.first_call + day.jobs[link.job].depot)
        connect(day, work, route, node, following)
        node = following


@kernel
def refresh(day: Day, work: Work, slot: int) -> None:
    """Works out all that follows from a route's links. An emptied route gives its vehicle back."""
    route = work.routes[slot]
    stop_count, needs, weight, volume, surcharge = 0, 0, 0.0, 0.0, 0.0
    link = work.links[route.start]
    distance = link.distance
    while link.next != route.end:
        stop_count += is_stop(day, link.next)
        link = work.links[link.next]
        job = day.jobs[link.job]
        link.route = slot
        needs, weight, volume, distance = (
            needs | job.needs,
            weight + job.weight,
            volume + job.volume,
            distance + link.distance,
        )
        if day.rules.has_surcharges:
            surcharge += day.surcharge[link.job, route.vehicle]
    was_in_use = route.stop_count > 0
    work.state.route_count += int(stop_count > 0) - int(was_in_use)
    route.stop_count, route.needs, route.weight, route.volume = stop_count, needs, weight, volume
    route.distance, route.surcharge = distance, surcharge
    if day.rules.has_trips:
        sum_trips(day, work, route)
    set_shift(day, work, route)
    pass_forward(day, work, route, route.start, True)
    pass_backward(day, work, route, route.end, True)
    if day.rules.tracks_duration:
        fix_leg_times(day, work, route)
        route.grace = least_grace(day, work, route) if day.rules.has_grace else 0.0
    set_cost(day, work, route)
    if stop_count == 0 and was_in_use and not route.reserved:
        work.spare[route.vehicle] += 1
        route.vehicle = NONE


@kernel
def take_vehicle(day: Day, work: Work, slot: int, vehicle: int) -> None:
    """Gives a spare vehicle to an empty route, which the caller must fill."""
    route = touch(work, slot)
    route.vehicle, route.departure, route.correction = vehicle, day.vehicles[vehicle].starts, 0.0
    work.spare[vehicle] -= 1
    fit_to_vehicle(day, work, route)
    refresh(day, work, slot)


@kernel
def open_route(day: Day, work: Work, vehicle: int) -> int:
    slot = day.rules.type_count
    while work.routes[slot].vehicle != NONE or work.routes[slot].reserved:
        slot += 1
    work.state.slots_used = max(work.state.slots_used, slot + 1)
    take_vehicle(day, work, slot, vehicle)
    return slot


@kernel
def unlink(day: Day, work: Work, route: Record, node: int) -> None:
    """Takes a stop or call out of a touched route. The caller refreshes the route afterwards."""
    link = work.links[node]
    connect(day, work, route, link.previous, link.next)
    link.route = NONE
    if not is_stop(day, node):
        work.freed_nodes[work.state.freed_count] = node
        work.state.freed_count += 1


@kernel
def link_after(day: Day, work: Work, route: Record, node: int, new_node: int) -> None:
    connect(day, work, route, new_node, work.links[node].next)
    connect(day, work, route, node, new_node)


@kernel
def link_call(day: Day, work: Work, route: Record, node: int, depot: int) -> int:
    """Puts a call at this depot after `node`, and returns its node. The pool must have one."""
    work.state.free_count -= 1
    call = work.free_nodes[work.state.free_count]
    set_job(day, work.links[call], day.vehicles[route.vehicle].first_call + depot)
    link_after(day, work, route, node, call)
    return call


@kernel
def insert(day: Day, work: Work, stop: int, insertion: Insertion) -> None:
    """Puts the stop in, and updates only what that changes."""
    node, _, depot_before, depot_after = insertion
    slot = work.links[node].route
    if slot < day.rules.type_count:
        slot = open_route(day, work, slot)
        node = work.routes[slot].start
    route, before, link, job = touch(work, slot), work.links[node], work.links[stop], day.jobs[stop]
    following = before.next
    begins_trip = day.rules.has_trips and not is_stop(day, node) and not is_stop(day, following)
    if begins_trip or depot_before != NONE or depot_after != NONE or changes_trip_hours(day, work, node, job):
        if depot_after != NONE:
            link_call(day, work, route, node, depot_after)
        link_after(day, work, route, node, stop)
        if depot_before != NONE:
            link_call(day, work, route, node, depot_before)
        refresh(day, work, slot)
        return
    if day.rules.tracks_duration:
        segment = work.segments[stop]
        work.segments[node].leg_time, segment.leg_time, window = fixed_visit(day, work, route, node, stop)
        segment.opens, segment.closes = day.windows[window, 0], day.windows[window, 1]
    route.distance -= before.distance
    link_after(day, work, route, node, stop)
    route.distance += before.distance + link.distance
    work.state.route_count += route.stop_count == 0
    route.stop_count += 1
    route.needs |= job.needs
    route.weight += job.weight
    route.volume += job.volume
    if day.rules.has_surcharges:
        route.surcharge += day.surcharge[stop, route.vehicle]
    if day.rules.has_trips:
        sum_trip(day, work, route, before.opener)
    # Times that no pass can give, so that neither pass ends at the new stop.
    link.route, link.leave, link.latest = slot, -NEVER, NEVER
    pass_forward(day, work, route, node, False)
    pass_backward(day, work, route, following, False)
    if day.rules.tracks_duration:
        sum_segments(day, work, route, node, following)
        route.grace = least_grace(day, work, route) if day.rules.has_grace else 0.0
    set_cost(day, work, route)


@leaf
def changes_trip_hours(day: Day, work: Work, node: int, job: Record) -> bool:
    """Whether the job would make the trip of this node leave later, or be due earlier."""
    if not day.rules.has_trip_hours:
        return False
    link = work.links[node]
    return job.release > work.links[link.opener].release or job.due < work.links[work.links[link.closer].previous].due


@kernel
def swap_tails(day: Day, work: Work, node: int, other_node: int) -> None:
    """Each of two routes continues as the other did. The caller refreshes both."""
    route, other = touch(work, work.links[node].route), touch(work, work.links[other_node].route)
    first, last = work.links[node].next, work.links[route.end].previous
    other_first, other_last = work.links[other_node].next, work.links[other.end].previous
    _append(day, work, route, node, NONE if other_first == other.end else other_first, other_last)
    _append(day, work, other, other_node, NONE if first == route.end else first, last)


@kernel
def _append(day: Day, work: Work, route: Record, node: int, first: int, last: int) -> None:
    """The route goes from `node` through another's chain from `first` to `last`, if there is one, and ends."""
    if first != NONE:
        connect(day, work, route, node, first)
    connect(day, work, route, node if first == NONE else last, route.end)
    fit_to_vehicle(day, work, route)
