"""Loads and hours trip by trip, for days with calls at depots, deliveries or named units."""

from __future__ import annotations

from tdvrp.solver.kernels.compiler import kernel, leaf
from tdvrp.solver.kernels.records import (
    COLLECTED,
    LOAD_COLUMNS,
    NEVER,
    PEAK_AFTER,
    PEAK_BEFORE,
    UNDELIVERED,
    Day,
    Record,
    Work,
)


@leaf
def is_stop(day: Day, node: int) -> bool:
    """Whether the node is a supplier's."""
    return node <= day.rules.stop_count


@leaf
def is_depot(day: Day, work: Work, node: int) -> bool:
    return day.jobs[work.links[node].job].is_depot != 0


@kernel
def sum_trip(day: Day, work: Work, route: Record, opener: int) -> int:
    """Updates the loads and hours of the trip that leaves node `opener`, and returns the node that closes it."""
    first = day.jobs[work.links[opener].job]
    release, due, collects, needs_depot, has_aboard = -NEVER, first.due, first.collects, 0, 0
    last, closer = opener, work.links[opener].next
    while is_stop(day, closer):
        job = day.jobs[closer]
        release, due = max(release, job.release), min(due, job.due)
        collects, needs_depot, has_aboard = (
            collects | job.collects,
            needs_depot | job.delivers,
            has_aboard | job.is_aboard,
        )
        last, closer = closer, work.links[closer].next
    if (collects and not is_depot(day, work, closer)) or (needs_depot and not first.is_depot):
        route.is_misloaded = True
    if has_aboard and opener != route.start:
        route.is_misloaded = True
    node = opener
    while node != closer:
        link = work.links[node]
        link.opener, link.closer = opener, closer
        link.release, link.due = release if node == opener else -NEVER, due if node == last else NEVER
        node = link.next
    for unit in range(day.rules.unit_count):
        _sum_unit(day, work, opener, closer, unit)
    return closer


@leaf
def _sum_unit(day: Day, work: Work, opener: int, closer: int, unit: int) -> None:
    """Fills one unit's columns along a trip."""
    column, undelivered, node = unit * LOAD_COLUMNS, 0.0, closer
    while node != opener:
        node = work.links[node].previous
        work.loads[node, column + UNDELIVERED] = undelivered
        undelivered += day.delivered[work.links[node].job, unit]
    collected, peak = 0.0, 0.0
    while node != closer:
        collected += day.collected[work.links[node].job, unit]
        peak = max(peak, collected + work.loads[node, column + UNDELIVERED])
        work.loads[node, column + COLLECTED], work.loads[node, column + PEAK_BEFORE] = collected, peak
        node = work.links[node].next
    peak = 0.0
    while node != opener:
        node = work.links[node].previous
        peak = max(peak, work.loads[node, column + COLLECTED] + work.loads[node, column + UNDELIVERED])
        work.loads[node, column + PEAK_AFTER] = peak


@leaf
def has_begun(day: Day, work: Work, route: Record, node: int) -> bool:
    """Whether the trip has made a stop by the time that it leaves this node."""
    return is_stop(day, node) or (node == route.start and day.vehicles[route.vehicle].is_mid_trip != 0)


@kernel
def sum_trips(day: Day, work: Work, route: Record) -> None:
    route.is_misloaded, route.trip_count, route.call_count = False, 0, -1
    opener = route.start
    while opener != route.end:
        opener = sum_trip(day, work, route, opener)
        route.trip_count += has_begun(day, work, route, work.links[opener].previous)
        route.call_count += 1


@leaf
def trips_overload(day: Day, work: Work, route: Record) -> float:
    """By how many mean stops' loads the route's trips exceed its room, each where it is fullest."""
    overload, opener = 0.0, route.start
    while opener != route.end:
        for unit in range(day.rules.unit_count):
            peak = work.loads[opener, unit * LOAD_COLUMNS + PEAK_AFTER]
            overload += max(peak - day.capacity[route.vehicle, unit], 0.0) * day.per_unit[unit]
        opener = work.links[opener].closer
    return overload


@leaf
def added_overload(day: Day, work: Work, route: Record, node: int, job: int, calls: tuple[bool, bool]) -> float:
    """What the job's goods add to it after `node`, if the van also calls at a depot just before it, or just after."""
    added = 0.0
    for unit in range(day.rules.unit_count):
        column = unit * LOAD_COLUMNS
        collected, undelivered = work.loads[node, column + COLLECTED], work.loads[node, column + UNDELIVERED]
        before, after = work.loads[node, column + PEAK_BEFORE], work.loads[node, column + PEAK_AFTER]
        if calls[0] and calls[1]:
            before, after = 0.0, 0.0
        elif calls[0]:
            before, after = undelivered, after - collected
        elif calls[1]:
            before, after = before - undelivered, collected
        peak = max(before + day.delivered[job, unit], after + day.collected[job, unit])
        added += max(peak - max(day.capacity[route.vehicle, unit], max(before, after)), 0.0) * day.per_unit[unit]
    return added


@kernel
def can_merge(day: Day, work: Work, route: Record, call: int) -> bool:
    """Whether the trips on either side of this call can be one, as far as goods go."""
    last = work.links[call].previous
    opener, closer = work.links[last].opener, work.links[call].closer
    for unit in range(day.rules.unit_count):
        column = unit * LOAD_COLUMNS
        earlier = work.loads[last, column + PEAK_BEFORE] + work.loads[call, column + UNDELIVERED]
        later = work.loads[call, column + PEAK_AFTER] + work.loads[last, column + COLLECTED]
        if max(earlier, later) > day.capacity[route.vehicle, unit]:
            return False
    from_depot, to_depot = is_depot(day, work, opener), is_depot(day, work, closer)
    node = closer if from_depot and to_depot else opener
    while node != closer:
        job = day.jobs[work.links[node].job]
        if (job.collects and not to_depot) or (job.delivers and not from_depot):
            return False
        node = work.links[node].next
    return True
