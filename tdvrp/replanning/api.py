"""The public functions for a day under way and for tomorrow."""

from __future__ import annotations

import datetime
from collections.abc import Callable
from typing import NamedTuple

from tdvrp.model import Plan, Problem, Project, SearchSettings
from tdvrp.replanning.changes import Change, changes_between
from tdvrp.replanning.events import (
    BackInService,
    Cancelled,
    Collected,
    Delayed,
    Event,
    Failed,
    NewOrder,
    OutOfService,
    SlowerTraffic,
)
from tdvrp.replanning.late_calls import without_late_calls
from tdvrp.schedule import Evaluator

__all__ = [
    "BackInService", "Cancelled", "Collected", "Delayed", "Failed", "NewOrder", "OutOfService", "SlowerTraffic",
    "next_day", "record", "replan",
]  # fmt: skip


class Replanned(NamedTuple):
    """The whole day's new plan, the past included, and how it differs from the old one."""

    plan: Plan
    changes: tuple[Change, ...]


def record(problem: Problem, plan: Plan, now: float, *events: Event) -> tuple[Problem, Plan]:
    """The day and its plan at `now`. The plan is taken as kept until then, except as the events say."""
    from tdvrp.replanning import recording

    project = recording.record(Project(problem=problem, plan=plan), now, events)
    return project.problem, project.plan or plan


def replan(
    problem: Problem,
    plan: Plan,
    *,
    time_limit: float | None = None,
    generations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    should_stop: Callable[[], bool] | None = None,
    call_back: bool = False,
) -> Replanned:
    """Replans the rest of a day that `record` returned, preferring few changes.

    With no limit it does a fixed amount of work, so it gives the same answer twice. Drivers who have gone home get
    more work only with `call_back`.
    """
    from tdvrp.replanning.rest import replan_rest

    settings = SearchSettings(time_limit=time_limit, generations=generations, seed=seed, threads=threads)
    project = Project(problem=problem, plan=plan, search=settings)
    evaluator = Evaluator(problem)
    found = replan_rest(project, call_back=call_back, should_stop=should_stop, evaluator=evaluator).plan
    return Replanned(found, changes_between(evaluator.schedule(plan), evaluator.schedule(found)))


def next_day(problem: Problem, plan: Plan, date: datetime.date | None = None) -> tuple[Problem, Plan]:
    """The following day, with today's vehicles as the usual ones, and a plan to give `solve` as its `start`."""
    from tdvrp.replanning import tomorrow

    project = without_late_calls(tomorrow.next_day(Project(problem=problem, plan=plan), date))
    return project.problem, project.plan or plan
