"""Calls after closing time that the dispatcher has agreed to. They hold for one day."""

from __future__ import annotations

import math
from dataclasses import replace

from tdvrp.model import TOLERANCE, Plan, Project, Supplier
from tdvrp.model.edits import with_route
from tdvrp.schedule.results import LateOffer


def with_late_call(project: Project, offer: LateOffer) -> Project:
    """The offer taken. Whoever it makes late gets that much grace, and its supplier is pinned, so searches keep it."""

    def agreeing(supplier: Supplier) -> Supplier:
        usual = supplier.grace if supplier.usual_grace is None else supplier.usual_grace
        return replace(supplier, grace=float(math.ceil(offer.late[supplier.id] - TOLERANCE)), usual_grace=usual)

    suppliers = tuple(agreeing(one) if one.id in offer.late else one for one in project.problem.suppliers)
    route = offer.after.route
    route = replace(route, pinned=route.pinned | ({offer.supplier_id} & offer.late.keys()))
    plan = with_route(project.plan or Plan(), offer.index, route)
    return replace(project, problem=replace(project.problem, suppliers=suppliers), plan=plan)


def with_usual_grace(supplier: Supplier) -> Supplier:
    usual = supplier.usual_grace
    return supplier if usual is None else replace(supplier, grace=usual, usual_grace=None)


def without_late_calls(project: Project) -> Project:
    """The day with each supplier's own grace again, and without the pins that held the late calls."""
    agreed = {one.id for one in project.problem.suppliers if one.usual_grace is not None}
    if not agreed:
        return project
    suppliers = tuple(map(with_usual_grace, project.problem.suppliers))
    plan = project.plan and without_pins(project.plan, agreed)
    return replace(project, problem=replace(project.problem, suppliers=suppliers), plan=plan)


def without_pins(plan: Plan, ids: set[str]) -> Plan:
    return Plan(routes=tuple(replace(route, pinned=route.pinned - ids) for route in plan.routes))
