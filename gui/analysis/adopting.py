"""Taking over a plan that an analysis has made."""

from __future__ import annotations

from gui.session.document import Document
from tdvrp.model import Plan, Problem
from tdvrp.model.edits import fit_to
from tdvrp.solver.handover import keep_vehicles


def adopt(document: Document, name: str, plan: Plan, problem: Problem | None = None) -> None:
    """Replaces the plan, and the day if one is given, in one undo step. Routes stay with their drivers."""
    day, before = problem or document.problem, document.project.plan
    if before:
        handed_over = keep_vehicles(day, fit_to(before, day), plan)
        plan = handed_over if _served(handed_over) >= _served(plan) else plan
    document.adopt(name, plan, problem)


def _served(plan: Plan) -> set[str]:
    return {stop for route in plan.routes for stop in route.stops}


def fixed_parts(plan: Plan | None) -> frozenset[object]:
    """The plan's locks, pins and set departures. A plan made before they changed would not keep them."""
    return frozenset(
        (route.vehicle_type, route.number, route.locked and (route.stops, route.unloads), route.pinned, route.departure)
        for route in (plan.routes if plan else ())
        if route.locked or route.pinned or route.departure is not None
    )


def has_same_routes(plan: Plan, other: Plan | None) -> bool:
    """Whoever drives them."""
    mine, theirs = (
        {(route.vehicle_type, route.stops, route.unloads) for route in one.routes if route.stops}
        for one in (plan, other or Plan())
    )
    return mine == theirs
