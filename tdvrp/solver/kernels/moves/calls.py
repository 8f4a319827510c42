"""Moves on a route's calls at depots: dropping them, redirecting them, and trading whole trips."""

from __future__ import annotations

from tdvrp.solver.kernels.chance import below, uniform
from tdvrp.solver.kernels.compiler import kernel, leaf
from tdvrp.solver.kernels.records import NEVER, NONE, Day, Record, Work
from tdvrp.solver.kernels.route.edits import connect, set_job, unlink
from tdvrp.solver.kernels.route.travel import distance_between
from tdvrp.solver.kernels.route.trips import can_merge, has_begun, is_stop, sum_trip, sum_trips


@leaf
def _tightens_hours(day: Day, work: Work, call: int) -> bool:
    """Whether merging the trips at this call would hold the earlier one back, or hurry the later one."""
    if not day.rules.has_trip_hours:
        return False
    link, last = work.links[call], work.links[work.links[call].previous]
    opener = work.links[last.opener]
    return (
        link.release > max(opener.release, opener.leave) or last.due < work.links[work.links[link.closer].previous].due
    )


@kernel
def drop_calls(day: Day, work: Work, route: Record, merge_share: float) -> None:
    """Drops each call that ends or begins an empty trip to no purpose, and a share of those that goods do not need."""
    sum_trips(day, work, route)
    call = work.links[route.start].closer
    is_idle = True
    while call != route.end:
        link = work.links[call]
        last, closer = link.previous, link.closer
        is_idle = is_idle and not is_stop(day, last)
        is_pointless = not has_begun(day, work, route, last) or not is_stop(day, link.next)
        is_wanted = is_pointless or (uniform(work.state) < merge_share and not _tightens_hours(day, work, call))
        if is_wanted and can_merge(day, work, route, call):
            unlink(day, work, route, call)
            sum_trip(day, work, route, work.links[last].opener)
        elif day.rules.depot_count > 1 and uniform(work.state) < merge_share:
            _redirect(day, work, route, call)
        call = closer
    if is_idle and not is_stop(day, work.links[route.end].previous):
        while work.links[route.start].next != route.end:
            unlink(day, work, route, work.links[route.start].next)


@kernel
def _redirect(day: Day, work: Work, route: Record, call: int) -> None:
    """To the depot that is least out of the way."""
    link, first_call, least = work.links[call], day.vehicles[route.vehicle].first_call, NEVER
    origin, target = work.links[link.previous].place + route.first_row, work.links[link.next].place
    for job in range(first_call, first_call + day.rules.depot_count):
        place = day.jobs[job].place
        way = distance_between(day, origin, place) + distance_between(day, place + route.first_row, target)
        if way < least and not (day.rules.has_surcharges and day.surcharge[job, route.vehicle]):
            least = way
            set_job(day, link, job)
    connect(day, work, route, link.previous, call)
    connect(day, work, route, call, link.next)


@kernel
def random_opener(work: Work, route: Record) -> int:
    """The node that one of the route's trips leaves from."""
    node = route.start
    for _ in range(below(work.state, route.call_count + 1)):
        node = work.links[node].closer
    return node


@kernel
def exchange_trips(day: Day, work: Work, opener: int, other_opener: int) -> None:
    """Two trips, of one touched route or two, trade their stops. Doing it again undoes it. The caller refreshes."""
    link, other = work.links[opener], work.links[other_opener]
    first, last = link.next, work.links[link.closer].previous
    other_first, other_last = other.next, work.links[other.closer].previous
    _fill_trip(day, work, opener, other_first if is_stop(day, other_first) else NONE, other_last)
    _fill_trip(day, work, other_opener, first if is_stop(day, first) else NONE, last)


@leaf
def _fill_trip(day: Day, work: Work, opener: int, first: int, last: int) -> None:
    route, closer = work.routes[work.links[opener].route], work.links[opener].closer
    if first != NONE:
        connect(day, work, route, opener, first)
    connect(day, work, route, opener if first == NONE else last, closer)
