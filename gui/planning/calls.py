"""A route's activities as the dispatcher handles them: numbered, and with the places between them."""

from __future__ import annotations

from typing import NamedTuple

from tdvrp.display.numbering import stop_numbers
from tdvrp.model import Problem, Route
from tdvrp.schedule.results import Activity, RouteSchedule


class Slot(NamedTuple):
    """A place for stops: after the route's first `position` stops, and before or after an unloading just there."""

    position: int
    after_unload: bool = False


class Step(NamedTuple):
    """An activity with the slots on either side. `number` counts calls at gates, and is 0 for anything else."""

    activity: Activity
    before: Slot
    after: Slot
    number: int = 0
    shares_call: bool = False  # another order at the gate of the stop before

    @property
    def supplier_id(self) -> str | None:
        return self.activity.id if self.activity.kind == "stop" else None

    @property
    def unload(self) -> int | None:
        """For an unloading, its `Unload.after`."""
        return self.before.position if self.activity.kind == "unload" else None

    @property
    def is_movable(self) -> bool:
        return self.activity.kind in ("stop", "unload") and not self.activity.is_past


def steps_of(route: RouteSchedule) -> list[Step]:
    steps, slot, number, gate = [], Slot(0), 0, None
    for activity in route.activities:
        before = slot
        if activity.kind == "stop" and not activity.failed:
            shares_call = gate is not None and gate == activity.place.position
            number, gate = number + (not shares_call), activity.place.position
            slot = Slot(slot.position + 1)
            steps.append(Step(activity, before, slot, number, shares_call))
            continue
        if activity.kind == "unload":
            slot = Slot(slot.position, True)
        gate = gate if activity.kind == "break" else None
        steps.append(Step(activity, before, slot))
    return steps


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


def count_calls(route: RouteSchedule) -> int:
    """Stops as a driver counts them, and as `steps_of` numbers them: orders in a row at one gate are one."""
    gates = [stop.supplier.position for stop in route.stops]
    if len(set(gates)) == len(gates):
        return len(gates)
    return max(step.number for step in steps_of(route))


def first_open_slot(problem: Problem, route: RouteSchedule) -> Slot | None:
    """The earliest place that is not in the past. None if the van is out of service."""
    log = problem.under_way.log_of(route.route.vehicle_type, route.route.number) if problem.under_way else None
    if log is None:
        return Slot(0)
    if log.out_of_service:
        return None
    return max((step.after for step in steps_of(route) if step.activity.is_past), default=Slot(0))


def slots_of(route: Route) -> list[Slot]:
    """Every different place for a stop, in the order of driving."""
    plain = [Slot(position) for position in range(len(route.stops) + 1)]
    return sorted([*plain, *(Slot(unload.after, True) for unload in route.unloads)])


def past_stops(problem: Problem) -> frozenset[str]:
    """The suppliers that have been served, or that a van is on its way to."""
    return (
        frozenset(stop for log in problem.under_way.logs for stop in log.served) if problem.under_way else frozenset()
    )
