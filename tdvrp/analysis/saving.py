"""What a plan saves against the routes as they are driven today."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

from tdvrp.display.message import Message, sentences
from tdvrp.display.units import Units, fixed
from tdvrp.model import Plan, Problem, Project
from tdvrp.model.edits import fit_to
from tdvrp.schedule import Schedule, evaluate

SAVING_HEADINGS = ("", "Today's routes", "This plan", "Saving")
# Smaller differences are not worth a word.
_LEAST = {"vehicles": 1.0, "distance": 0.1, "duration": 0.5, "cost": 0.005}
# By whether the plan saves anything, and whether it adds anything.
_VERDICTS = {
    (False, False): "saving:same",
    (True, False): "saving:saves",
    (False, True): "saving:adds",
    (True, True): "saving:saves_but_adds",
}


@dataclass(frozen=True, kw_only=True)
class Saving:
    """Today's routes and a plan, driven on the same day. A positive figure is saved, and a negative one added."""

    before: Schedule
    after: Schedule

    @property
    def vehicles(self) -> int:
        return self.before.vehicles - self.after.vehicles

    @property
    def distance(self) -> float:
        return self.before.distance - self.after.distance

    @property
    def duration(self) -> float:
        return self.before.duration - self.after.duration

    @property
    def cost(self) -> float:
        return self.before.cost - self.after.cost

    @property
    def missed_windows(self) -> int:
        return missed_windows(self.before) - missed_windows(self.after)

    @property
    def more_served(self) -> int:
        return len(self.before.unassigned) - len(self.after.unassigned)


def missed_windows(schedule: Schedule) -> int:
    return sum(violation.rule == "late" for violation in schedule.violations)


def baseline_schedule(problem: Problem, baseline: Plan) -> Schedule:
    """Today's routes on the day as it now stands, without the suppliers and vehicles that it has since lost."""
    day = replace(problem, safety=0.0, under_way=None) if problem.safety or problem.under_way else problem
    return evaluate(day, fit_to(baseline, day))


def saving_of(project: Project, schedule: Schedule | None = None) -> Saving | None:
    """The plan against the baseline.

    None without a baseline or a plan, or while the plan still is the baseline. `schedule` is the plan's.
    """
    if project.baseline is None or project.plan is None or _rounds(project.plan) == _rounds(project.baseline):
        return None
    before = baseline_schedule(project.problem, project.baseline)
    if not before.vehicles:
        return None
    return Saving(before=before, after=schedule or evaluate(project.problem, project.plan))


def describe_saving(saving: Saving, units: Units) -> str:
    """The saving in a sentence, and in one more each any change in missed windows or suppliers served."""
    share = abs(saving.cost) / saving.before.cost if saving.before.cost else 0.0
    code = "saving:cost_and_share" if share >= 0.01 else "saving:cost"
    words = {
        "vehicles": str(Message("count:vans", count=abs(saving.vehicles))),
        "distance": units.distance(abs(saving.distance)),
        "duration": units.duration(abs(saving.duration)),
        "cost": str(Message(code, units, cost=abs(saving.cost), share=share)),
    }
    saved, added = (
        [text for name, text in words.items() if sign * getattr(saving, name) >= _LEAST[name]] for sign in (1, -1)
    )
    parts = [Message(_VERDICTS[bool(saved), bool(added)], saved=saved, added=added)]
    if saving.missed_windows:
        then, now = missed_windows(saving.before), missed_windows(saving.after)
        parts.append(Message("saving:misses" if now else "saving:misses_none", count=now, then=then))
    if more := saving.more_served:
        parts.append(Message("saving:serves_more" if more > 0 else "saving:serves_fewer", count=abs(more)))
    return sentences(*parts)


def saving_rows(saving: Saving, units: Units) -> list[tuple[str, str, str, str]]:
    """A row for each figure, under `SAVING_HEADINGS`."""
    plans = saving.before, saving.after
    figures: list[tuple[str, Callable[[float], str], list[float]]] = [
        ("Vans", fixed, [plan.vehicles for plan in plans]),
        ("Distance", units.distance, [plan.distance for plan in plans]),
        ("Hours" if units.real else "Duration", units.duration, [plan.duration for plan in plans]),
        ("Cost", units.cost, [plan.cost for plan in plans]),
        ("Missed windows", fixed, [missed_windows(plan) for plan in plans]),
    ]
    if saving.more_served:
        figures.append(("Left out", fixed, [len(plan.unassigned) for plan in plans]))
    return [(title, show(old), show(new), _signed(show, old - new)) for title, show, (old, new) in figures]


def _signed(show: Callable[[float], str], amount: float) -> str:
    text = show(abs(amount))
    return f"-{text}" if amount < 0 and text != show(0) else text


def _rounds(plan: Plan) -> set[tuple[object, ...]]:
    return {(route.vehicle_type, route.stops, route.unloads) for route in plan.routes if route.stops}
