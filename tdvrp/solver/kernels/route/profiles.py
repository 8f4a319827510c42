"""The piecewise-linear function from a route's departure to the time, and the grace used, at some point of it.

A profile is a row of corners in `work.corners`. Each push reads one row, writes another, and returns the count.
"""

from __future__ import annotations

from tdvrp.solver.kernels.compiler import kernel, leaf
from tdvrp.solver.kernels.records import STRAIGHT, Day, Record, Work
from tdvrp.solver.kernels.route.travel import arrive, leave_by, period_at

# A row of `work.corners`, and how many corners it holds.
Profile = tuple[int, int]


@leaf
def add_corner(day: Day, work: Work, row: int, count: int, corner: tuple[float, float, float]) -> int:
    """Appends (departure, time, grace). A full row drops the latest departures, so the price can only be too high."""
    if count == day.rules.corner_limit:
        return count
    written = work.corners[row, count]
    written.departure, written.time, written.grace = corner
    return count + 1


@leaf
def _passing(early: Record, late: Record, time: float, new_time: float) -> tuple[float, float, float]:
    """The corner between these two that has this `time`, which then becomes `new_time`."""
    span = late.time - early.time
    departure = early.departure + (late.departure - early.departure) * (time - early.time) / span
    grace = early.grace
    if late.grace != grace:
        grace += (late.grace - grace) * (time - early.time) / span
    return departure, new_time, grace


@leaf
def lasting(early: Record, late: Record, duration: float) -> tuple[float, float, float]:
    """The corner between these two that has been out for this long."""
    so_far = early.time - early.departure
    share = (duration - so_far) / (late.time - late.departure - so_far)
    departure = early.departure + share * (late.departure - early.departure)
    return departure, departure + duration, early.grace + share * (late.grace - early.grace)


@kernel
def push_drive(day: Day, work: Work, source: Profile, row: int, route: Record, link: Record) -> int:
    """Along the link's leg and its set-up, with a corner wherever the drive starts or ends on the edge of a period."""
    free_time, speed_class = link.free_time * route.pace, link.speed_class
    early = work.corners[source[0], 0]
    arrival = arrive(day, early.time, free_time, speed_class)
    written = add_corner(day, work, row, 0, (early.departure, arrival + link.setup, early.grace))
    leaving, arriving = period_at(day, early.time), period_at(day, arrival)
    for index in range(1, source[1]):
        late = work.corners[source[0], index]
        arrival = arrive(day, late.time, free_time, speed_class)
        while day.period_edges[leaving + 1] < late.time or day.period_edges[arriving + 1] < arrival:
            time, reached = day.period_edges[leaving + 1], day.period_edges[arriving + 1]
            leaves_for_edge = leave_by(day, reached, free_time, speed_class) if reached < arrival else late.time
            if reached < arrival and leaves_for_edge < time:
                time = leaves_for_edge
                arriving += 1
            else:
                reached = arrive(day, time, free_time, speed_class)
                leaving += 1
            if early.time < time < late.time and early.departure < late.departure:
                written = add_corner(day, work, row, written, _passing(early, late, time, reached + link.setup))
        written = add_corner(day, work, row, written, (late.departure, arrival + link.setup, late.grace))
        early = late
    return written


@kernel
def push_window(day: Day, work: Work, source: Profile, target: Profile, span: tuple[float, float, float, float]) -> int:
    """Appends the departures that arrive after `missed` and by `closes`, wait for `opens`, and stay for `length`."""
    (old, count), (row, written) = source, target
    missed, opens, closes, length = span
    index = 0
    while index < count and work.corners[old, index].time <= missed:
        index += 1
    if index == count or opens > closes or work.corners[old, 0].time > closes:
        return written
    if written > 0:
        # A moment later than the last window allows means waiting for this one.
        last = work.corners[row, written - 1]
        written = add_corner(day, work, row, written, (last.departure, opens + length, last.grace))
    # Of departures that all wait for the opening, only the last can be the shortest, unless an earlier one uses less
    # grace or brings a break forward.
    while index < count and work.corners[old, index].time <= opens:
        corner = work.corners[old, index]
        index += 1
        is_needed = index == count or (index == 1 and day.rules.has_work_breaks)
        if is_needed or corner.grace > 0 or work.corners[old, index].grace > 0:
            written = add_corner(day, work, row, written, (corner.departure, opens + length, corner.grace))
    if 0 < index < count:
        early, late = work.corners[old, index - 1], work.corners[old, index]
        written = add_corner(day, work, row, written, _passing(early, late, opens, opens + length))
    while index < count:
        corner = work.corners[old, index]
        if corner.time > closes:
            early = work.corners[old, index - 1]
            return add_corner(day, work, row, written, _passing(early, corner, closes, closes + length))
        written = add_corner(day, work, row, written, (corner.departure, corner.time + length, corner.grace))
        index += 1
    return written


@kernel
def push_work_break(day: Day, work: Work, source: Profile, first: int, row: int, vehicle: Record) -> tuple[int, int]:
    """A break counted from the departure, for the next unbroken run of departures from corner `first` that allow it.

    Returns the count, and the corner at which to look for another run.
    """
    old, count = source
    opens, due, length = vehicle.break_opens, vehicle.break_due, vehicle.break_length
    written = 0
    for index in range(first, count):
        late = work.corners[old, index]
        early = work.corners[old, max(index - 1, first)]
        was, worked = early.time - early.departure, late.time - late.departure
        for turn in range(2):
            edge = opens if (turn == 0) == (worked > was) else due
            if min(was, worked) < edge < max(was, worked):
                departure, time, grace = lasting(early, late, edge)
                written = add_corner(day, work, row, written, (departure, time + length, grace))
        if worked <= due:
            ends = max(late.time, late.departure + opens) + length
            written = add_corner(day, work, row, written, (late.departure, ends, late.grace))
        elif written:
            return written, index
    return written, count


@kernel
def charge_grace(day: Day, work: Work, source: Profile, row: int, punctual: float) -> int:
    """Adds the minutes by which each departure passes `punctual` to its grace."""
    written = 0
    for index in range(source[1]):
        early, late = work.corners[source[0], max(index - 1, 0)], work.corners[source[0], index]
        if early.time < punctual < late.time:
            written = add_corner(day, work, row, written, _passing(early, late, punctual, punctual))
        grace = late.grace + max(late.time - punctual, 0.0)
        written = add_corner(day, work, row, written, (late.departure, late.time, grace))
    return written


@kernel
def straighten(work: Work, row: int, count: int) -> int:
    """Drops corners that lie on a straight line. Without loading times nearly all do, and they would pile up."""
    kept = 0
    for index in range(1, count - 1):
        early, middle, late = work.corners[row, kept], work.corners[row, index], work.corners[row, index + 1]
        span = late.departure - early.departure
        bend = (middle.time - early.time) * span - (late.time - early.time) * (middle.departure - early.departure)
        if abs(bend) >= STRAIGHT * span or early.grace != late.grace:
            kept += 1
            work.corners[row, kept] = middle
    work.corners[row, kept + 1] = work.corners[row, count - 1]
    return kept + 2


@leaf
def copy_profile(work: Work, source: Profile, row: int) -> int:
    for index in range(source[1]):
        work.corners[row, index] = work.corners[source[0], index]
    return source[1]
