"""A route's exact best timing: the least grace, then the shortest duration, over all departures and breaks."""

from __future__ import annotations

from tdvrp.solver.kernels.compiler import kernel, leaf
from tdvrp.solver.kernels.records import CORNER_ROWS, LEEWAY, NEVER, Day, Record, Work
from tdvrp.solver.kernels.route.profiles import (
    Profile,
    add_corner,
    charge_grace,
    copy_profile,
    lasting,
    push_drive,
    push_window,
    push_work_break,
    straighten,
)

# Grace, duration and departure.
Timing = tuple[float, float, float]
# On the way to a node, with the break behind, with the break still to take, and for use within one push.
_ARRIVING, _RESTED, _OWING, _SCRATCH = range(CORNER_ROWS)


@kernel
def _push_leg(day: Day, work: Work, source: Profile, route: Record, link: Record) -> int:
    """Into the row of arrivals."""
    if day.rules.has_trip_hours and link.release > -NEVER:
        source = _SCRATCH, push_window(day, work, source, (_SCRATCH, 0), (-NEVER, link.release, NEVER, 0.0))
    count = push_drive(day, work, source, _ARRIVING, route, link)
    return _keep_cut_off(day, work, count, link)


@kernel
def _keep_cut_off(day: Day, work: Work, count: int, link: Record) -> int:
    """Drops from the row of arrivals those that are too late to unload at the end of the link's leg."""
    if day.rules.has_trip_hours and link.due < NEVER:
        count = push_window(day, work, (_ARRIVING, count), (_SCRATCH, 0), (-NEVER, -NEVER, link.due, 0.0))
        copy_profile(work, (_SCRATCH, count), _ARRIVING)
    return count


@kernel
def _push_job(day: Day, work: Work, source: Profile, row: int, link: Record) -> int:
    """The work at this link's node, without the departures that would make a later one late."""
    job = day.jobs[link.job]
    target = _SCRATCH if job.punctual < job.closes else row
    written, missed = 0, -NEVER
    for window in range(job.first_window, job.first_window + job.window_count):
        closes = min(day.windows[window, 1], link.latest + LEEWAY / 100)
        written = push_window(
            day, work, source, (target, written), (missed, day.windows[window, 0], closes, job.service)
        )
        missed = day.windows[window, 1]
    if target != row:
        written = charge_grace(day, work, (target, written), row, job.punctual + job.service)
    return straighten(work, row, written) if job.service == 0 and written > 2 else written


@leaf
def _better(best: Timing, corner: tuple[float, float, float]) -> Timing:
    departure, time, grace = corner
    if grace < best[0] - LEEWAY or (grace <= best[0] + LEEWAY and time - departure < best[1] - LEEWAY):
        return grace, time - departure, departure
    return best


@kernel
def _best_return(day: Day, work: Work, count: int, back: tuple[float, float], longest: float, best: Timing) -> Timing:
    """The better of `best` and the returns in the row of arrivals. The day may end within `back`."""
    count = push_window(day, work, (_ARRIVING, count), (_SCRATCH, 0), (-NEVER, back[0], back[1], 0.0))
    for index in range(count):
        early, late = work.corners[_SCRATCH, max(index - 1, 0)], work.corners[_SCRATCH, index]
        fits = late.time - late.departure <= longest
        if early.grace != late.grace and fits != (early.time - early.departure <= longest):
            best = _better(best, lasting(early, late, longest - LEEWAY))
        if fits:
            best = _better(best, (late.departure, late.time, late.grace))
    return best


@leaf
def _longest(work: Work, vehicle: Record) -> float:
    return NEVER if work.state.overtime_price else vehicle.longest_shift


@kernel
def _finish(day: Day, work: Work, route: Record, node: int, count: int, best: Timing) -> Timing:
    """Drives on to the end with no break to come; the rested row holds the times of leaving `node`."""
    vehicle, link = day.vehicles[route.vehicle], work.links[node]
    while count:
        count = _push_leg(day, work, (_RESTED, count), route, link)
        if link.next == route.end:
            back = day.jobs[vehicle.end_job].opens, vehicle.ends
            return _best_return(day, work, count, back, _longest(work, vehicle), best)
        link = work.links[link.next]
        count = _push_job(day, work, (_ARRIVING, count), _RESTED, link)
    return best


@kernel
def _rest_and_finish(day: Day, work: Work, route: Record, node: int, count: int, at_next: bool, best: Timing) -> Timing:
    """Takes the break on leaving `node`, whose times are in the owing row, or else on arriving `at_next`."""
    vehicle, link, first = day.vehicles[route.vehicle], work.links[node], 0
    while True:
        source = (_ARRIVING, _push_leg(day, work, (_OWING, count), route, link)) if at_next else (_OWING, count)
        if vehicle.follows_work:
            rested, first = push_work_break(day, work, source, first, _RESTED, vehicle)
        else:
            pause = -NEVER, vehicle.break_opens, vehicle.break_due, vehicle.break_length
            rested, first = push_window(day, work, source, (_RESTED, 0), pause), source[1]
        if at_next:
            arrivals = _ARRIVING, _keep_cut_off(day, work, copy_profile(work, (_RESTED, rested), _ARRIVING), link)
            rested = _push_job(day, work, arrivals, _RESTED, work.links[link.next])
        best = _finish(day, work, route, link.next if at_next else node, rested, best)
        if first >= source[1]:
            return best


@kernel
def _clock_span(work: Work, source: Profile, vehicle: Record) -> tuple[float, float]:
    """The least and the greatest time in a profile, on the clock by which the vehicle's break goes."""
    least, most = NEVER, -NEVER
    for index in range(source[1]):
        corner = work.corners[source[0], index]
        time = corner.time - corner.departure if vehicle.follows_work else corner.time
        least, most = min(least, time), max(most, time)
    return least, most


@leaf
def _start(day: Day, work: Work, row: int, first: float, last: float) -> int:
    if first > last:
        return 0
    return add_corner(day, work, row, add_corner(day, work, row, 0, (first, first, 0.0)), (last, last, 0.0))


@kernel
def best_timing(day: Day, work: Work, route: Record) -> Timing:
    """The duration is NEVER if no departure keeps the rules."""
    vehicle, node = day.vehicles[route.vehicle], route.start
    link = work.links[node]
    first = link.leave_rested if vehicle.has_break else link.leave
    count = _start(day, work, _RESTED, first, min(link.latest, vehicle.last_departure))
    best = _finish(day, work, route, node, count, (NEVER, NEVER, first))
    if not vehicle.has_break:
        return best
    count = _start(day, work, _OWING, link.leave, min(link.latest_owing, vehicle.last_departure))
    while count and _clock_span(work, (_OWING, count), vehicle)[0] <= vehicle.break_due:
        arrivals = _push_leg(day, work, (_OWING, count), route, link)
        is_last = link.next == route.end
        # While the next step still ends before the break may start, resting now gains nothing.
        may_gain = is_last or not arrivals or _clock_span(work, (_ARRIVING, arrivals), vehicle)[1] > vehicle.break_opens
        if (node != route.start or vehicle.rests_at_start) and may_gain:
            best = _rest_and_finish(day, work, route, node, count, False, best)
        if not is_last and arrivals:
            best = _rest_before_next(day, work, route, node, count, best)
        arrivals = _push_leg(day, work, (_OWING, count), route, link)
        if is_last:
            longest = min(_longest(work, vehicle), vehicle.break_due if vehicle.follows_work else NEVER)
            back = day.jobs[vehicle.end_job].opens, work.links[route.end].latest_owing
            return _best_return(day, work, arrivals, back, longest, best)
        node = link.next
        link = work.links[node]
        count = _push_job(day, work, (_ARRIVING, arrivals), _OWING, link)
    return best


@leaf
def _rest_before_next(day: Day, work: Work, route: Record, node: int, count: int, best: Timing) -> Timing:
    """Tries the break before the next node's work, unless that work ends before the break may start."""
    vehicle, link = day.vehicles[route.vehicle], work.links[node]
    arrivals = _push_leg(day, work, (_OWING, count), route, link)
    done = _push_job(day, work, (_ARRIVING, arrivals), _RESTED, work.links[link.next])
    if done and _clock_span(work, (_RESTED, done), vehicle)[1] > vehicle.break_opens:
        return _rest_and_finish(day, work, route, node, count, True, best)
    return best
