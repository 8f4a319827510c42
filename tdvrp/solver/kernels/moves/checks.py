"""The full price and check of one insertion, for the few gaps that pass the scan's bounds."""

from __future__ import annotations

from tdvrp.solver.kernels.chance import uniform
from tdvrp.solver.kernels.compiler import kernel, leaf
from tdvrp.solver.kernels.records import NEVER, NONE, Day, Record, Work
from tdvrp.solver.kernels.route.edits import Insertion, balance_charge, changes_trip_hours, spare_time
from tdvrp.solver.kernels.route.estimate import added_grace, duration_with, fixed_visit, planned_leave
from tdvrp.solver.kernels.route.travel import distance_between, drive
from tdvrp.solver.kernels.route.trips import added_overload, has_begun, is_depot, is_stop
from tdvrp.solver.kernels.route.visits import fits_between, joins, loaded_at, ready_by, visit, window_for

# The depots called at just before and just after a stop, or NONE.
Calls = tuple[int, int]


@leaf
def _time_cost(
    day: Day, work: Work, route: Record, node: int, job: int, legs: tuple[float, float, int]
) -> tuple[float, float]:
    """What the insertion's time costs, and by what share the shift would seem too long."""
    vehicle, duration = day.vehicles[route.vehicle], duration_with(day, work, route, node, job, legs)
    added, driving = duration - route.estimate, legs[0] + legs[1] - work.segments[node].leg_time
    # Where waiting hides the extra driving, the shorter drive still leaves more room for later stops.
    cost = route.minute_cost * (added + day.tuning.driving_weight * driving)
    if day.rules.balance_price:
        # The minute's price holds only for small changes.
        was = route.estimate + route.correction
        charged = balance_charge(day, vehicle, was) if route.stop_count else 0.0
        cost += balance_charge(day, vehicle, was + added) - charged - (route.minute_cost - vehicle.time_cost) * added
    if day.rules.has_grace:
        cost += day.rules.late_price * added_grace(day, work, route, node, job, legs)
    if work.state.overtime_price:
        overtime = max(added - spare_time(day, route), 0.0)
        return cost + work.state.overtime_price * (overtime - route.overtime), 0.0
    return cost, (duration + route.correction) / vehicle.longest_shift - 1


@leaf
def _is_too_long(day: Day, work: Work, excess: float) -> bool:
    """The estimate may overstate a duration, so a shift that it calls too long is sometimes tried all the same."""
    return excess > 0 and excess > day.tuning.shift_doubt * uniform(work.state) ** 8


@kernel
def checked_cost(day: Day, work: Work, job: int, node: int, cost: float, to_beat: float) -> float:
    """Adds the cost of time to that of distance, and checks the hours exactly; NEVER if the gap is no good."""
    link = work.links[node]
    route = work.routes[link.route]
    if day.rules.tracks_duration:
        time_cost, excess = _time_cost(day, work, route, node, job, fixed_visit(day, work, route, node, job))
        cost += time_cost
        if cost >= to_beat or _is_too_long(day, work, excess):
            return NEVER
    if day.rules.has_trip_hours:
        return cost if _keeps_hours(day, work, route, node, job, (NONE, NONE)) else NEVER
    return cost if fits_between(day, route, link, job, work.links[link.next]) else NEVER


@leaf
def _note(work: Work, count: int, job: int) -> int:
    work.sequence[count] = job
    return count + 1


@kernel
def _keeps_hours(day: Day, work: Work, route: Record, node: int, job: int, calls: Calls) -> bool:
    """Drives the stretch that the insertion changes: the gap alone, or its whole trip if the trip's hours change."""
    link, vehicle = work.links[node], day.vehicles[route.vehicle]
    first, last = node, link.next
    if day.rules.has_trip_hours and (max(calls) != NONE or changes_trip_hours(day, work, node, day.jobs[job])):
        first, last = link.opener, link.closer
    count, passed = 0, first
    while passed != last:
        count = _note(work, count, work.links[passed].job)
        if passed == node:
            count = count if calls[0] == NONE else _note(work, count, vehicle.first_call + calls[0])
            count = _note(work, count, job)
            count = count if calls[1] == NONE else _note(work, count, vehicle.first_call + calls[1])
        passed = work.links[passed].next
    is_whole_trip = day.rules.has_trip_hours and first == link.opener and last == link.closer
    leave, rested, due = work.links[first].leave, work.links[first].leave_rested, NEVER
    if first == route.start and is_whole_trip:
        leave = vehicle.starts
    elif day.rules.has_trip_hours and not is_whole_trip:
        leave, rested, due = max(leave, link.release), max(rested, link.release), link.due
    for index in range(count):
        here = work.sequence[index]
        if is_whole_trip and not is_stop(day, here):
            release, due, ahead = -NEVER, day.jobs[here].due, index + 1
            while ahead < count and is_stop(day, work.sequence[ahead]):
                coming = day.jobs[work.sequence[ahead]]
                release, due, ahead = max(release, coming.release), min(due, coming.due), ahead + 1
            release = loaded_at(day, route, here, release)
            due = ready_by(day, work.sequence[ahead] if ahead < count else work.links[last].job, due)
            if here == vehicle.start_job and not vehicle.has_left and release > vehicle.last_departure:
                return False
            leave, rested = max(leave, release), max(rested, release)
        if index + 1 < count:
            coming_job = work.sequence[index + 1]
            reach_by = NEVER if is_stop(day, coming_job) else due
            leave, rested = visit(day, route, here, coming_job, (leave, rested), reach_by)
            if leave == NEVER:
                return False
    return joins(day, route, work.sequence[count - 1], work.links[last], (leave, rested), due)


@leaf
def overload_charge(work: Work, overload: float) -> float:
    return NEVER if overload and not work.state.overload_price else work.state.overload_price * overload


@leaf
def carrying_charge(day: Day, work: Work, route: Record, node: int, job: int, calls: tuple[bool, bool]) -> float:
    """For the strain of carrying the job's goods from this gap; NEVER if they cannot be carried."""
    charge = overload_charge(work, added_overload(day, work, route, node, job, calls))
    return charge if charge < NEVER and _suits_trip(day, work, route, node, job, calls) else NEVER


@leaf
def _suits_trip(day: Day, work: Work, route: Record, node: int, job: int, calls: tuple[bool, bool]) -> bool:
    """Whether the job's goods can be carried from this gap, with a call just before or after it, or neither."""
    link, stop = work.links[node], day.jobs[job]
    if stop.delivers and not (calls[0] or is_depot(day, work, link.opener)):
        return False
    if stop.collects and not (calls[1] or is_depot(day, work, link.closer)):
        return False
    if stop.is_aboard and (calls[0] or link.opener != route.start):
        return False
    # What the start has on board must reach a depot too.
    if route.stop_count == 0 and route.is_misloaded and not (calls[0] or calls[1]):
        return False
    earlier, later = has_begun(day, work, route, node), is_stop(day, link.next)
    trips = 1 + int(calls[0] and earlier) + int(calls[1] and later) - int(earlier or later)
    return route.trip_count + trips <= day.vehicles[route.vehicle].max_trips


@leaf
def _legs_with_calls(
    day: Day, work: Work, route: Record, node: int, job: int, calls: Calls
) -> tuple[float, float, int]:
    """As `fixed_visit`, with each call counted as part of a leg."""
    link, stop, first_call = work.links[node], day.jobs[job], day.vehicles[route.vehicle].first_call
    leave = time = planned_leave(route, work.segments[node])
    here = link.job
    if calls[0] != NONE:
        time = drive(day, route, here, first_call + calls[0], time) + day.jobs[first_call + calls[0]].service
        here = first_call + calls[0]
    time_in = drive(day, route, here, job, time) - leave
    window = window_for(day, stop, leave + time_in)
    leave = time = min(max(leave + time_in, day.windows[window, 0]), day.windows[window, 1]) + stop.service
    here = job
    if calls[1] != NONE:
        time = drive(day, route, here, first_call + calls[1], time) + day.jobs[first_call + calls[1]].service
        here = first_call + calls[1]
    return time_in, drive(day, route, here, work.links[link.next].job, time) - leave, window


@leaf
def _distance_via(day: Day, route: Record, origin: int, depot: int, target: int) -> float:
    """From place to place, by way of the depot if there is one; NEVER if the vehicle may not call there."""
    if depot == NONE:
        return distance_between(day, origin + route.first_row, target)
    call = day.vehicles[route.vehicle].first_call + depot
    if day.rules.has_surcharges and day.surcharge[call, route.vehicle]:
        return NEVER
    place = day.jobs[call].place
    return distance_between(day, origin + route.first_row, place) + distance_between(
        day, place + route.first_row, target
    )


@kernel
def cheapest_with_calls(day: Day, work: Work, job: int, node: int, base_cost: float, best: Insertion) -> Insertion:
    """Offers the stop together with a call at each depot, before it or after it; on an empty route, with both."""
    link, depots = work.links[node], day.rules.depot_count
    route, place = work.routes[link.route], day.jobs[job].place
    vehicle = day.vehicles[route.vehicle]
    if work.state.free_count < 2:
        return best
    for pattern in range(1, 3 if route.stop_count else 4):
        before, after = pattern & 1 != 0, pattern & 2 != 0
        if (before and is_depot(day, work, node)) or (after and is_depot(day, work, link.next)):
            continue
        charge = carrying_charge(day, work, route, node, job, (before, after))
        if base_cost + charge >= best[1]:
            continue
        for choice in range(depots * depots if before and after else depots):
            calls = choice % depots if before else NONE, (choice // depots if before else choice) if after else NONE
            added = _distance_via(day, route, link.place, calls[0], place) - link.distance
            added += _distance_via(day, route, place, calls[1], work.links[link.next].place)
            cost, excess = base_cost + charge + vehicle.distance_cost * added, 0.0
            if added >= NEVER or cost >= best[1] or route.distance + added > vehicle.max_distance:
                continue
            if day.rules.tracks_duration:
                legs = _legs_with_calls(day, work, route, node, job, calls)
                time_cost, excess = _time_cost(day, work, route, node, job, legs)
                cost += time_cost
            if (
                cost < best[1]
                and not _is_too_long(day, work, excess)
                and _keeps_hours(day, work, route, node, job, calls)
            ):
                best = node, cost, calls[0], calls[1]
    return best
