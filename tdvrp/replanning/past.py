"""The past of a day under way, and keeping the plan in step with it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from tdvrp.display.message import Message
from tdvrp.errors import bad_input
from tdvrp.model import Done, Plan, Problem, Project, Route, UnderWay, Unload, VehicleLog
from tdvrp.model.edits import calls_of, with_calls
from tdvrp.model.plan import Van

Call = str | Unload


def van_of(owner: Route | VehicleLog) -> Van:
    return owner.vehicle_type, owner.number


def label_of(problem: Problem, van: Van) -> str:
    return problem.vehicle_type(van[0]).label(van[1])


def plan_of(project: Project) -> Plan:
    if project.plan is None:
        raise bad_input("The day has no plan yet.", "Plan it first.")
    return project.plan


def state_of(problem: Problem) -> UnderWay:
    if problem.under_way is None:
        raise bad_input("The day is not under way.", "Say first what time it is.")
    return problem.under_way


def with_state(project: Project, under_way: UnderWay | None) -> Project:
    return replace(project, problem=replace(project.problem, under_way=under_way))


def log_of(problem: Problem, van: Van) -> VehicleLog:
    """Empty for a van to which nothing has happened."""
    log = problem.under_way and problem.under_way.log_of(*van)
    return log or VehicleLog(vehicle_type=van[0], number=van[1])


def route_of(plan: Plan, van: Van) -> Route:
    """Empty for a van that the plan does not use."""
    return next((route for route in plan.routes if van_of(route) == van), Route(vehicle_type=van[0], number=van[1]))


def routes_by_van(plan: Plan) -> Callable[[Van], Route]:
    """As `route_of`, for asking after many vans."""
    routes = {van_of(route): route for route in reversed(plan.routes)}
    return lambda van: routes.get(van) or Route(vehicle_type=van[0], number=van[1])


def van_serving(plan: Plan, supplier_id: str) -> Van | None:
    return next((van_of(route) for route in plan.routes if supplier_id in route.stops), None)


def find_van(problem: Problem, plan: Plan, name: str) -> Van:
    """The one vehicle that a label such as "Van 2", or a driver's name, means."""
    name = " ".join(name.split())
    routes = {van_of(route): route for route in plan.routes}
    for vehicle in problem.fleet:
        for number in range(1, (vehicle.count or 0) + 1):
            routes.setdefault((vehicle.name, number), Route(vehicle_type=vehicle.name, number=number))
    found = [van for van in routes if label_of(problem, van).casefold() == name.casefold()] or [
        van for van, route in routes.items() if problem.vehicle_type(van[0]).answers_to(name, van[1], route.driver)
    ]
    if len(found) != 1:
        cause = f'"{name}" could be any of {len(found)} vehicles.' if found else f'The day has no vehicle "{name}".'
        raise bad_input(
            cause, f"Name one of {', '.join(label_of(problem, van) for van in list(found or routes)[:20])}."
        )
    return found[0]


def calls_in(done: Iterable[Done]) -> list[Call]:
    """The stops and unloadings that these activities stand for on a route."""
    return [
        Unload(0, one.id) if one.kind == "unload" else one.id
        for one in done
        if one.kind == "unload" or (one.kind == "stop" and not one.failed)
    ]


def calls_ahead(route: Route, log: VehicleLog) -> list[Call]:
    """The part of the route that can still change."""
    calls, past = calls_of(route), calls_in(log.done)
    ahead = calls[calls.index(log.served[-1]) + 1 :] if log.served else calls
    has_unloaded = past and isinstance(past[-1], Unload)
    return ahead[1:] if has_unloaded and ahead and isinstance(ahead[0], Unload) else ahead


def with_log(project: Project, log: VehicleLog, ahead: Sequence[Call]) -> Project:
    """The project with this past for one van, whose route goes on with `ahead`."""
    return with_logs(project, [(log, ahead)])


def with_logs(project: Project, pasts: Iterable[tuple[VehicleLog, Sequence[Call]]]) -> Project:
    """As `with_log` for many vans, but the day and its plan are checked only once."""
    plan, state = plan_of(project), state_of(project.problem)
    routes, old = {van_of(route): route for route in plan.routes}, routes_by_van(plan)
    logs = {van_of(one): one for one in state.logs}
    for log, ahead in pasts:
        van, calls = van_of(log), calls_in(log.done)
        for call in ahead if any(isinstance(call, str) for call in ahead) else ():
            if not (isinstance(call, Unload) and calls and isinstance(calls[-1], Unload)):
                calls.append(call)
        routes[van], logs[van] = with_calls(old(van), calls), log
    project = with_state(project, replace(state, logs=tuple(logs.values())))
    return replace(project, plan=Plan(routes=tuple(routes.values())))


def deliveries_on_board(log: VehicleLog) -> tuple[str, ...]:
    """The suppliers whose goods the van took on at its last depot, and has not handed over."""
    at_depots = [one for one in log.done if one.kind in ("start", "unload", "end")]
    loaded = (at_depots[-1].deliveries or ()) if at_depots else ()
    return tuple(supplier_id for supplier_id in loaded if supplier_id not in log.served)


def conflict(project: Project) -> str:
    """Why an edited project contradicts what has happened; empty if it does not."""
    problem, routes = project.problem, routes_by_van(project.plan or Plan())
    types = {vehicle.name for vehicle in problem.fleet}
    for log in problem.under_way.logs if problem.under_way else ():
        if log.vehicle_type not in types:
            return str(Message("conflict:van_removed", vehicle_type=log.vehicle_type, number=log.number))
        label, stops = label_of(problem, van_of(log)), routes(van_of(log)).stops
        for one in log.done:
            if one.id not in problem.numbers and one.id not in problem.depot_numbers:
                return str(Message("conflict:place_removed", van=label, id=one.id))
        for position, supplier_id in enumerate(log.served):
            if stops[position : position + 1] != (supplier_id,):
                return str(Message("conflict:stop_changed", van=label, supplier=problem.supplier(supplier_id).label))
        if log.out_of_service and len(stops) > len(log.served):
            return str(Message("conflict:out_of_service", van=label))
    return ""
