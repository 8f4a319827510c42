"""Finding a stop's cheapest place, and the order in which removed stops choose."""

from __future__ import annotations

from tdvrp.solver.kernels.chance import below, uniform
from tdvrp.solver.kernels.compiler import kernel, leaf
from tdvrp.solver.kernels.moves.checks import carrying_charge, cheapest_with_calls, checked_cost
from tdvrp.solver.kernels.records import NEVER, NONE, Day, Record, Work
from tdvrp.solver.kernels.route.edits import NOWHERE, Insertion, changes_trip_hours, is_barred, overload_of
from tdvrp.solver.kernels.route.travel import class_of, distance_between

# What a scan is compiled for. Each is a constant at its call, so the compiler leaves out all that the day lacks.
_PLAIN, _TIMED, _TRIPS = range(3)


@leaf
def _first_gap(work: Work, node: int, ready: float) -> int:
    """From any node of a route, the first one whose successor can wait until `ready`."""
    link = work.links[node]
    while link.latest >= ready and link.previous != NONE:
        node = link.previous
        link = work.links[node]
    while link.next != NONE and work.links[link.next].latest < ready:
        node = link.next
        link = work.links[node]
    return node


@leaf
def _scan_gaps(
    day: Day, work: Work, job: int, node: int, base_cost: float, blink_share: float, best: Insertion, kind: int
) -> Insertion:
    """Nearly every gap fails a bound at the day's best speeds. One branch tests them all, and so is predictable."""
    route, stop, is_plain = work.routes[work.links[node].route], day.jobs[job], kind == _PLAIN
    vehicle, place = day.vehicles[route.vehicle], stop.place
    opens, closes, service, distance_cost = stop.opens, stop.closes, stop.service, vehicle.distance_cost
    symmetric, pace, end = is_plain or day.rules.symmetric, route.pace * day.best_pace[0], route.end
    by_distance = is_plain or (day.rules.time_is_distance and not day.rules.has_classes)
    row = place if is_plain else place + route.first_row
    node = _first_gap(work, node, opens + service)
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
            least_cost += work.state.overtime_price * max(longer - _spare_time(day, route), 0.0)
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
                and day.rules.call_nodes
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
    return _scan_gaps(day, work, job, node, base_cost, blink_share, best, _TRIPS)


@leaf
def _spare_time(day: Day, route: Record) -> float:
    return max(day.vehicles[route.vehicle].longest_shift - route.estimate - route.correction, 0.0)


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
def _scan_listed(day: Day, work: Work, job: int, count: int, blink_share: float, best: Insertion) -> Insertion:
    """The routes of the first `count` candidates. The nearer in time one is to the stop, the shorter the walk."""
    for index in range(count):
        node = work.candidates[index]
        route = work.routes[work.links[node].route]
        if route.vehicle == NONE:
            continue
        least_cost = base_cost = _base_cost(day, work, route, job)
        if work.state.overtime_price:
            overtime = day.jobs[job].service - route.waiting - _spare_time(day, route)
            least_cost += work.state.overtime_price * max(overtime, 0.0)
        if least_cost >= best[1]:
            continue
        if day.rules.is_plain:
            best = _scan_gaps(day, work, job, node, base_cost, blink_share, best, _PLAIN)
        elif day.rules.has_trips:
            best = _scan_trips(day, work, job, node, base_cost, blink_share, best)
        else:
            best = _scan_gaps(day, work, job, node, base_cost, blink_share, best, _TIMED)
    return best


@kernel
def place_in_route(day: Day, work: Work, job: int, slot: int, blink_share: float, best: Insertion) -> Insertion:
    work.candidates[0] = work.routes[slot].start
    return _scan_listed(day, work, job, 1, blink_share, best)


@kernel
def place_in_new_route(day: Day, work: Work, job: int, only_type: int, best: Insertion) -> Insertion:
    """Offers one empty route of each spare type, or of `only_type` if that can take the stop."""
    if work.state.route_count >= work.state.most_routes or day.jobs[job].pinned_slot != NONE:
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
        best = _scan_listed(day, work, job, _list_near_routes(day, work, job), blink_share, best)
        if best[1] < NEVER and uniform(state) > day.tuning.full_scan_share:
            return best
    return _scan_listed(day, work, job, _list_far_routes(day, work, blink_share > 0), blink_share, best)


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
