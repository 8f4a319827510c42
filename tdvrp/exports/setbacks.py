"""What has gone wrong on a day under way. The past breaks no rule, so the evaluator says none of this."""

from __future__ import annotations

from tdvrp.model import TOLERANCE, Problem, Supplier
from tdvrp.schedule import RouteSchedule


def is_out_of_service(problem: Problem, route: RouteSchedule) -> bool:
    log = problem.under_way.log_of(route.vehicle.name, route.route.number) if problem.under_way else None
    return bool(log and log.out_of_service)


def stranded_on(problem: Problem, route: RouteSchedule) -> list[Supplier]:
    """The suppliers whose collected goods are on a van that is out of service."""
    stranded: list[Supplier] = []
    for activity in route.activities if is_out_of_service(problem, route) else ():
        if activity.kind in ("unload", "end") and activity.is_past and any(activity.put_down):
            stranded = []
        elif activity.kind == "stop" and not activity.failed:
            supplier = problem.supplier(activity.id)
            if supplier.collects or any(activity.taken_on):
                stranded.append(supplier)
    return stranded


def called_off(problem: Problem, kind: str) -> list[Supplier]:
    """The suppliers that get no further call today, because their stop has "failed" or was "cancelled"."""
    setbacks = problem.under_way.setbacks if problem.under_way else ()
    ids = (setback.id for setback in setbacks if setback.kind == kind and setback.id in problem.numbers)
    return [supplier for supplier in map(problem.supplier, ids) if supplier.skipped]


def late_back(problem: Problem, route: RouteSchedule) -> float:
    """Minutes by which the van is back after its day ends. One that broke down on the road is not back at all."""
    late = route.back - problem.working_hours(route.vehicle).closes
    return late if route.is_used and late > TOLERANCE and not is_cut_short(problem, route) else 0.0


def is_cut_short(problem: Problem, route: RouteSchedule) -> bool:
    """Whether the van went out of service before its day was over. Its "end" is then only where it last was."""
    return is_out_of_service(problem, route) and bool(route.activities) and not route.activities[-1].is_past
