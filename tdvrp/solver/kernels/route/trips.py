"""Loads and hours trip by trip, for days with calls at depots, deliveries or named units."""

from __future__ import annotations

from tdvrp.solver.kernels.compiler import kernel, leaf
from tdvrp.solver.kernels.records import (
    COLLECTED,
    LOAD_COLUMNS,
    NEVER,
    NONE,
    PEAK_AFTER,
    PEAK_BEFORE,
    UNDELIVERED,
    Day,
    Record,
    Work,
)
from tdvrp.solver.kernels.route.visits import loaded_at, ready_by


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
    _sum_collected(day, work, NONE, opener)
    while is_stop(day, closer):
        job = day.jobs[closer]
        release, due = max(release, job.release), min(due, job.due)
        collects, needs_depot, has_aboard = (
            collects | job.collects,
            needs_depot | job.delivers,
            has_aboard | job.is_aboard,
        )
        _sum_collected(day, work, last, closer)
        last, closer = closer, work.links[closer].next
    if (collects and not is_depot(day, work, closer)) or (needs_depot and not first.is_depot):
        route.is_misloaded = True
    if has_aboard and opener != route.start:
        route.is_misloaded = True
    if day.rules.has_trip_hours:
        release = loaded_at(day, route, work.links[opener].job, release)
        due = ready_by(day, work.links[closer].job, due)
    node, following = closer, NONE
    while node != opener:
        node = work.links[node].previous
        link = work.links[node]
        link.opener, link.closer = opener, closer
        link.release, link.due = release if node == opener else -NEVER, due if node == last else NEVER
        _sum_undelivered(day, work, node, following)
        following = node
    for unit in range(day.rules.unit_count):
        if work.loads[opener, unit * LOAD_COLUMNS + UNDELIVERED]:
            _sum_peaks_before(work, opener, closer, unit * LOAD_COLUMNS)
    return closer


@leaf
def _sum_collected(day: Day, work: Work, previous: int, node: int) -> None:
    """On a trip that delivers nothing, that is the highest load so far too."""
    for unit in range(day.rules.unit_count):
        column, collected = unit * LOAD_COLUMNS, day.collected[work.links[node].job, unit]
        if previous != NONE:
            collected += work.loads[previous, column + COLLECTED]
        work.loads[node, column + COLLECTED] = work.loads[node, column + PEAK_BEFORE] = collected


@leaf
def _sum_undelivered(day: Day, work: Work, node: int, following: int) -> None:
    """And the highest load from there on. `following` is the trip's next stop, or NONE."""
    for unit in range(day.rules.unit_count):
        column, undelivered, peak = unit * LOAD_COLUMNS, 0.0, 0.0
        if following != NONE:
            undelivered = work.loads[following, column + UNDELIVERED] + day.delivered[following, unit]
            peak = work.loads[following, column + PEAK_AFTER]
        work.loads[node, column + UNDELIVERED] = undelivered
        work.loads[node, column + PEAK_AFTER] = max(peak, work.loads[node, column + COLLECTED] + undelivered)


@leaf
def _sum_peaks_before(work: Work, opener: int, closer: int, column: int) -> None:
    node, peak = opener, 0.0
    while node != closer:
        peak = max(peak, work.loads[node, column + COLLECTED] + work.loads[node, column + UNDELIVERED])
        work.loads[node, column + PEAK_BEFORE] = peak
        node = work.links[node].next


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


@leaf
def least_added_overload(day: Day, work: Work, route: Record, opener: int, job: int) -> float:
    """What the job's goods add to it at least, anywhere on this trip and with no further call."""
    added, last = 0.0, work.links[work.links[opener].closer].previous
    for unit in range(day.rules.unit_count):
        column = unit * LOAD_COLUMNS
        outward = work.loads[opener, column + PEAK_BEFORE] + day.delivered[job, unit]
        homeward = work.loads[last, column + PEAK_AFTER] + day.collected[job, unit]
        paid_for = max(day.capacity[route.vehicle, unit], work.loads[opener, column + PEAK_AFTER])
        added += max(max(outward, homeward) - paid_for, 0.0) * day.per_unit[unit]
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
