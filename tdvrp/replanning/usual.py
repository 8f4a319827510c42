"""Suppliers' usual vehicles: taking them from an earlier plan, and counting who kept theirs."""

from __future__ import annotations

from dataclasses import replace

from tdvrp.display.message import Message
from tdvrp.errors import bad_input
from tdvrp.model import Plan, Problem, Project
from tdvrp.model.edits import fit_to, move_stops
from tdvrp.model.renaming import Renames, renamed
from tdvrp.replanning.matching import match, words
from tdvrp.replanning.past import label_of, van_of


def usual_routes(project: Project) -> Plan:
    """The plan with which the day began, since a breakdown must not change who usually goes where."""
    plan, state = project.plan or Plan(), project.problem.under_way
    if not (state and state.morning):
        return plan
    drivers = {van_of(route): route.driver for route in plan.routes}
    return Plan(routes=tuple(replace(one, driver=drivers.get(van_of(one), one.driver)) for one in state.morning.routes))


def with_usual_vehicles(problem: Problem, plan: Plan, *, overrule: bool = False) -> Problem:
    """Each supplier of the plan has its vehicle there as its usual one, unless it has one already."""
    labels = {stop: label_of(problem, van_of(route)) for route in plan.routes for stop in route.stops}
    suppliers = tuple(
        replace(one, usual_vehicle=labels[one.id]) if one.id in labels and (overrule or not one.usual_vehicle) else one
        for one in problem.suppliers
    )
    return replace(problem, suppliers=suppliers)


def like(project: Project, earlier: Project) -> Project:
    """The project with an earlier day's routes and drivers as its plan, and those vehicles as the usual ones."""
    if earlier.plan is None:
        raise bad_input("The earlier day has no plan to be like.", "Plan it and save it first.")
    problem, plan = project.problem, usual_routes(earlier)
    pairs = match(problem.suppliers, earlier.problem.suppliers, by_id=_ids_agree(problem, earlier.problem))
    plan = move_stops(plan, [stop for route in plan.routes for stop in route.stops if stop not in pairs], None)
    plan = fit_to(renamed(plan, Renames(suppliers=pairs)), problem)
    routes = (replace(route, locked=False, pinned=frozenset(), departure=None) for route in plan.routes)
    plan = on_available_vehicles(problem, Plan(routes=tuple(routes)))
    if not any(route.stops for route in plan.routes):
        cause = "The earlier plan has none of this day's suppliers on any of this day's vehicles."
        raise bad_input(cause, "Choose a day with the same suppliers and the same names of vehicles.")
    return replace(project, problem=with_usual_vehicles(problem, plan), plan=plan, plan_is_stale=True)


def on_available_vehicles(problem: Problem, plan: Plan) -> Plan:
    """The plan without the routes of vehicles that the fleet does not have today."""
    counts = {vehicle.name: vehicle.count_today for vehicle in problem.fleet}
    routes = (one for one in plan.routes if (count := counts[one.vehicle_type]) is None or one.number <= count)
    return Plan(routes=tuple(routes))


def _ids_agree(problem: Problem, earlier: Problem) -> bool:
    """Rows without ids are numbered in order, so on two days one number can mean two suppliers."""
    shared = ((one, problem.supplier(one.id)) for one in earlier.suppliers if one.id in problem.numbers)
    agree = [words(one.name) == words(other.name) for one, other in shared if one.name and other.name]
    is_numbered = [one.id for one in problem.suppliers] == list(map(str, range(1, len(problem.suppliers) + 1)))
    return all(agree) or not is_numbered


def count_stayed(problem: Problem, plan: Plan) -> tuple[int, int]:
    """Of the served suppliers that have a usual vehicle: how many are on it, and how many there are."""
    stayed = [
        problem.vehicle_type(route.vehicle_type).answers_to(usual, route.number, route.driver)
        for route in plan.routes
        for stop in route.stops
        if (usual := problem.supplier(stop).usual_vehicle)
    ]
    return sum(stayed), len(stayed)


def describe_stayed(problem: Problem, plan: Plan) -> str:
    """Empty if no supplier has a usual vehicle."""
    stayed, total = count_stayed(problem, plan)
    return Message("tomorrow:stayed", stayed=stayed, count=total).note() if total else ""
