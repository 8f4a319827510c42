"""A route's duration in constant time, from segments whose driving times are fixed at the present departure.

With fixed times the shortest duration is the larger of the busy time and earliest return less latest departure.
"""

from __future__ import annotations

from tdvrp.solver.kernels.compiler import kernel, leaf
from tdvrp.solver.kernels.records import Day, Record, Work
from tdvrp.solver.kernels.route.travel import arrive, drive, time_between
from tdvrp.solver.kernels.route.visits import window_for


@leaf
def _with_break(vehicle: Record, busy: float, back: float, depart_by: float) -> float:
    """The busy time, and the break if one falls due."""
    if not vehicle.has_break:
        return busy
    if vehicle.follows_work:
        rests = max(busy, back - depart_by) > vehicle.break_due
    else:
        rests = depart_by < vehicle.break_due < back
    return busy + vehicle.break_length if rests else busy


@leaf
def planned_leave(route: Record, segment: Record) -> float:
    return max(segment.ready, route.departure + segment.busy_before)


@kernel
def sum_segments(day: Day, work: Work, route: Record, first: int, last: int) -> None:
    """Updates the sums after node `first` and before node `last`, and the route's estimate."""
    node, segment = first, work.segments[first]
    busy, ready, depart_by = segment.busy_before, segment.ready, segment.depart_by
    while node != route.end:
        node, leg_time = work.links[node].next, segment.leg_time
        segment, service = work.segments[node], day.jobs[work.links[node].job].service
        depart_by = min(depart_by, segment.closes - busy - leg_time)
        busy += leg_time + service
        ready = max(ready + leg_time, segment.opens) + service
        segment.busy_before, segment.ready, segment.depart_by = busy, ready, depart_by
    occupied = _with_break(day.vehicles[route.vehicle], busy, ready, depart_by)
    route.estimate = max(occupied, ready - depart_by)
    route.waiting = route.estimate - occupied
    route.departure = max(min(depart_by, max(route.departure, ready - busy)), work.segments[route.start].ready)

    node, segment = last, work.segments[last]
    busy, back, arrive_by = segment.busy_after, segment.back, segment.arrive_by
    node = work.links[node].previous
    while node != route.start:
        segment = work.segments[node]
        passing = day.jobs[work.links[node].job].service + segment.leg_time
        busy += passing
        back = max(back, segment.opens + busy)
        arrive_by = min(arrive_by - passing, segment.closes)
        segment.busy_after, segment.back, segment.arrive_by = busy, back, arrive_by
        node = work.links[node].previous


@kernel
def fix_leg_times(day: Day, work: Work, route: Record) -> None:
    """Drives the whole route from its departure, and fixes each leg's time and each job's window."""
    vehicle, starts = day.vehicles[route.vehicle], work.links[route.start].leave
    start, end = work.segments[route.start], work.segments[route.end]
    start.busy_before, start.ready, start.depart_by = 0.0, starts, vehicle.last_departure
    end.opens, end.closes = day.jobs[vehicle.end_job].opens, vehicle.ends
    if day.rules.has_trip_hours:
        end.closes = min(end.closes, work.links[work.links[route.end].previous].due)
    end.busy_after, end.back, end.arrive_by = 0.0, end.opens, end.closes
    node, time = route.start, max(route.departure, starts)
    while True:
        link = work.links[node]
        arrival = arrive(day, time, link.free_time * route.pace, link.speed_class) + link.setup
        work.segments[node].leg_time = arrival - time
        node = link.next
        if node == route.end:
            break
        job, segment = day.jobs[work.links[node].job], work.segments[node]
        window = window_for(day, job, arrival)
        segment.opens, segment.closes = day.windows[window, 0], day.windows[window, 1]
        if day.rules.has_trip_hours:
            segment.opens = max(segment.opens, work.links[node].release - job.service)
            segment.closes = max(min(segment.closes, link.due), segment.opens)
        time = max(arrival, segment.opens) + job.service
    sum_segments(day, work, route, route.start, route.end)


@leaf
def fixed_visit(day: Day, work: Work, route: Record, node: int, job: int) -> tuple[float, float, int]:
    """The times of the legs to and from `job` if it were put after `node`, and the window that it would use."""
    vehicle, link, stop = day.vehicles[route.vehicle], work.links[node], day.jobs[job]
    leave = planned_leave(route, work.segments[node])
    if node == route.start:
        # A new first stop moves the departure, so that it neither waits nor is late.
        rough = time_between(day, link.place + route.first_row, stop.place) * route.pace
        leave = min(max(leave, stop.opens - rough), stop.closes - rough)
        leave = max(min(leave, vehicle.last_departure), vehicle.starts)
    time_in = drive(day, route, link.job, job, leave) - leave
    window = window_for(day, stop, leave + time_in)
    following = work.links[link.next]
    while window > stop.first_window and day.windows[window, 0] + stop.service > following.latest:
        window -= 1
    leave = min(max(leave + time_in, day.windows[window, 0]), day.windows[window, 1]) + stop.service
    return time_in, drive(day, route, job, following.job, leave) - leave, window


@leaf
def duration_with(day: Day, work: Work, route: Record, node: int, job: int, legs: tuple[float, float, int]) -> float:
    """The route's duration with `job` after `node`, given what `fixed_visit` gives."""
    before, after = work.segments[node], work.segments[work.links[node].next]
    time_in, time_out, window = legs
    service = day.jobs[job].service
    until_job = before.busy_before + time_in
    until_next = until_job + service + time_out
    ready = max(before.ready + time_in, day.windows[window, 0]) + service
    back = max(ready + time_out + after.busy_after, after.back)
    depart_by = min(before.depart_by, min(day.windows[window, 1] - until_job, after.arrive_by - until_next))
    occupied = _with_break(day.vehicles[route.vehicle], until_next + after.busy_after, back, depart_by)
    return max(occupied, back - depart_by)


@kernel
def least_grace(day: Day, work: Work, route: Record) -> float:
    """The minutes of grace that the route uses at its earliest departure, with no break."""
    grace, link = 0.0, work.links[route.start]
    while link.next != route.end:
        link = work.links[link.next]
        job = day.jobs[link.job]
        grace += max(min(link.leave - job.service, job.closes) - job.punctual, 0.0)
    return grace


@kernel
def added_grace(day: Day, work: Work, route: Record, node: int, job: int, legs: tuple[float, float, int]) -> float:
    """What `job` after `node` adds to `least_grace`: its own lateness, and the delay that it passes on."""
    link, stop = work.links[node], day.jobs[job]
    start = max(link.leave + legs[0], stop.opens)
    grace, arrival = max(start - stop.punctual, 0.0), start + stop.service + legs[1]
    while link.next != route.end:
        node = link.next
        link = work.links[node]
        stop = day.jobs[link.job]
        was = link.leave - stop.service
        if arrival <= was:
            break
        grace += max(arrival - max(stop.punctual, was), 0.0)
        arrival += stop.service + work.segments[node].leg_time
    return grace
