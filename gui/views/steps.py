"""A route's steps as the views show them."""

from __future__ import annotations

from gui.planning.calls import Step, steps_of
from tdvrp.display.numbering import stop_numbers
from tdvrp.model import Problem
from tdvrp.schedule import RouteSchedule


def numbered_steps(problem: Problem, route: RouteSchedule) -> list[Step]:
    """With the numbers on the driver's sheet, which a day under way keeps when a stop fails or is cancelled."""
    steps = steps_of(route)
    if problem.under_way is None:
        return steps
    numbers, before = stop_numbers(problem, route.route), 0
    for place, step in enumerate(steps):
        if step.supplier_id is not None:
            number = numbers[step.supplier_id].call
            steps[place] = step._replace(number=number, shares_call=step.shares_call and number == before)
            before = number
    return steps
