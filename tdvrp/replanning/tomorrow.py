"""The next day, made from this one."""

from __future__ import annotations

import datetime
import re
from collections.abc import Collection
from dataclasses import replace

from tdvrp.model import Plan, Problem, Project
from tdvrp.model.edits import fit_to
from tdvrp.replanning.usual import usual_routes, with_usual_vehicles

_TRAILING_DATE = re.compile(r"\s*\d{4}-\d\d-\d\d$")


def next_date(problem: Problem) -> datetime.date:
    """The first day after this one, or after today, on which any supplier applies."""
    dates = [(problem.date or datetime.date.today()) + datetime.timedelta(days) for days in range(1, 8)]
    applying = (date for date in dates if any(not one.days or date.weekday() in one.days for one in problem.suppliers))
    return next(applying, dates[0])


def without_progress(project: Project) -> Project:
    """The day as it stood in the morning, but for new orders and the edits that were made since."""
    problem, state = project.problem, project.problem.under_way
    if state is None:
        return project
    setbacks = {one.id: one for one in state.setbacks}
    suppliers = tuple(
        replace(one, skipped=False, windows=setbacks[one.id].windows) if one.id in setbacks else one
        for one in problem.suppliers
    )
    problem = replace(problem, suppliers=suppliers, under_way=None)
    return replace(project, problem=problem, plan=fit_to(usual_routes(project), problem))


def _without_orders(problem: Problem, ids: Collection[str]) -> Problem:
    """An order for one day does not come again. If it brought a new supplier, that stays on the list as skipped."""
    gates = {(one.name, one.position) for one in problem.suppliers if one.id not in ids}
    kept = (one for one in problem.suppliers if one.id not in ids or (one.name, one.position) not in gates)
    return replace(problem, suppliers=tuple(replace(one, skipped=True) if one.id in ids else one for one in kept))


def next_day(project: Project, date: datetime.date | None = None) -> Project:
    """Keeps suppliers, fleet, drivers, traffic and roads. Today's routes are its first plan, and its usual ones."""
    new_orders = project.problem.under_way.new_orders if project.problem.under_way else ()
    project = without_progress(project)
    problem = _without_orders(project.problem, new_orders)
    date = date or next_date(problem)
    name = f"{_TRAILING_DATE.sub('', problem.name)} {date.isoformat()}".strip()
    problem = replace(with_usual_vehicles(problem, project.plan or Plan()), date=date, name=name)
    if project.plan is None:
        return replace(project, problem=problem)
    routes = (replace(route, locked=False, departure=None) for route in project.plan.routes)
    return replace(project, problem=problem, plan=fit_to(Plan(routes=tuple(routes)), problem), plan_is_stale=True)
