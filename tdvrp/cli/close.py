"""`tdvrp close`."""

from __future__ import annotations

import datetime
import os
import shlex
import subprocess
from typing import Annotated

import typer

from tdvrp.cli.claims import claiming, require_untouched
from tdvrp.cli.dates import parse_date, with_weekday
from tdvrp.cli.terminal import one_line, say, warn
from tdvrp.cli.week_summary import describe_open, describe_passed, describe_record
from tdvrp.errors import InputError, bad_input
from tdvrp.importing.actuals import read_actuals
from tdvrp.planning.closing import close_day, passed_over
from tdvrp.planning.deriving import day_on
from tdvrp.planning.open_orders import left_by, open_orders
from tdvrp.register import Workspace
from tdvrp.storage.workspace import looks_like_workspace, read_workspace, save_workspace

WorkspaceArgument = Annotated[str, typer.Argument(metavar="WORKSPACE", help="A .tdvrpw file. It is saved in place.")]
Date = Annotated[str, typer.Option(metavar="YYYY-MM-DD", help="The day to close.", show_default=False)]
Actuals = Annotated[str | None, typer.Option(metavar="SHEET", help="The stops that did not go to plan.")]


def close(file: WorkspaceArgument, date: Date, actuals: Actuals = None) -> None:
    """Close a day as driven to plan, except where the actuals differ. What was not collected stays open."""
    closing = parse_date(date, "--date")
    if not looks_like_workspace(file):
        raise bad_input("That is no workspace.", "Make one with tdvrp week FILE -o firm.tdvrpw.", path=file)
    with claiming([file]) as claims:
        before = read_workspace(file)
        reported = [] if actuals is None else read_actuals(actuals, day_on(before, closing))
        try:
            workspace = close_day(before, closing, reported)
        except InputError as error:
            raise InputError(error.faults, error.path or file) from None
        require_untouched(claims[file])
        save_workspace(file, workspace)
    if before.state(closing) == "planned" and day_on(before, closing).project.plan_is_stale:
        warn("Note: The plan was out of date. Its stops count as made, with all the goods that were due at them.")
    if passed := passed_over(before, workspace):
        warn(f"Note: {describe_passed(passed)}")
    warn(f"Wrote {file}")
    day = day_on(workspace, closing)
    left = {order.id for order in left_by(day)}
    waiting = open_orders(workspace, (one for one in workspace.register.orders if one.id in left or one.since))
    blocks = describe_record(day), describe_open(waiting, "Still open") or "Nothing stays open."
    say("\n\n".join([*blocks, "\n".join(map(one_line, _next_steps(workspace, closing, file)))]))


def _next_steps(workspace: Workspace, closed: datetime.date, file: str) -> list[str]:
    later = workspace.register.calendar.working_dates(closed)
    lines = [f"The next working day is {with_weekday(next(one for one in later if workspace.state(one) != 'closed'))}."]
    if workspace.present_date < closed:
        lines.append(f"{with_weekday(workspace.present_date)} is still to be closed.")
    name = subprocess.list2cmdline([file]) if os.name == "nt" else shlex.quote(file)
    for date in filter(workspace.register.calendar.works_on, workspace.dates("planned")):
        if date > closed and day_on(workspace, date).project.plan_is_stale:
            lines.append(f"The plan for {with_weekday(date)} is out of date. To mend it:")
            lines.append(f"  tdvrp solve {name} --date {date.isoformat()} -o {name}")
    return lines
