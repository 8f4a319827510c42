"""The forward and backward passes that make each check of a move take constant time."""

from __future__ import annotations

from tdvrp.solver.kernels.compiler import kernel, leaf
from tdvrp.solver.kernels.records import NEVER, Day, Record, Work
from tdvrp.solver.kernels.route.travel import follow, follow_by
from tdvrp.solver.kernels.route.visits import reach_by, rest, rest_by, serve, serve_rested


@kernel
def pass_forward(day: Day, work: Work, route: Record, node: int, whole: bool) -> None:
    """Updates the earliest departures after `node`; unless `whole`, only for as long as they change."""
    link = work.links[node]
    leave, rested = link.leave, link.leave_rested
    while link.next != route.end:
        leg, link = link, work.links[link.next]
        job = day.jobs[link.job]
        arrival = follow(day, route, leg, leave)
        leave = serve(day, job, arrival)
        if route.has_break:
            rested = follow(day, route, leg, rested) if rested < NEVER else NEVER
            rested = serve_rested(
                day, route, job, (arrival, rested), leave, leg.due if day.rules.has_trip_hours else NEVER
            )
        if not whole and leave == link.leave and rested == link.leave_rested:
            return
        link.leave, link.leave_rested = leave, rested


@kernel
def pass_backward(day: Day, work: Work, route: Record, node: int, whole: bool) -> None:
    """Updates the latest arrivals before `node`. At the start node they are the latest departures."""
    link = work.links[node]
    latest, owing = link.latest, link.latest_owing
    while node != route.start:
        node = link.previous
        link = work.links[node]
        job = day.jobs[link.job]
        leave = follow_by(day, route, link, latest)
        latest = leave if node == route.start else reach_by(day, job, leave)
        if route.has_break:
            owing = follow_by(day, route, link, owing) if owing > -NEVER else -NEVER
            if node != route.start:
                ready = min(latest, work.links[link.previous].due) if day.rules.has_trip_hours else latest
                owing = max(reach_by(day, job, max(owing, rest_by(route, leave))), rest_by(route, ready))
            elif day.vehicles[route.vehicle].rests_at_start:
                owing = max(owing, rest_by(route, leave))
        if not whole and latest == link.latest and owing == link.latest_owing:
            return
        link.latest, link.latest_owing = latest, owing


@leaf
def _last_departure(day: Day, work: Work, route: Record, vehicle: Record) -> float:
    """No departure after this one is on time, even at the day's best speeds."""
    link, busy, last = work.links[route.start], 0.0, vehicle.last_departure
    while link.next != route.end:
        busy += link.free_time * route.pace * day.best_pace[link.speed_class] + link.setup
        link = work.links[link.next]
        last = min(last, day.jobs[link.job].closes - busy)
        busy += day.jobs[link.job].service
    return last


@leaf
def set_shift(day: Day, work: Work, route: Record) -> None:
    """Sets the times at the route's two ends, and the window of its break.

    Leaving once a break by the clock is due counts as rested, and being back by then as owing none. A break that
    follows work gets the window that any departure could give it; exact pricing decides the rest.
    """
    vehicle, start, end = day.vehicles[route.vehicle], work.links[route.start], work.links[route.end]
    # A van that has left waits for its goods as part of its day.
    leaves_later = day.rules.has_trip_hours and not vehicle.has_left
    start.leave = max(vehicle.starts, start.release) if leaves_later else vehicle.starts
    first_return = day.jobs[vehicle.end_job].opens
    start.leave_rested, end.latest_owing = NEVER, -NEVER
    end.latest = vehicle.ends if first_return <= vehicle.ends else -NEVER
    if not vehicle.has_break:
        return
    route.break_opens, route.break_due = vehicle.break_opens, vehicle.break_due
    if vehicle.follows_work:
        route.break_opens += vehicle.starts
        route.break_due += _last_departure(day, work, route, vehicle)
    elif vehicle.rests_at_start:
        start.leave_rested = rest(route, start.leave)
    elif vehicle.break_due <= vehicle.last_departure:
        start.leave_rested = max(start.leave, vehicle.break_due)
    if first_return <= route.break_due:
        end.latest_owing = min(end.latest, route.break_due)


@leaf
def keeps_rules(day: Day, work: Work, route: Record) -> bool:
    """All rules but those that need exact pricing: the longest shift, and a break that follows work."""
    if route.stop_count == 0:
        return True
    vehicle, start = day.vehicles[route.vehicle], work.links[route.start]
    if (route.overload and not work.state.overload_price) or route.is_misloaded:
        return False
    if route.needs & ~vehicle.features or route.surcharge >= NEVER or route.trip_count > vehicle.max_trips:
        return False
    if route.stop_count > vehicle.max_stops or route.distance > vehicle.max_distance:
        return False
    if start.leave > vehicle.last_departure:
        return False
    if vehicle.has_break:
        return start.leave <= start.latest_owing or start.leave_rested <= start.latest
    return start.leave <= start.latest
