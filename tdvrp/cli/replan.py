"""`tdvrp replan`."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Annotated

import typer

from tdvrp.cli.claims import claiming
from tdvrp.cli.day import DayChanges, RoadsOption, SearchChanges, SearchFlags, with_roads
from tdvrp.cli.opening import open_day
from tdvrp.cli.outputs import check_day_output, distinct, protect_inputs
from tdvrp.cli.solve import Outputs, report, watched_search
from tdvrp.cli.terminal import one_line, table, warn
from tdvrp.display.names import question_position
from tdvrp.display.units import Units, plural
from tdvrp.errors import InputError, bad_input
from tdvrp.formats.cells import parse_clock, parse_number
from tdvrp.importing.loading import ReadOptions
from tdvrp.importing.updates import read_updates
from tdvrp.model import Problem, Project, SearchSettings
from tdvrp.model.far_places import far_places
from tdvrp.model.legs import Legs
from tdvrp.planning.absorbing import CLOSED
from tdvrp.replanning import changes
from tdvrp.replanning.advancing import time_of_day
from tdvrp.replanning.events import NewOrder, OutOfService
from tdvrp.replanning.past import plan_of
from tdvrp.replanning.recording import record
from tdvrp.replanning.rest import replan_rest
from tdvrp.replanning.updating import new_orders
from tdvrp.schedule import Schedule, evaluate
from tdvrp.storage.workspace import looks_like_workspace

ProjectArgument = Annotated[
    str, typer.Argument(metavar="PROJECT", help="A .tdvrp project with a plan, or a workspace.")
]
Now = Annotated[str, typer.Option(metavar="HH:MM", help="The plan is taken as kept until then.", show_default=False)]
Date = Annotated[str | None, typer.Option(metavar="YYYY-MM-DD", help="A workspace's day. Default: its first open one.")]
Additions = Annotated[
    list[str] | None, typer.Option("--add", metavar="SHEET", help="A sheet of new orders. May be repeated.")
]
Breakdowns = Annotated[
    list[str] | None,
    typer.Option("--out-of-service", metavar="VEHICLE", help='Such as "Van 2", or its driver. May be repeated.'),
]
CallBack = Annotated[bool, typer.Option("--call-back", help="Drivers who have gone home may be sent out again.")]


def replan(
    file: ProjectArgument,
    now: Now,
    search: SearchFlags,
    additions: Additions = None,
    breakdowns: Breakdowns = None,
    call_back: CallBack = False,
    roads: RoadsOption = None,
    date: Date = None,
    outputs: Outputs = None,
) -> None:
    """Replan the rest of a day under way, with few changes, in a second or two. The output holds the whole day."""
    paths = distinct(outputs)
    with claiming(paths) as claims:
        if date is not None and not looks_like_workspace(file):
            raise bad_input(
                "--date chooses a day of a workspace, and this file is one day.", "Leave it out.", path=file
            )
        opened = open_day(file, ReadOptions(date=date), DayChanges(), SearchChanges())
        opened.require_working_day()
        project = opened.project
        if opened.is_closed:
            raise bad_input(CLOSED, "Give an open day with --date.", path=file)
        if project.plan is None:
            raise bad_input(
                "There is no plan to go on from.",
                f"Make one with tdvrp solve -o {file if opened.source else 'day.tdvrp'}.",
                path=file,
            )
        for path in paths:
            check_day_output(path, file, opened)
            protect_inputs(path, file, roads, *(additions or ()))
        project = record(project, moment := _read_now(now, project.problem))
        before = evaluate(project.problem, plan_of(project))
        project = record(project, moment, map(OutOfService, breakdowns or ()))
        for sheet in additions or ():
            project = _with_orders(project, sheet, moment)
        project = with_roads(project, DayChanges(roads=roads), file)
        if estimated := Legs(project.problem).estimated:
            warn(f"Note: straight lines stand in for the roads to {plural(len(estimated), 'place')}. Give --roads.")
        # The saved limits and algorithm are for planning a whole day.
        given = {name: value for name, value in vars(search).items() if value is not None}
        settings = replace(SearchSettings(seed=project.search.seed, threads=project.search.threads), **given)
        run = partial(replan_rest, replace(project, search=settings), call_back=call_back)
        outcome = watched_search(project.problem, run)
        after = evaluate(project.problem, outcome.plan)
        report(opened, project, outcome, paths, claims, roads, advice=_describe(project.problem, before, after))


def _read_now(text: str, problem: Problem) -> float:
    try:
        return time_of_day(problem, parse_clock(text) if problem.real_units or ":" in text else parse_number(text))
    except InputError as error:
        raise bad_input(f"--now: {error}") from None


def _with_orders(project: Project, path: str, now: float) -> Project:
    sheet = read_updates(path, project.problem)
    try:
        orders = new_orders(project.problem, sheet)
        project = record(project, now, map(NewOrder, orders))
    except InputError as error:
        raise InputError(error.faults, path) from None
    for note in sheet.notes:
        warn(f"Note: {note}")
    for far in far_places(project.problem):
        if any(far.place.id == order.id for order in orders):
            warn(f"Note: {question_position(far, Units.of(project.problem))}")
    for row, order in zip(sheet.suppliers, orders, strict=True):
        if row.id != order.id:
            warn(f'Note: the day has "{row.id}" already, so this is a further order with the id "{order.id}".')
    return project


def _describe(problem: Problem, before: Schedule, after: Schedule) -> str:
    found = changes.changes_between(before, after)
    lines = ["", changes.summarise(found)]
    if rows := [changes.in_words(problem, one, changes.van_titles(after)) for one in found]:
        lines.append(
            table([("Supplier", "Van", "Time", "Change"), *(tuple(map(one_line, row)) for row in rows)], text_columns=4)
        )
    for goods in changes.stranded_goods(problem, after):
        lines.append(one_line(f"{goods.vehicle}, {goods.supplier}. {goods.goods}."))
    return "\n".join(lines)
