"""The files that a command writes: checked before the search, and each written whether or not the others can be."""

from __future__ import annotations

import contextlib
import os
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from tdvrp.cli.claims import Claims, require_untouched
from tdvrp.cli.opening import Opened
from tdvrp.cli.terminal import warn
from tdvrp.errors import OutputError, PlannerError
from tdvrp.exports.week_writing import require_no_records_lost
from tdvrp.exports.writing import check_output, check_place, extension_of, map_geometry_for_outputs, write_output
from tdvrp.folders import data_folder
from tdvrp.formats.text import read_bytes
from tdvrp.model import Project
from tdvrp.planning.absorbing import CLOSED, with_project
from tdvrp.register import Workspace
from tdvrp.storage.project.file import looks_like_project
from tdvrp.storage.workspace import SUFFIX, looks_like_workspace, save_workspace

SOME_UNASSIGNED = 3


def distinct(outputs: list[str] | None) -> list[str]:
    """Each file once, however it is spelt."""
    return list({Path(os.path.realpath(path)): path for path in outputs or ()}.values())


def protect_inputs(path: str, file: str, *others: str | None) -> None:
    """Refuses an output that would replace an input, unless it is a project or workspace saved over itself."""
    if _is_same(path, file):
        is_project = extension_of(path) == ".tdvrp" and looks_like_project(read_bytes(file))
        if is_project or (extension_of(path) == SUFFIX and looks_like_workspace(file)):
            return
    if any(_is_same(path, source) for source in (file, *others)):
        raise OutputError(f"{path} cannot be written. The plan would replace its own input. Choose another name.")


def check_day_output(path: str, file: str, opened: Opened) -> None:
    if extension_of(path) != SUFFIX:
        check_output(path, opened.project.problem)
    elif opened.source is None:
        raise OutputError(f"{path} cannot be written. To make a workspace, use tdvrp week. Save one day as .tdvrp.")
    elif opened.is_closed:
        raise OutputError(f"{path} cannot be written. {CLOSED} Give an open day with --date.")
    else:
        check_place(path)
        check_workspace_output(path, file, opened.source[0])


def check_workspace_output(path: str, file: str, workspace: Workspace) -> None:
    if not _is_same(path, file):
        require_no_records_lost(path, workspace)


def write_day(paths: list[str], claims: Claims, opened: Opened, project: Project, roads: str | None) -> list[str]:
    """A workspace gets the day back. Gives the failures."""
    map_geometry = map_geometry_for_outputs(paths, project, server=roads)

    def write(path: str) -> None:
        if opened.source and extension_of(path) == SUFFIX:
            workspace, day = opened.source
            # The limits of one search are not those of every day to come.
            save_workspace(path, with_project(workspace, day, replace(project, search=day.project.search)))
        else:
            write_output(path, project, map_geometry=map_geometry, remarks=opened.remarks)

    return write_all(paths, claims, write)


def write_all(paths: list[str], claims: Claims, write: Callable[[str], object]) -> list[str]:
    """One file that fails does not stop the others. Gives the failures."""
    failures = []
    for path in paths:
        try:
            if claim := claims.get(path):
                require_untouched(claim)
            write(path)
            warn(f"Wrote {path}")
        except PlannerError as error:
            failures.append(str(error))
    return failures


def rescue(extension: str, save: Callable[[Path], object]) -> list[str]:
    """Keeps a plan that could not be written, and says where."""
    path = data_folder() / f"unwritten-plan-{time.strftime('%Y%m%d-%H%M%S')}{extension}"
    with contextlib.suppress(OSError, OutputError):
        path.parent.mkdir(parents=True, exist_ok=True)
        save(path)
        return [f"The plan is safe in {path}, which the planner's window can open and export."]
    return []


def _is_same(path: str, source: str | None) -> bool:
    return bool(source and os.path.exists(source) and os.path.exists(path) and os.path.samefile(source, path))
