"""Which drivers hold a sheet that no longer tells them where to go."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from tdvrp.model import Plan, Problem, Project, Route, VehicleLog
from tdvrp.replanning.changes import NOTABLE_MINUTES
from tdvrp.replanning.past import log_of, routes_by_van, state_of, van_of, with_state
from tdvrp.schedule import RouteSchedule, Schedule


def outdated_sheets(problem: Problem, schedule: Schedule) -> list[int]:
    """The routes, by their place in the plan, that have other stops or another departure than on their sheet."""
    if problem.under_way is None:
        return []
    issued = routes_by_van(problem.under_way.issued or Plan())
    return [
        index
        for index, route in enumerate(schedule.routes)
        if _is_outdated(route, issued(van_of(route.route)), log_of(problem, van_of(route.route)))
    ]


def _is_outdated(route: RouteSchedule, sheet: Route, log: VehicleLog) -> bool:
    if log.out_of_service or not route.stops:
        return False
    if not log.done and (sheet.departure is None or abs(route.depart - sheet.departure) >= NOTABLE_MINUTES):
        return True
    if route.route.stops == sheet.stops:
        return _unloads_ahead(route.route, log) != _unloads_ahead(sheet, log)
    # The driver knows of the calls that are over, in whatever order and with whatever success.
    over = {one.id for one in log.done if one.kind == "stop"}.intersection(sheet.stops)
    ahead = [stop for stop in route.route.stops if stop not in over or stop not in log.served]
    return ahead != [stop for stop in sheet.stops if stop not in over]


def _unloads_ahead(route: Route, log: VehicleLog) -> list[int]:
    return [unload.after for unload in route.unloads if len(log.served) < unload.after < len(route.stops)]


def with_sheets_issued(project: Project, routes: Iterable[RouteSchedule]) -> Project:
    """Records that the drivers of these routes now know them."""
    state = state_of(project.problem)
    sheets = {van_of(sheet): sheet for sheet in (state.issued or Plan()).routes}
    fresh = {van_of(one.route): replace(one.route, departure=one.depart) for one in routes}
    # A plan cannot hold a supplier twice, and an older sheet that loses one here must still count as outdated.
    taken = {stop for route in fresh.values() for stop in route.stops}
    kept = {van: sheet for van, sheet in sheets.items() if taken.isdisjoint(sheet.stops)}
    return with_state(project, replace(state, issued=Plan(routes=tuple((kept | fresh).values()))))
