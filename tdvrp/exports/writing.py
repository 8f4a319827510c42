"""Writes a plan in the format that a file's extension names."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path

from tdvrp.errors import InputError, OutputError
from tdvrp.exports.plan_json import plan_json_bytes
from tdvrp.formats.atomic import write_atomically
from tdvrp.formats.instances.sol import sol_bytes
from tdvrp.formats.project.file import save_project
from tdvrp.model import Problem, Project
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.schedule import evaluate

EXTENSIONS = (".pdf", ".xlsx", ".csv", ".json", ".geojson", ".gpx", ".sol", ".tdvrp")
_DRAWN_EXTENSIONS = (".pdf", ".geojson", ".gpx")


def extension_of(path: str | os.PathLike[str]) -> str:
    return Path(path).suffix.lower()


def check_output(path: str | os.PathLike[str], problem: Problem) -> None:
    """Raises what can be known before there is a plan, so that no search is wasted."""
    extension, folder = extension_of(path), os.path.dirname(os.path.realpath(path))
    if os.path.isdir(path):
        obstacle = "That is a folder. Add a file name."
    elif extension not in EXTENSIONS:
        obstacle = f"Its extension names no format. End it with one of {', '.join(EXTENSIONS)}."
    elif extension == ".gpx" and not problem.geographic:
        obstacle = "GPX needs latitude and longitude, and this day has plain x and y. Choose another format."
    elif not os.path.isdir(folder):
        obstacle = "Its folder does not exist. Create the folder, or choose another."
    elif not os.access(path if os.path.exists(path) else folder, os.W_OK):
        obstacle = "It or its folder is read-only. Choose another name or folder."
    else:
        return
    raise OutputError(f"{path} cannot be written. {obstacle}")


def scenery_for_outputs(
    paths: Iterable[str | os.PathLike[str]], project: Project, *, server: str | None = None
) -> MapGeometry | None:
    """Streets and paths, if any of these formats draws them. A server is asked only if the user has just named it."""
    if project.problem.roads.table is None or not any(extension_of(path) in _DRAWN_EXTENSIONS for path in paths):
        return None
    from tdvrp.roads.attach import scenery_for

    return scenery_for(project.problem, project.plan, server=server)


def write_output(path: str | os.PathLike[str], project: Project, *, scenery: MapGeometry | None = None) -> None:
    check_output(path, project.problem)
    if extension_of(path) == ".tdvrp":
        save_project(path, project)
        return
    try:
        content = _plan_bytes(extension_of(path), project, scenery)
    except InputError as error:
        raise OutputError(f"{path} cannot be written. {error}") from error
    write_atomically(path, content)


def _plan_bytes(extension: str, project: Project, scenery: MapGeometry | None) -> bytes:
    if project.plan is None:
        raise OutputError(f"There is no plan to write as {extension}. Plan the day first.")
    problem, schedule = project.problem, evaluate(project.problem, project.plan)
    # Imported here because Qt and the workbook writer are slow to load.
    match extension:
        case ".pdf":
            from tdvrp.exports.pack.pdf import pdf_bytes

            return pdf_bytes(project, scenery=scenery)
        case ".xlsx":
            from tdvrp.exports.xlsx_plan import xlsx_bytes

            return xlsx_bytes(problem, schedule, scenery)
        case ".csv":
            from tdvrp.exports.csv_plan import csv_bytes

            return csv_bytes(problem, schedule, scenery)
        case ".geojson":
            from tdvrp.exports.geojson import geojson_bytes

            return geojson_bytes(problem, schedule, scenery)
        case ".gpx":
            from tdvrp.exports.gpx import gpx_bytes

            return gpx_bytes(problem, schedule, scenery)
        case ".sol":
            return sol_bytes(problem, schedule)
    return plan_json_bytes(problem, schedule)
