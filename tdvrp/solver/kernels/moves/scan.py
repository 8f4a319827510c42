"""Looking through the gaps of some routes for a stop's cheapest place."""

from __future__ import annotations

from tdvrp.solver.kernels.chance import uniform
from tdvrp.solver.kernels.compiler import kernel, leaf
from tdvrp.solver.kernels.moves.checks import carrying_charge, cheapest_with_calls, checked_cost, overload_charge
from tdvrp.solver.kernels.records import NEVER, NONE, Day, Record, Work
from tdvrp.solver.kernels.route.edits import Insertion, changes_trip_hours, is_barred, overload_of, spare_time
from tdvrp.solver.kernels.route.travel import class_of, distance_between
from tdvrp.solver.kernels.route.trips import least_added_overload

# What a scan is compiled for. Each is a constant at its call, so the compiler leaves out all that the day lacks.
_PLAIN, _TIMED, _TRIPS = range(3)
# Part of a route: its first node, any node within it, and the node that ends it.
Stretch = tuple[int, int, int]


@leaf
def _first_gap(work: Work, stretch: Stretch, ready: float) -> int:
    """The first node of the stretch whose successor can wait until `ready`."""
    first, node, end = stretch
    link = work.links[node]
    while link.latest >= ready and node != first:
        node = link.previous
        link = work.links[node]
    while node != end and work.links[link.next].latest < ready:
        node = link.next
        link = work.links[node]
    return node


@leaf
def _scan_gaps(
    day: Day, work: Work, job: int, stretch: Stretch, base_cost: float, blink_share: float, best: Insertion, kind: int
) -> Insertion:
    """Nearly every gap fails a bound at the day's best speeds. One branch tests them all, and so is predictable."""
    route, stop, is_plain = work.routes[work.links[stretch[1]].route], day.jobs[job], kind == _PLAIN
    vehicle, place = day.vehicles[route.vehicle], stop.place
    opens, closes, service, distance_cost = stop.opens, stop.closes, stop.service, vehicle.distance_cost
    symmetric, pace, end = is_plain or day.rules.symmetric, route.pace * day.best_pace[0], stretch[2]
    by_distance = is_plain or (day.rules.time_is_distance and not day.rules.has_classes)
    row = place if is_plain else place + route.first_row
    spare = max(spare_time(day, route), 0.0)
    with_call = base_cost + _least_call_cost(day, work, route, job) if kind == _TRIPS else NEVER
    node = _first_gap(work, stretch, opens + service)
    link = work.links[node]
    onward = day.distance[row, link.place] if is_plain else distance_between(day, row, link.place)
    while node != end and link.leave <= closes:
        following = work.links[link.next]
        origin, target = (row, link.place) if symmetric else (link.place + route.first_row, place)
        inward = onward if symmetric else day.distance[origin, target]
        onward = day.distance[row, following.place] if is_plain else distance_between(day, row, following.place)
        added = inward + onward - link.distance
        least_cost = cost = base_cost + distance_cost * added
        if by_distance:
            least_in, least_out = inward * pace, onward * pace
        else:
            least_in = day.time[origin, target] * route.pace * day.best_pace[class_of(day, origin, target)]
            least_out = day.time[row, following.place] * route.pace * day.best_pace[class_of(day, row, following.place)]
        if not is_plain and day.rules.tracks_duration:
            driving = least_in + least_out - work.segments[node].leg_time
            longer = max(driving + service - route.waiting, min(driving, 0.0))
            least_cost += route.minute_cost * (longer + day.tuning.driving_weight * driving)
            least_cost += work.state.overtime_price * max(longer - spare, 0.0)
        soonest = max(link.leave + least_in, opens)
        if max(least_cost - best[1], max(soonest - closes, soonest + service + least_out - following.latest)) < 0:
            charge = carrying_charge(day, work, route, node, job, (False, False)) if kind == _TRIPS else 0.0
            cost += charge
            if least_cost + charge >= best[1] or (not is_plain and route.distance + added > vehicle.max_distance):
                cost = NEVER
            elif not (is_plain and day.rules.bounds_are_exact):
                cost = checked_cost(day, work, job, node, cost, best[1])
            is_taken = cost < best[1] and uniform(work.state) > blink_share
            if is_taken:
                best = node, cost, NONE, NONE
            if (
                kind == _TRIPS
                and with_call + distance_cost * added < best[1]
                and (charge or (not is_taken and changes_trip_hours(day, work, node, stop)))
            ):
                offer = cheapest_with_calls(day, work, job, node, base_cost, best)
                best = offer if offer[1] < best[1] and uniform(work.state) > blink_share else best
        node, link = link.next, following
    return best


@kernel
def _scan_trips(
    day: Day, work: Work, job: int, node: int, base_cost: float, blink_share: float, best: Insertion
) -> Insertion:
    """Passes over each trip that is at the wrong time of day, or full where a further call would cost too much."""
    route, stop = work.routes[work.links[node].route], day.jobs[job]
    in_trip = base_cost + _least_time_cost(day, work, route, stop.service)
    with_call = base_cost + _least_call_cost(day, work, route, job)
    opener = route.start
    while opener != route.end and work.links[opener].leave <= stop.closes:
        closer = work.links[opener].closer
        if work.links[closer].latest >= stop.opens + stop.service:
            charge = overload_charge(work, least_added_overload(day, work, route, opener, job))
            if min(in_trip + charge, with_call) < best[1]:
                stretch = opener, node if work.links[node].opener == opener else opener, closer
                best = _scan_gaps(day, work, job, stretch, base_cost, blink_share, best, _TRIPS)
        opener = closer
    return best


@leaf
def _least_time_cost(day: Day, work: Work, route: Record, minutes: float) -> float:
    """What so much more work costs at least, wherever on the route it is done."""
    longer = max(minutes - route.waiting, 0.0)
    overtime = max(longer - max(spare_time(day, route), 0.0), 0.0)
    # A rush hour may end while the work is done, so the roads can give a little back.
    return max(route.minute_cost * longer - day.tuning.estimate_margin, 0.0) + work.state.overtime_price * overtime


@leaf
def _least_call_cost(day: Day, work: Work, route: Record, job: int) -> float:
    """The same for the job together with a further call at a depot."""
    minutes = day.jobs[job].service + day.vehicles[route.vehicle].unloading
    return _least_time_cost(day, work, route, minutes) if day.rules.call_nodes else NEVER


@leaf
def _base_cost(day: Day, work: Work, route: Record, job: int) -> float:
    """What the job adds wherever on the route it goes; NEVER if the vehicle may not call there or has no room."""
    vehicle, stop = day.vehicles[route.vehicle], day.jobs[job]
    cost, weight, volume = (
        0.0 if route.stop_count else vehicle.route_cost,
        route.weight + stop.weight,
        route.volume + stop.volume,
    )
    if weight > vehicle.max_weight or volume > vehicle.max_volume:
        if not work.state.overload_price:
            return NEVER
        cost += work.state.overload_price * (overload_of(day, vehicle, weight, volume) - route.overload)
    if route.stop_count >= vehicle.max_stops or is_barred(day, job, route.vehicle):
        return NEVER
    return cost + day.surcharge[job, route.vehicle] if day.rules.has_surcharges else cost


@kernel
def scan_candidates(day: Day, work: Work, job: int, count: int, blink_share: float, best: Insertion) -> Insertion:
    """The routes of the first `count` candidates. The nearer in time one is to the stop, the shorter the walk."""
    for index in range(count):
        node = work.candidates[index]
        route = work.routes[work.links[node].route]
        if route.vehicle == NONE:
            continue
        least_cost = base_cost = _base_cost(day, work, route, job)
        if day.rules.tracks_duration:
            least_cost += _least_time_cost(day, work, route, day.jobs[job].service)
        if least_cost >= best[1]:
            continue
        whole = route.start, node, route.end
        if day.rules.is_plain:
            best = _scan_gaps(day, work, job, whole, base_cost, blink_share, best, _PLAIN)
        elif day.rules.has_trips:
            best = _scan_trips(day, work, job, node, base_cost, blink_share, best)
        else:
            best = _scan_gaps(day, work, job, whole, base_cost, blink_share, best, _TIMED)
    return best
