"""`tdvrp replan`."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Annotated

import typer

from tdvrp.cli.claims import claiming
from tdvrp.cli.day import DayChanges, RoadsOption, SearchChanges, SearchFlags, read_day, with_roads
from tdvrp.cli.solve import Outputs, distinct, protect_inputs, report, watched_search
from tdvrp.cli.terminal import one_line, table, warn
from tdvrp.display.names import question_position
from tdvrp.display.units import Units, plural
from tdvrp.errors import InputError, bad_input
from tdvrp.exports.writing import check_output
from tdvrp.formats.cells import parse_clock, parse_number
from tdvrp.formats.sheet.updates import read_updates
from tdvrp.importing.loading import ReadOptions
from tdvrp.model import Problem, Project, SearchSettings
from tdvrp.model.far_places import far_places
from tdvrp.replanning import changes
from tdvrp.replanning.advancing import time_of_day
from tdvrp.replanning.events import NewOrder, OutOfService
from tdvrp.replanning.past import plan_of
from tdvrp.replanning.recording import record
from tdvrp.replanning.rest import replan_rest
from tdvrp.replanning.updating import new_orders
from tdvrp.roads.legs import Legs
from tdvrp.schedule import Schedule, evaluate

ProjectArgument = Annotated[str, typer.Argument(metavar="PROJECT", help="A .tdvrp project with a plan.")]
Now = Annotated[str, typer.Option(metavar="HH:MM", help="The plan is taken as kept until then.", show_default=False)]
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
    outputs: Outputs = None,
) -> None:
    """Replan the rest of a day under way, with few changes, in a second or two. The output holds the whole day."""
    paths = distinct(outputs)
    with claiming(paths) as claims:
        project = read_day(file, ReadOptions(), DayChanges(), SearchChanges())
        if project.plan is None:
            raise bad_input("There is no plan to go on from.", "Make one with tdvrp solve -o day.tdvrp.", path=file)
        for path in paths:
            check_output(path, project.problem)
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
        report(project, outcome, paths, claims, roads, advice=_describe(project.problem, before, after))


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
