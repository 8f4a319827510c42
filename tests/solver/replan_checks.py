"""A tiny day is planned, driven for a while and replanned. The evaluator and the search must agree with `timetable`."""

import random
from collections import Counter
from dataclasses import replace

from tdvrp.model import Plan, Project, Route, SearchSettings, Supplier, Unload
from tdvrp.model.edits import with_calls
from tdvrp.replanning import events
from tdvrp.replanning.recording import record
from tdvrp.replanning.rest import replan_rest
from tdvrp.schedule import Evaluator
from tdvrp.solver.search import search
from tests.solver.enumeration import may_call, orders
from tests.solver.timetable import Van, slow_day
from tests.solver.tiny_days import mixed_day

GENERATIONS = 10
_ROUTES_TRIED = 6
_CLOSE = 1e-3


class DifferenceError(Exception):
    """Its arguments are the kind of difference and its figures."""


def replan_fault(seed, generations=GENERATIONS, seen=None):
    """None, or the kind of difference and its figures. `seen` counts what the day put to the test."""
    draw, seen = random.Random(f"replan {seed}"), Counter() if seen is None else seen
    settings = SearchSettings(generations=generations, threads=1)
    try:
        morning = _morning(draw, seed, settings)
        _check_plan(morning.problem, morning.plan, Plan(), seen)
        project = _under_way(draw, morning)
        day, plan = project.problem, project.plan
        _check_plan(day, replan_rest(project).plan, plan, seen)
        _check_search(draw, day, search(day, settings, start=plan).plan, plan, seen)
    except DifferenceError as difference:
        return difference.args
    return None


def _morning(draw, seed, settings):
    """Half of the days have a safety margin. The last supplier has not ordered yet."""
    day = mixed_day(seed)
    suppliers = [*day.suppliers[:-1], replace(day.suppliers[-1], skipped=True)]
    day = replace(day, suppliers=suppliers, safety=draw.choice([0, 0, 0.5, 1]))
    return Project(problem=day, plan=search(day, replace(settings, generations=2)).plan, search=settings)


def _under_way(draw, morning):
    """The day at some moment of its routes, after one event and the last supplier's order."""
    routes = Evaluator(morning.problem).routes(morning.plan.routes)
    times = [one.leave for route in routes for one in route.activities] or [480]
    now = round(max(draw.choice(times) + draw.uniform(-30, 45), 420), 1)
    happenings = [[], [events.SlowerTraffic(draw.choice([0.2, 1]))]]
    if routes:
        route = draw.choice(routes)
        stop = draw.choice(route.stops)
        happenings += [[events.Delayed(route.label, draw.choice([10, 60]))], [events.OutOfService(route.label)]]
        happenings += [[events.Cancelled(stop.id)]]
        if stop.arrive <= now:
            happenings += [[events.Failed(stop.id)], [events.Collected(stop.id, now, (draw.choice([30, 600]),))]]
    project = record(morning, now, draw.choice(happenings))
    suppliers = project.problem.suppliers
    day = replace(project.problem, suppliers=[*suppliers[:-1], replace(suppliers[-1], skipped=False)])
    return replace(project, problem=day)


def _calls_ahead(route):
    return [one.place for one in route.activities if one.kind in ("stop", "unload") and not one.is_past]


def _name(route):
    return f"{route.label}: {' '.join(call.id for call in _calls_ahead(route))}"


def _check_plan(day, plan, before, seen):
    """Both readings find that each route which the search made keeps the rules."""
    for route in Evaluator(day).schedule(plan).routes:
        if any(isinstance(call, Supplier) for call in _calls_ahead(route)):
            if route.violations and route.route not in before.routes:
                raise DifferenceError("the search breaks a rule", f"{_name(route)}. {route.violations[0].message}")
            _check_route(day, route, seen)


def _check_route(day, route, seen):
    """The evaluator's verdict, figures and margin against the timetable's."""
    van, calls = Van(day, route.vehicle, route.route.number), _calls_ahead(route)
    is_allowed = van.may_make(calls)
    is_allowed &= all(may_call(route.vehicle, van.number, one) for one in calls if isinstance(one, Supplier))
    seen.update(one.rule for one in (*route.violations, *route.warnings))
    if route.violations:
        if is_allowed and van.timed(calls):
            raise DifferenceError("only the evaluator refuses", f"{_name(route)}. {route.violations[0].message}")
        return
    timed = is_allowed and van.timed(calls, route.depart)
    if not timed:
        raise DifferenceError("only the timetable refuses", _name(route))
    ours = sum(one.grace for one in route.activities if not one.is_past), route.duration, route.distance
    # With a margin, the break keeps its place of the slow day, which need not be the quickest.
    may_be_slower = day.safety and route.vehicle.driver_break and ours[1] > timed.duration
    if any(abs(own - other) > _CLOSE for own, other in zip(ours, timed, strict=True)) and not may_be_slower:
        raise DifferenceError("the figures differ", f"{_name(route)}: {ours} against {timed}")
    seen.update({"legal": 1, "under way": van.standing.began is not None, "rest": bool(route.rest)})
    if day.safety:
        _check_margin(day, route, calls)


def _slow_van(day, vehicle, number):
    slow = slow_day(day)
    return Van(slow, slow.vehicle_type(vehicle.name), number)


def _check_margin(day, route, calls):
    van = _slow_van(day, route.vehicle, route.route.number)
    calls = [van.day.supplier(call.id) if isinstance(call, Supplier) else call for call in calls]
    is_warned = any(one.rule == "margin" for one in route.warnings)
    if is_warned == bool(van.timed(calls, route.depart)):
        raise DifferenceError("a needless warning" if is_warned else "no warning of a lost margin", _name(route))
    if is_warned and (best := van.timed(calls)) and not best.grace:
        raise DifferenceError("another departure would keep the margin", _name(route))


def _check_search(draw, day, plan, before, seen):
    """It serves as many as any plan does, and the evaluator also agrees on routes that the search did not choose."""
    _check_plan(day, plan, before, seen)
    evaluator, vans = Evaluator(day), _vans(day)
    taken = {one.id for van in vans for one in (*van.standing.served, *van.standing.carried)}
    free = [one for one in day.suppliers if day.is_active(one) and one.id not in taken]
    servable = {frozenset()}
    for van in vans:
        own = [one for one in (*van.standing.carried, *free) if may_call(van.vehicle, van.number, one)]
        every, sets = list(orders(van, own)), set()
        for calls in draw.sample(every, min(len(every), _ROUTES_TRIED)):
            _check_route(day, evaluator.route(_route_of(van, calls)), seen)
        for calls in every:
            stops = frozenset(call.id for call in calls if isinstance(call, Supplier))
            if stops not in sets and van.timed(calls):
                sets.add(stops)
        servable |= {others | stops for others in servable for stops in sets if others.isdisjoint(stops)}
    carried = {one.id for van in vans for one in van.standing.carried}

    def worth(stops):
        """Deliveries on board come first."""
        return sorted(((stop in carried, day.supplier(stop).priority) for stop in stops), reverse=True)

    routes = evaluator.routes(plan.routes)
    found = {call.id for route in routes for call in _calls_ahead(route) if isinstance(call, Supplier)}
    best = max(servable, key=worth)
    if worth(found) < worth(best):
        raise DifferenceError("the search leaves someone out", f"{sorted(found)} against {sorted(best)}")


def _vans(day):
    """Of a type with no limit, two more than there are suppliers, since ties may leave the first two idle."""
    counts = (len(day.suppliers) + 2 if vehicle.count is None else vehicle.count for vehicle in day.fleet)
    return [
        Van(day, vehicle, number)
        for vehicle, count in zip(day.fleet, counts, strict=True)
        for number in range(1, count + 1)
    ]


def _route_of(van, calls):
    named = [call.id if isinstance(call, Supplier) else Unload(0, call.id) for call in (*van.standing.served, *calls)]
    return with_calls(Route(vehicle_type=van.vehicle.name, number=van.number), named)
