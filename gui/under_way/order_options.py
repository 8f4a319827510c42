"""What can be done with a new order: its best places, its near misses, or no van for now."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from gui.planning.wording import route_title
from gui.widgets.listing import Row
from tdvrp.display.units import Units
from tdvrp.model import Problem, Project, Supplier
from tdvrp.replanning.late_calls import with_late_call
from tdvrp.replanning.past import plan_of
from tdvrp.schedule import Evaluator, RouteSchedule
from tdvrp.schedule.insertion import best_places
from tdvrp.schedule.results import LateOffer, lateness
from tdvrp.schedule.unassigned.late import LateSearch

TITLES = ("Van", "After", "Arrives", "Late", "Extra distance", "Extra time", "Extra cost")
_SHOWN = 3
_NEAR_MINUTES = 30.0
_TRIES = 60


class Option(NamedTuple):
    """A row of the list, the text of the button that takes it, and the project that this gives."""

    row: Row
    button: str
    project: Project
    is_late: bool = False


def options_for(
    project: Project, evaluator: Evaluator, order: Supplier, *, call_back: bool
) -> tuple[list[Option], list[str]]:
    """The options, of which at least one makes nobody late; and a headline for them, with any details."""
    problem, plan = project.problem, plan_of(project)
    places = best_places(evaluator, plan, order.id, _SHOWN, call_back=call_back)
    options = []
    for place in places:
        extra = place.added_distance, place.added_duration, place.added_cost
        row = None, _cells(problem, place.route, order, "", *extra)
        options.append(Option(row, "&Put it there", replace(project, plan=place.plan)))
    on_time = {place.route.label for place in places}
    misses = []
    if len(on_time) < _SHOWN:
        search = LateSearch(evaluator, evaluator.routes(plan.routes), call_back=call_back)
        misses = [one for one in search.near_misses(order, _NEAR_MINUTES, _TRIES) if one.after.label not in on_time]
        misses = [one for one in misses if not places or one.minutes <= _NEAR_MINUTES][: _SHOWN - len(on_time)]
    options += [_near_miss(project, order, offer) for offer in misses]
    advice = ["The near misses make someone late, so ring them before you choose one."] * bool(misses)
    if places:
        return options, [
            "The best places that make nobody late. The other stops keep their vans and their order.",
            *advice,
        ]
    entry = next(one for one in evaluator.schedule(plan).unassigned if one.id == order.id)
    is_explained = entry.impossible or (entry.kind == "fleet" and not call_back)
    why = entry.reason if is_explained else "Replanning the rest may make room for it."
    options.append(Option((None, ("No van for now",)), "&Add it without a van", project))
    headline = f"It fits nowhere {'on time ' * bool(misses)}as the routes stand."
    return options, [headline, " ".join([why, *(advice or [entry.remedy] * entry.impossible)])]


def _near_miss(project: Project, order: Supplier, offer: LateOffer) -> Option:
    problem, before, after = project.problem, offer.before, offer.after
    who = ", ".join(
        str(lateness(problem, minutes)) + f" at {problem.supplier(stop).label}" * (stop != order.id)
        for stop, minutes in offer.late.items()
    )
    extra = after.distance - before.distance, after.duration - before.duration, after.cost - before.cost
    row: Row = "warning", _cells(problem, after, order, who, *extra)
    return Option(row, "&Put it there, late", with_late_call(project, offer), is_late=True)


def _cells(
    problem: Problem, route: RouteSchedule, order: Supplier, late: str, distance: float, duration: float, cost: float
) -> tuple[str, ...]:
    units, calls = Units.of(problem), [one for one in route.activities if one.kind != "break"]
    index = max(index for index, one in enumerate(calls) if one.kind == "stop" and one.id == order.id)
    arrives, loads = (
        units.time(next(one.arrive for one in route.stops if one.id == order.id)),
        units.time(calls[index].start),
    )
    return (
        route_title(route) + " (extra van)" * (len(route.stops) == 1),
        calls[index - 1].place.label,
        arrives + f", loads {loads}" * (loads != arrives),
        late,
        units.distance(distance),
        units.duration(max(duration, 0.0)),
        units.cost(cost),
    )
