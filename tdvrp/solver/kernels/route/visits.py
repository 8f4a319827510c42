"""Time through one job and the driver's break, forwards and backwards."""

from __future__ import annotations

from tdvrp.solver.kernels.compiler import kernel, leaf
from tdvrp.solver.kernels.records import NEVER, Day, Record
from tdvrp.solver.kernels.route.travel import drive

# The two earliest times at a point of a route: with no break so far, and with it taken.
Clock = tuple[float, float]


@leaf
def window_for(day: Day, job: Record, time: float) -> int:
    """The first window still open, or else the last."""
    window, last = job.first_window, job.first_window + job.window_count - 1
    while window < last and time > day.windows[window, 1]:
        window += 1
    return window


@leaf
def serve(day: Day, job: Record, arrival: float) -> float:
    """When the work ends."""
    opens = job.opens if job.window_count == 1 else day.windows[window_for(day, job, arrival), 0]
    return max(arrival, opens) + job.service if arrival <= job.closes else NEVER


@leaf
def reach_by(day: Day, job: Record, leave: float) -> float:
    """The latest arrival that ends the work by `leave`."""
    start, closes = leave - job.service, job.closes
    if job.window_count > 1:
        window = job.first_window + job.window_count - 1
        while window > job.first_window and start < day.windows[window, 0]:
            window -= 1
        closes = day.windows[window, 1]
    return min(start, closes) if start >= job.opens else -NEVER


@leaf
def loaded_at(day: Day, route: Record, opener: int, release: float) -> float:
    """When goods that are ready at `release` can be loaded at the job `opener`; NEVER if that depot has closed."""
    vehicle, job = day.vehicles[route.vehicle], day.jobs[opener]
    if release == -NEVER or (opener == vehicle.start_job and vehicle.is_mid_trip):
        return -NEVER
    return max(release, day.windows[window_for(day, job, release), 0]) if release <= job.closes else NEVER


@leaf
def ready_by(day: Day, closer: int, due: float) -> float:
    """By when a van must be ready to unload at the job `closer`, so that it starts by the cut-off `due`."""
    job = day.jobs[closer]
    return reach_by(day, job, due + job.service) if due < NEVER else NEVER


@leaf
def rest(route: Record, time: float) -> float:
    """When a break that may start at `time` ends."""
    return max(time, route.break_opens) + route.break_length if time <= route.break_due else NEVER


@leaf
def rest_by(route: Record, end: float) -> float:
    start = end - route.break_length
    return min(start, route.break_due) if start >= route.break_opens else -NEVER


@leaf
def serve_rested(day: Day, route: Record, job: Record, arrival: Clock, leave: float, due: float) -> float:
    """The earliest departure with the break taken: earlier on the route, before the work if that is not `due` sooner,
    or after it."""
    ready = min(arrival[1], rest(route, arrival[0]))
    return min(serve(day, job, ready) if ready <= due else NEVER, rest(route, leave))


@kernel
def visit(day: Day, route: Record, job: int, next_job: int, clock: Clock, due: float) -> Clock:
    """From leaving `job` to leaving `next_job`, whose work must be able to start by `due`."""
    arrival = drive(day, route, job, next_job, clock[0])
    leave = serve(day, day.jobs[next_job], arrival) if arrival <= due else NEVER
    if not route.has_break or leave == NEVER:
        return leave, NEVER
    rested = drive(day, route, job, next_job, clock[1]) if clock[1] < NEVER else NEVER
    return leave, serve_rested(day, route, day.jobs[next_job], (arrival, rested), leave, due)


@kernel
def joins(day: Day, route: Record, job: int, following: Record, clock: Clock, due: float) -> bool:
    """Whether the rest of a route, from the link `following`, can still be driven after leaving `job`."""
    arrival, latest = drive(day, route, job, following.job, clock[0]), min(following.latest, due)
    if arrival > latest:
        return False
    if not route.has_break or arrival <= following.latest_owing:
        return True
    return drive(day, route, job, following.job, clock[1]) <= latest


@leaf
def fits_between(day: Day, route: Record, before: Record, job: int, following: Record) -> bool:
    """Whether the job can be served in this gap. Since no vehicle overtakes, two legs decide it."""
    clock = visit(day, route, before.job, job, (before.leave, before.leave_rested), NEVER)
    return clock[0] <= following.latest and joins(day, route, job, following, clock, NEVER)
