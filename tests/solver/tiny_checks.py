"""What can be wrong with the search's plan for a tiny day, judged by enumeration."""

from tdvrp.model import SearchSettings
from tdvrp.schedule import Evaluator
from tdvrp.schedule.objective import rank
from tdvrp.solver.search import search
from tests.solver.enumeration import best_plan, may_call
from tests.solver.timetable import Van

GENERATIONS = 60


def calls_made(route):
    return [activity.place for activity in route.activities if activity.kind in ("stop", "unload")]


def keeps_the_rules(day, route):
    """By the enumeration's own reading, at the departure that the evaluator chose."""
    van, calls = Van(day, route.vehicle), calls_made(route)
    is_allowed = all(may_call(route.vehicle, route.route.number, stop.supplier) for stop in route.stops)
    return is_allowed and van.may_make(calls) and van.timed(calls, route.depart) is not None


def search_fault(day, seed=0, generations=GENERATIONS):
    """None, or the kind of fault and its figures. The evaluator prices both plans, so that they leave at their best."""
    evaluator = Evaluator(day)
    found = evaluator.schedule(search(day, SearchSettings(generations=generations, seed=seed, threads=1)).plan)
    best = evaluator.schedule(best_plan(day))
    if best.violations:
        return "the evaluator refuses the enumerated plan", best.violations[0].message
    if found.violations or not all(keeps_the_rules(day, route) for route in found.routes if route.stops):
        return "breaks a rule", " ".join(violation.message for violation in found.violations)
    ours, theirs = rank(day, found), rank(day, best)
    figures = f"{ours} for {_routes(found)} against {theirs} for {_routes(best)}"
    if ours[:-2] > theirs[:-2]:
        return "leaves someone out", figures
    if (*ours[:-1], ours[-1] - 1e-4 * (1 + theirs[-1])) > theirs:
        return "misses the optimum", figures
    return None


def _routes(schedule):
    used = (route for route in schedule.routes if route.stops)
    return "; ".join(f"{route.label}: {' '.join(call.id for call in calls_made(route))}" for route in used)
