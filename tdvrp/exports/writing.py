"""The table of export formats, and writing a plan in one of them. The window and the command line both use it."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from tdvrp.analysis.saving import saving_of
from tdvrp.display.region import region
from tdvrp.errors import InputError, OutputError
from tdvrp.exports.arrivals import arrivals_bytes
from tdvrp.exports.csv_plan import csv_bytes
from tdvrp.exports.geojson import geojson_bytes
from tdvrp.exports.gpx import gpx_bytes
from tdvrp.exports.pack.pdf import pdf_bytes
from tdvrp.exports.plan_json import plan_json_bytes
from tdvrp.exports.remarks import NO_REMARKS, Remarks
from tdvrp.exports.sol import sol_bytes
from tdvrp.exports.xlsx_plan import xlsx_bytes
from tdvrp.model import Plan, Problem, Project
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.roads.progress import NO_PROGRESS, ProgressToken
from tdvrp.schedule import Schedule, evaluate
from tdvrp.storage.atomic import write_atomically
from tdvrp.storage.project.file import save_project

FilePath = str | os.PathLike[str]


@dataclass(frozen=True)
class Source:
    """What an export is made from. `paper` is "A4" or "Letter", by default that of this computer's region."""

    project: Project
    geometry: MapGeometry | None
    paper: str | None
    progress: ProgressToken
    remarks: Remarks = NO_REMARKS

    @cached_property
    def problem(self) -> Problem:
        return self.remarks.noted_in(self.project.problem)

    @cached_property
    def schedule(self) -> Schedule:
        return evaluate(self.problem, self.project.plan or Plan())


@dataclass(frozen=True)
class Format:
    """A kind of file, known by the `ending` of its name. The window's Export menu has those with a `menu_text`."""

    ending: str
    kind: str
    content: Callable[[Source], bytes] | None  # None for the project, which saves itself
    menu_text: str = ""
    subject: str = "plan"
    draws_roads: bool = False
    needs_latitude: bool = False

    @property
    def extension(self) -> str:
        return self.ending[self.ending.rindex(".") :]

    def suits(self, problem: Problem) -> bool:
        return problem.geographic or not self.needs_latitude


PACK = Format(
    ".pdf", "PDF",
    lambda it: pdf_bytes(
        it.project, map_geometry=it.geometry, paper=it.paper, progress=it.progress, remarks=it.remarks
    ),
    "Dispatch pack as &PDF…", "dispatch pack", draws_roads=True,
)  # fmt: skip
FORMATS = (
    PACK,
    Format(
        ".xlsx", "Excel workbook",
        lambda it: xlsx_bytes(it.problem, it.schedule, saving=saving_of(it.project, it.schedule), remarks=it.remarks),
        "&Excel workbook…",
    ),
    Format(
        ".csv", "CSV", lambda it: csv_bytes(it.problem, it.schedule, decimal_comma=region().decimal_mark == ","),
        "All stops as &CSV…",
    ),
    Format(
        ".arrivals.xlsx", "Excel workbook", lambda it: arrivals_bytes(it.problem, it.schedule),
        "&Arrival times for suppliers…", "arrival times",
    ),
    Format(
        ".gpx", "GPX", lambda it: gpx_bytes(it.problem, it.schedule, it.geometry),
        "&GPX for satnavs…", draws_roads=True, needs_latitude=True,
    ),
    Format(
        ".geojson", "GeoJSON", lambda it: geojson_bytes(it.problem, it.schedule, it.geometry),
        "GeoJSON for &maps…", draws_roads=True,
    ),
    Format(".json", "JSON", lambda it: plan_json_bytes(it.problem, it.schedule), "&JSON for other programs…"),
    Format(".sol", "VRPLIB solution", lambda it: sol_bytes(it.problem, it.schedule)),
    Format(".tdvrp", "Project", None),
)  # fmt: skip
EXTENSIONS = tuple(one.ending for one in FORMATS)


def extension_of(path: FilePath) -> str:
    return Path(path).suffix.lower()


def format_of(path: FilePath) -> Format | None:
    """The format with the longest ending that the name has."""
    name = Path(path).name.lower()
    return max((one for one in FORMATS if name.endswith(one.ending)), key=lambda one: len(one.ending), default=None)


def check_output(path: FilePath, problem: Problem, chosen: Format | None = None) -> Format:
    """The format to write. Raises what can be known before there is a plan, so that no search is wasted."""
    chosen = chosen or format_of(path)
    if os.path.isdir(path) or (chosen and chosen.suits(problem)):
        check_place(path)
    if chosen is None:
        obstacle = f"Its extension names no format. End it with one of {', '.join(EXTENSIONS)}."
    elif not chosen.suits(problem):
        obstacle = f"{chosen.kind} needs latitude and longitude, and this day has plain x and y. Choose another format."
    else:
        return chosen
    raise OutputError(f"{path} cannot be written. {obstacle}")


def check_place(path: FilePath) -> None:
    """Raises if no file can be written there."""
    folder = os.path.dirname(os.path.realpath(path))
    if os.path.isdir(path):
        obstacle = "That is a folder. Add a file name."
    elif not os.path.isdir(folder):
        obstacle = "Its folder does not exist. Create the folder, or choose another."
    elif not os.access(path if os.path.exists(path) else folder, os.W_OK):
        obstacle = "It or its folder is read-only. Choose another name or folder."
    else:
        return
    raise OutputError(f"{path} cannot be written. {obstacle}")


def map_geometry_for_outputs(
    paths: Iterable[FilePath], project: Project, *, server: str | None = None
) -> MapGeometry | None:
    """Streets and paths, if any of these formats draws them. A server is asked only if the user has just named it."""
    if project.problem.roads.table is None or not any(one and one.draws_roads for one in map(format_of, paths)):
        return None
    from tdvrp.roads.attach import geometry_for

    return geometry_for(project.problem, evaluate(project.problem, project.plan or Plan()).routes, server=server)


def write_output(
    path: FilePath,
    project: Project,
    *,
    map_geometry: MapGeometry | None = None,
    chosen: Format | None = None,
    paper: str | None = None,
    progress: ProgressToken = NO_PROGRESS,
    remarks: Remarks = NO_REMARKS,
) -> None:
    """Writes the `chosen` format, or else the one that the name ends in. Cancelling leaves any old file as it was."""
    chosen = check_output(path, project.problem, chosen)
    if chosen.content is None:
        save_project(path, project)
        return
    if project.plan is None:
        raise OutputError(f"There is no plan to write as {chosen.ending}. Plan the day first.")
    try:
        content = chosen.content(Source(project, map_geometry, paper, progress, remarks))
    except InputError as error:
        raise OutputError(f"{path} cannot be written. {error}") from error
    progress.check()
    write_atomically(path, content)
