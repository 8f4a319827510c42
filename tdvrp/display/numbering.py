"""A stop's one number, on screen and in every export: the one on the sheet that its driver holds."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from tdvrp.model import Plan, Problem, Route, UnderWay, Unload
from tdvrp.model.edits import calls_of


class StopNumber(NamedTuple):
    """Orders in a row at one gate share a `call`, while `order` counts each. Both start at 1."""

    call: int
    order: int


def stop_numbers(problem: Problem, route: Route) -> dict[str, StopNumber]:
    """By supplier id. On a day under way a failed stop keeps its number, and one that has gone leaves a gap."""
    numbers: dict[str, StopNumber] = {}
    call, gate = 0, None
    for stop in _sheet_of(problem.under_way, route) if problem.under_way else calls_of(route):
        if isinstance(stop, Unload):
            gate = None
            continue
        position = problem.supplier(stop).position if stop in problem.numbers else None
        if position is None or position != gate:
            call += 1
        gate, numbers[stop] = position, StopNumber(call, len(numbers) + 1)
    return numbers


def _sheet_of(under_way: UnderWay, route: Route) -> list[str | Unload]:
    """The calls on the driver's sheet, or on the next one if the route has gained a stop or changed its order."""
    log = under_way.log_of(route.vehicle_type, route.number)
    called = [done.id for done in log.done if done.kind == "stop"] if log else []
    issued, morning = _route_in(under_way.issued, route), _route_in(under_way.morning, route)
    ahead = [stop for stop in route.stops if stop not in called]
    sheet = issued if set(route.stops) <= set(issued.stops) and _keeps_order(ahead, issued.stops) else route
    # A revised sheet that only leaves stops out keeps the morning's numbers.
    calls = calls_of(morning if _keeps_order(sheet.stops, morning.stops) else sheet)
    for place, stop in enumerate(called):
        if stop not in calls:  # it failed before this sheet was made
            calls.insert(calls.index(called[place - 1]) + 1 if place else 0, stop)
    return calls


def _route_in(plan: Plan | None, route: Route) -> Route:
    """The same vehicle's route in another plan. Empty if it has none."""
    van = route.vehicle_type, route.number
    routes = plan.routes if plan else ()
    return next((other for other in routes if (other.vehicle_type, other.number) == van), Route())


def _keeps_order(stops: Iterable[str], whole: Sequence[str]) -> bool:
    remaining = iter(whole)
    return all(stop in remaining for stop in stops)
