"""`tdvrp check`."""

from __future__ import annotations

from dataclasses import asdict
from typing import Annotated

import typer

from tdvrp.cli.day import DayChanges, FileArgument, ReadingFlags, RoadsOption, RoadVehicleOption, with_roads
from tdvrp.cli.opening import open_file
from tdvrp.cli.sheet_options import RoadsColumnOption
from tdvrp.cli.summary import describe_problem, totals, why_unassigned
from tdvrp.cli.terminal import say, say_json, warn
from tdvrp.errors import InputError
from tdvrp.exports.plan_json import describe_day
from tdvrp.model import Plan
from tdvrp.schedule import Evaluator

AsJson = Annotated[bool, typer.Option("--json", help="Print JSON for another program.")]


def check(
    file: FileArgument,
    reading: ReadingFlags,
    roads: RoadsOption = None,
    road_vehicle: RoadVehicleOption = "van",
    roads_column: RoadsColumnOption = None,
    as_json: AsJson = False,
) -> None:
    """Show a file as it was read, or every fault in it."""
    try:
        loaded = open_file(file, reading).loaded
        project = loaded.project
        if roads is not None:
            project = with_roads(
                project, DayChanges(roads=roads, road_vehicle=road_vehicle, roads_column=roads_column), file
            )
    except InputError as error:
        if as_json:
            say_json({"faults": [asdict(fault) for fault in error.faults]})
        raise
    problem, plan = project.problem, project.plan
    evaluator = Evaluator(problem)
    if as_json:
        say_json({"kind": loaded.kind, **describe_day(problem, plan), "notes": loaded.notes})
    else:
        say(describe_problem(problem))
        if plan:
            title = "Saved plan" if loaded.kind == "project" else "Routes in the sheet"
            say(f"\n{title}: {totals(problem, evaluator.schedule(plan))}")
    for note in loaded.notes:
        warn(f"Note: {note}")
    if not evaluator.legs.is_located(0):
        warn("Warning: the depot has no position. Give --depot LAT,LON, or --roads to look up its address.")
        return
    for entry in evaluator.schedule(Plan()).unassigned:
        if entry.kind == "fault":
            warn(f"Warning: skipped {why_unassigned(entry)}")
        elif entry.impossible:
            warn(f"Warning: no vehicle can serve {why_unassigned(entry)}")
