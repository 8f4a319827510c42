"""Plans several days in turn, each with the orders that its weekday has."""

from __future__ import annotations

import datetime
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from tdvrp.errors import CancelledError
from tdvrp.model import Plan, SearchSettings
from tdvrp.model.basics import require
from tdvrp.planning.absorbing import with_edit, with_project
from tdvrp.planning.day_search import search_day
from tdvrp.planning.deriving import day_on
from tdvrp.planning.due import DueDates
from tdvrp.register import Day, Workspace
from tdvrp.register.calendar import ONE_DAY, dates_between, require_date
from tdvrp.register.changes import updated
from tdvrp.solver.progress import Progress

MOST_DAYS = 92


@dataclass(frozen=True, kw_only=True)
class Week:
    """The working days of a span, and the workspace that holds them. `notes` has what each search had to say."""

    workspace: Workspace
    days: tuple[Day, ...]
    notes: tuple[tuple[datetime.date, str], ...] = ()


def working_dates(workspace: Workspace, first: datetime.date, days: int) -> list[datetime.date]:
    """Among so many calendar days."""
    require_date(first)
    require(1 <= days <= MOST_DAYS, f"The number of days is {days}.", f"Give 1 to {MOST_DAYS}.")
    dates = dates_between(first, first + (days - 1) * ONE_DAY)
    begun = workspace.dates("under way", "closed")
    return [date for date in dates if workspace.register.calendar.works_on(date) or date in begun]


def week_of(workspace: Workspace, first: datetime.date, days: int) -> Week:
    """The working days as they stand. There must be one."""
    dates = working_dates(workspace, first, days)
    require(dates, f"There is no working day among the {days} from {first.isoformat()}.", "Choose other dates.")
    return Week(workspace=workspace, days=tuple(day_on(workspace, date) for date in dates))


def plan_week(
    workspace: Workspace,
    first: datetime.date,
    days: int,
    settings: SearchSettings,
    *,
    on_progress: Callable[[datetime.date, Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Week:
    """Days that have begun stay as they are, and a day with a plan starts from it. The time limit is for the whole.

    Once stopped, the days that were not reached keep what plan they had.
    """
    from tdvrp.solver.warm_up import warm_up

    require_date(first)
    workspace, should_stop = replace(workspace, start=max(workspace.start, first)), should_stop or (lambda: False)
    waiting = {day.date: len(day.calls) for day in week_of(workspace, first, days).days if not day.has_begun}
    warm_up(should_stop)
    began, notes, is_first = time.monotonic(), [], True
    for date in list(waiting):
        own = settings
        if settings.time_limit is not None:
            left = max(settings.time_limit - (time.monotonic() - began), 0.0)
            own = replace(settings, time_limit=left * waiting[date] / max(sum(waiting.values()), 1))
        del waiting[date]
        day = day_on(workspace, date)
        plan, report = day.project.plan, on_progress and partial(on_progress, date)
        start = plan if plan and any(route.stops for route in plan.routes) else None
        try:
            outcome = search_day(workspace, day, own, start=start, on_progress=report, should_stop=should_stop)
        except CancelledError:
            if is_first:
                raise
            break
        workspace = with_project(workspace, day, replace(day.project, plan=outcome.plan, plan_is_stale=False))
        workspace = _with_misfits_moved(workspace, date)
        notes += [(date, note) for note in outcome.notes]
        is_first = False
        if should_stop():
            break
    return replace(week_of(workspace, first, days), notes=tuple(notes))


def _with_misfits_moved(workspace: Workspace, date: datetime.date) -> Workspace:
    """An order that found no van moves on to the next day within its dates on which its site is open."""
    day, register = workspace.days[date].whole, workspace.register
    served = {stop for route in (day.project.plan or Plan()).routes for stop in route.stops}
    due, moved = DueDates(workspace), []
    for order in (order for stop, call in day.calls.items() if stop not in served for order in call.orders):
        if order.by_date and order.by_date > date:
            later = due.call(order := replace(order, from_date=date + ONE_DAY))
            if later and later <= (order.by_date or date) and register.site(order.site).is_open(later):
                moved.append(order)
    if not moved:
        return workspace
    workspace = workspace.with_register(replace(register, orders=updated(register.orders, moved)))
    return with_edit(workspace, date, lambda project: replace(project, plan_is_stale=False))
