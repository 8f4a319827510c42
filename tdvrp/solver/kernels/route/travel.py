"""Distance and time along one leg, forwards and backwards. NEVER stands for too late."""

from __future__ import annotations

import math

from tdvrp.solver.kernels.compiler import leaf
from tdvrp.solver.kernels.records import NEVER, PERIOD_BUCKETS, Day, Record


@leaf
def _straight_line(day: Day, origin: int, target: int) -> float:
    """On a globe the arc is a short series in the chord, which is exact to rounding for a day's driving."""
    x = day.points[origin, 0] - day.points[target, 0]
    y = day.points[origin, 1] - day.points[target, 1]
    z = day.points[origin, 2] - day.points[target, 2]
    square = x * x + y * y + z * z
    bend = square * day.rules.line_bend
    scale = day.rules.line_scale * day.points[origin, 3] * day.points[target, 3]
    return scale * math.sqrt(square) * (1 + bend * (1 / 24 + bend * (3 / 640 + bend * (5 / 7168))))


@leaf
def distance_between(day: Day, row: int, target: int) -> float:
    """`row` is the place of origin, plus the vehicle's first row."""
    return day.distance[row, target] if day.rules.has_matrix else _straight_line(day, row, target)


@leaf
def time_between(day: Day, row: int, target: int) -> float:
    return day.time[row, target] if day.rules.has_matrix else _straight_line(day, row, target)


@leaf
def class_of(day: Day, row: int, target: int) -> int:
    return day.speed_class[row, target] if day.rules.has_classes else 0


@leaf
def setup_between(day: Day, job: int, next_job: int) -> float:
    if not day.rules.has_setup or day.jobs[job].gate == day.jobs[next_job].gate:
        return 0.0
    return day.jobs[next_job].setup


@leaf
def period_at(day: Day, time: float) -> int:
    bucket = (time - day.rules.first_bucket_time) * day.rules.buckets_per_time
    period = day.period_of_bucket[int(min(max(bucket, 0.0), PERIOD_BUCKETS - 1.0))]
    while time >= day.period_edges[period + 1]:
        period += 1
    return period


@leaf
def arrive(day: Day, time: float, free_time: float, speed_class: int) -> float:
    if not day.rules.has_traffic:
        return time + free_time
    period = period_at(day, time)
    end = time + free_time * day.paces[speed_class, period]
    while end > day.period_edges[period + 1]:
        edge = day.period_edges[period + 1]
        end = edge + (end - edge) * (day.paces[speed_class, period + 1] / day.paces[speed_class, period])
        period += 1
    return end


@leaf
def leave_by(day: Day, time: float, free_time: float, speed_class: int) -> float:
    if not day.rules.has_traffic:
        return time - free_time
    period = period_at(day, time)
    start = time - free_time * day.paces[speed_class, period]
    while start < day.period_edges[period]:
        edge = day.period_edges[period]
        start = edge - (edge - start) * (day.paces[speed_class, period - 1] / day.paces[speed_class, period])
        period -= 1
    return start


@leaf
def drive(day: Day, route: Record, job: int, next_job: int, time: float) -> float:
    """When the route's vehicle is ready to work at `next_job`, over a leg that is not linked yet."""
    row, target = day.jobs[job].place + route.first_row, day.jobs[next_job].place
    arrival = arrive(day, time, time_between(day, row, target) * route.pace, class_of(day, row, target))
    return arrival + setup_between(day, job, next_job)


@leaf
def follow(day: Day, route: Record, link: Record, time: float) -> float:
    """When the vehicle is ready to work at the end of the link's leg, if it is free to leave at `time`."""
    if day.rules.has_trip_hours:
        time = max(time, link.release)
    arrival = arrive(day, time, link.free_time * route.pace, link.speed_class) + link.setup
    return NEVER if day.rules.has_trip_hours and arrival > link.due else arrival


@leaf
def follow_by(day: Day, route: Record, link: Record, time: float) -> float:
    """The latest departure that ends the link's leg by `time`."""
    if day.rules.has_trip_hours:
        time = min(time, link.due)
    leave = leave_by(day, time - link.setup, link.free_time * route.pace, link.speed_class)
    return -NEVER if day.rules.has_trip_hours and leave < link.release else leave
