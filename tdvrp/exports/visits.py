"""A route's activities as every export reads them: numbered, with the break folded in, and grouped into calls."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from tdvrp.display.numbering import stop_numbers
from tdvrp.exports.setbacks import called_off, is_cut_short, stranded_on
from tdvrp.model import TOLERANCE, Depot, Load, Place, Problem, Supplier
from tdvrp.schedule import RouteSchedule, Schedule
from tdvrp.schedule.results import Activity


@dataclass(frozen=True, kw_only=True)
class Visit:
    """An activity other than the break, with the break if that is taken just before or after it.

    A stop's `number` is that of its call, and its `sequence` counts every order. A failed stop keeps both.
    """

    activity: Activity
    number: int | None = None
    sequence: int | None = None
    rest: Activity | None = None
    rests_first: bool = False
    same_gate: bool = False  # a further order of the call before it
    is_done: bool = False
    is_cancelled: bool = False  # while the van was on its way there
    is_stranded: bool = False  # its goods are on a van that is out of service

    @property
    def place(self) -> Place:
        return self.activity.place

    @property
    def trip(self) -> int:
        return self.activity.trip

    @property
    def supplier(self) -> Supplier | None:
        """None unless this is a stop."""
        return self.place if self.activity.kind == "stop" and isinstance(self.place, Supplier) else None

    @property
    def is_served(self) -> bool:
        """Whether it is a stop that has not failed."""
        return self.activity.kind == "stop" and not self.activity.failed

    @property
    def arrive(self) -> float:
        return self.rest.arrive if self.rest and self.rests_first else self.activity.arrive

    @property
    def leave(self) -> float:
        return self.rest.leave if self.rest and not self.rests_first else self.activity.leave

    @property
    def distance(self) -> float:
        return self.activity.distance + (self.rest.distance if self.rest else 0.0)

    @property
    def only_loads(self) -> bool:
        """Whether it is a call at a depot that takes goods on and puts none down."""
        activity = self.activity
        return activity.kind == "unload" and has_goods(activity.taken_on) and not has_goods(activity.put_down)

    @property
    def is_at_dock(self) -> bool:
        return isinstance(self.place, Depot) and not self.place.is_home


def visits_of(problem: Problem, route: RouteSchedule) -> list[Visit]:
    """A route's visits in order. The one that a van is driving to can no longer change, but is not done."""
    now = problem.under_way.now if problem.under_way else None
    visits: list[Visit] = []
    rest, numbers = None, stop_numbers(problem, route.route)
    stranded = {supplier.id for supplier in stranded_on(problem, route)}
    cancelled = {supplier.id for supplier in called_off(problem, "cancelled")}
    for activity in route.activities:
        if activity.kind == "break":
            if visits and visits[-1].place == activity.place:
                visits[-1] = replace(visits[-1], rest=activity)
            else:
                rest = activity
            continue
        number, sequence = numbers[activity.id] if activity.kind == "stop" else (None, None)
        is_served = activity.kind == "stop" and not activity.failed
        visits.append(
            Visit(
                activity=activity,
                number=number,
                sequence=sequence,
                rest=rest,
                rests_first=rest is not None,
                same_gate=is_served and visits[-1].is_served and visits[-1].number == number,
                is_done=activity.is_past and (now is None or activity.leave <= now + TOLERANCE),
                is_cancelled=activity.failed and activity.id in cancelled,
                is_stranded=is_served and activity.id in stranded,
            )
        )
        rest = None
    return visits[:-1] if is_cut_short(problem, route) or _ends_where_it_stands(visits) else visits


def _ends_where_it_stands(visits: list[Visit]) -> bool:
    """A day that ends at its last delivery or unloading has no further place to go."""
    if len(visits) < 2 or (end := visits[-1]).activity.kind != "end":
        return False
    return end.place == visits[-2].place and not end.rest and not has_goods(end.activity.put_down)


def calls_of(visits: Iterable[Visit]) -> list[list[Visit]]:
    """Orders in a row at one gate are one call."""
    calls: list[list[Visit]] = []
    for visit in visits:
        if visit.same_gate and calls:
            calls[-1].append(visit)
        else:
            calls.append([visit])
    return calls


def count_calls(problem: Problem, route: RouteSchedule) -> int:
    return sum(visit.is_served and not visit.same_gate for visit in visits_of(problem, route))


def driven_routes(schedule: Schedule) -> dict[int, RouteSchedule]:
    """The routes that go out, by their place in the plan."""
    return {index: route for index, route in enumerate(schedule.routes) if route.is_used}


def dock_arrivals(problem: Problem, schedule: Schedule) -> list[tuple[RouteSchedule, Visit]]:
    """Every arrival of a van at a depot, earliest first."""
    arrivals = [
        (route, visit)
        for route in driven_routes(schedule).values()
        for visit in visits_of(problem, route)
        if visit.is_at_dock and visit.activity.kind != "start"
    ]
    return sorted(arrivals, key=lambda arrival: arrival[1].arrive)


def has_dock_work(problem: Problem, schedule: Schedule) -> bool:
    """Whether arrivals at the dock tell more than each van's return does."""
    kinds = {activity.kind for route in schedule.routes for activity in route.activities}
    return bool(schedule.vehicles) and ("unload" in kinds or bool(problem.other_depots))


def collected_on(problem: Problem, routes: Iterable[RouteSchedule]) -> Load:
    return total(problem, [one.taken_on for route in routes for one in route.activities if one.kind == "stop"])


def delivered_on(problem: Problem, routes: Iterable[RouteSchedule]) -> Load:
    return total(problem, [one.put_down for route in routes for one in route.activities if one.kind == "stop"])


def total(problem: Problem, loads: Sequence[Load]) -> Load:
    return tuple(sum((load[part] for load in loads), 0.0) for part in range(len(problem.units)))


def has_goods(load: Load) -> bool:
    return any(amount > TOLERANCE for amount in load)
