"""The formats that hold several days, and writing a week in one of them."""

from __future__ import annotations

import os

from tdvrp.errors import InputError, OutputError
from tdvrp.exports.pack.paper import local_paper
from tdvrp.exports.pack.pdf import printout_bytes
from tdvrp.exports.pack.qt_start import start_qt
from tdvrp.exports.week_json import week_json_bytes
from tdvrp.exports.week_report import WeekReport
from tdvrp.exports.week_xlsx import week_xlsx_bytes
from tdvrp.exports.writing import FilePath, check_place, extension_of, format_of, map_geometry_for_outputs
from tdvrp.model import Project
from tdvrp.register import Workspace
from tdvrp.storage.atomic import write_atomically
from tdvrp.storage.workspace import SUFFIX, read_workspace, save_workspace

WEEK_EXTENSIONS = (SUFFIX, ".pdf", ".xlsx", ".json")


def check_week_output(path: FilePath) -> None:
    """Raises what can be known before there is a plan, so that no search is wasted."""
    for_a_day = format_of(path)
    if (for_a_day.ending if for_a_day else extension_of(path)) not in WEEK_EXTENSIONS:
        remedy = f"End it with one of {', '.join(WEEK_EXTENSIONS)}."
        raise OutputError(f"{path} cannot be written. Its extension names no format for several days. {remedy}")
    check_place(path)


def require_no_records_lost(path: FilePath, workspace: Workspace) -> None:
    """Refuses to put a workspace in the place of another that has driven days of its own, or that cannot be read."""
    if not (os.path.isfile(path) and os.path.getsize(path)):
        return
    try:
        other = read_workspace(path)
        dates = other.dates("under way", "closed")
        is_kept = all(workspace.state(date) in ("closed", other.state(date)) for date in dates) and all(
            workspace.days[date].whole.record == other.days[date].whole.record for date in other.dates("closed")[-1:]
        )
    except InputError as error:
        raise OutputError(f"{path} was not replaced. {error.faults[0].cause} Choose another name.") from error
    if not is_kept:
        cause = "It has days that are closed or under way, whose records would be lost."
        raise OutputError(f"{path} was not replaced. {cause} Plan from that workspace itself, or choose another name.")


def write_week(path: FilePath, report: WeekReport, *, server: str | None = None) -> None:
    """`server` is a road server that the user has just named. A workspace is written with all its days."""
    check_week_output(path)
    try:
        match extension_of(path):
            case ".json":
                write_atomically(path, week_json_bytes(report))
            case ".xlsx":
                write_atomically(path, week_xlsx_bytes(report))
            case ".pdf":
                write_atomically(path, _pdf_bytes(path, report, server))
            case _:
                save_workspace(path, report.week.workspace)
    except InputError as error:
        raise OutputError(f"{path} cannot be written. {error}") from error


def _pdf_bytes(path: FilePath, report: WeekReport, server: str | None) -> bytes:
    planned = [day for day in report.days if day.day.project.plan]
    if not planned:
        raise OutputError(f"{path} cannot be written. None of its days has a plan. Plan them first.")
    start_qt()
    from tdvrp.exports.pack.binding import BoundPrintouts
    from tdvrp.exports.pack.layout import Pack

    paper, printouts = local_paper(), []
    for day in planned:
        geometry = map_geometry_for_outputs([path], day.day.project, server=server)
        printouts.append(Pack(day.day.project, geometry, remarks=day.remarks).printout(paper))
    return printout_bytes(BoundPrintouts(paper, printouts), Project(problem=report.problem))
