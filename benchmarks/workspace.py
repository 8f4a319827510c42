"""A workspace of two years with 300 stops a day, beside one `.tdvrp` day: python -m benchmarks.workspace FOLDER

The workspace takes minutes to make, so it is kept in FOLDER. Each trial opens a copy of it in a new window, and the
times are on the clock, with the disk. The system has the copy in its cache.
"""

from __future__ import annotations

import argparse
import datetime
import math
import multiprocessing
import os
import shutil
import statistics
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np

from resources.samples import SAMPLES
from tdvrp import Plan, Point, Route, read
from tdvrp.model import LegTable, Problem, Project
from tdvrp.model.defaults import default_van, for_a_working_day
from tdvrp.model.legs import Legs
from tdvrp.planning.absorbing import with_edit
from tdvrp.planning.actuals import Actual
from tdvrp.planning.closing import close_day
from tdvrp.planning.deriving import day_on
from tdvrp.planning.starting import workspace_of
from tdvrp.register import Driver
from tdvrp.register.building import Business, Entry
from tdvrp.storage.project.file import save_project
from tdvrp.storage.workspace import read_workspace, save_workspace

STOPS, VANS = 300, 20
FIRST_DAY, LAST_DAY = datetime.date(2029, 1, 1), datetime.date(2031, 1, 3)
FAILURES_A_DAY, LOADS_CORRECTED_A_DAY = 3, 30
OPENING, NEXT_DAY, PAST_DAY = "opening", "changing to the next day", "changing to a past day"
FIRST_SAVE, LATER_SAVE, OVERNIGHT = "first save of the day", "save after one edit", "first save, open overnight"
EDIT = "editing a load"
_PAUSE_SECONDS = 2.0
TARGET_SECONDS = {
    OPENING: 2.0,
    NEXT_DAY: 0.5,
    PAST_DAY: 0.5,
    FIRST_SAVE: 0.3,
    LATER_SAVE: 0.3,
    OVERNIGHT: 0.3,
    EDIT: math.nan,
}

Seconds = dict[str, float]


def first_day(draw: np.random.Generator) -> Problem:
    day = read(SAMPLES[-1].path)
    suppliers = tuple(
        replace(day.suppliers[number % len(day.suppliers)], id=f"S{number}", position=Point(x, y), needs=frozenset())
        for number, (x, y) in enumerate(draw.normal(day.depot.position, 0.1, (STOPS, 2)).round(5).tolist())
    )
    van = replace(for_a_working_day(default_van()), count=VANS, capacity=(12_000.0,))
    return replace(day, suppliers=suppliers, fleet=(van,))


def with_roads_measured(project: Project, day: Problem, draw: np.random.Generator) -> Project:
    places = np.arange(STOPS + 1)
    lines = Legs(day).distance(places[:, None], places)
    distance, minutes = (lines * draw.uniform(0.9, 1.3, (2, *lines.shape))).astype(np.float32)
    table = LegTable(kind="map", ids=tuple(day.numbers), distance=distance, time=minutes)
    return replace(project, problem=replace(project.problem, roads=replace(day.roads, table=table)))


def swept(project: Project) -> Project:
    """Each van gets a slice of the compass."""
    problem = project.problem
    centre = problem.depot.position or Point(0, 0)
    bearings = {
        supplier.id: math.atan2(supplier.position.y - centre.y, supplier.position.x - centre.x)
        for supplier in problem.suppliers
        if supplier.position and problem.is_active(supplier)
    }
    vans = [(row.name, number + 1) for row in problem.fleet for number in range(row.count_today or 0)]
    slices = np.array_split(sorted(bearings, key=bearings.__getitem__), len(vans))
    routes = (
        Route(vehicle_type=name, number=number, stops=tuple(stops.tolist()))
        for (name, number), stops in zip(vans, slices, strict=True)
    )
    return replace(project, plan=Plan(routes=tuple(routes)), plan_is_stale=False)


def make_workspace(path: Path) -> None:
    """The roads are measured anew each month. The last two days are planned, and all others closed."""
    draw, draft = np.random.default_rng(0), path.with_suffix(".unfinished")
    day = first_day(draw)
    drivers = tuple(Driver(id="", name=f"Driver {number + 1}", week_hours=100) for number in range(VANS))
    business = Business(entries=tuple(Entry(supplier=supplier) for supplier in day.suppliers), drivers=drivers)
    workspace, month = workspace_of(Project(problem=day), FIRST_DAY, business), 0
    while (date := workspace.present_date) < LAST_DAY - datetime.timedelta(1):
        if date.month != month:
            print(f"Making {date:%Y-%m}", flush=True)
            save_workspace(draft, workspace, backup=False)
            workspace, month = read_workspace(draft), date.month
            base = with_roads_measured(workspace.register.base, day, draw)
            workspace = workspace.with_register(replace(workspace.register, base=base))
        workspace = with_edit(workspace, date, swept)
        due = draw.permutation(list(workspace.days[date].whole.calls)).tolist()
        actuals = [Actual(id=site, status="failed", reason="Gate shut") for site in due[:FAILURES_A_DAY]]
        actuals += [Actual(id=site, load=float(draw.integers(400, 600))) for site in due[-LOADS_CORRECTED_A_DAY:]]
        workspace = close_day(workspace, date, actuals)
    save_workspace(draft, with_edit(with_edit(workspace, date, swept), LAST_DAY, swept), backup=False)
    draft.replace(path)


def edited(project: Project) -> Project:
    first, *others = project.problem.suppliers
    suppliers = (replace(first, load=(first.weight + 1,)), *others)
    return replace(project, problem=replace(project.problem, suppliers=suppliers))


def time_window(path: Path) -> Seconds:
    """Each step lasts until the window is redrawn. With a file for each day, changing day is opening another."""
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    os.environ["TDVRP_HOME"] = str(path.parent / "home")
    from gui.app import create_application
    from gui.session.background import stop_all_jobs
    from gui.shell.window import MainWindow

    application, window, seconds = create_application(), MainWindow(), Seconds()
    document = window.document
    window.show()
    window.day.ensurePolished()

    def timed(step: str, work: Callable[[], object]) -> None:
        # A person takes longer between two commands than the risk takes to be simulated.
        pause_ends = time.perf_counter() + _PAUSE_SECONDS
        while time.perf_counter() < pause_ends:
            application.processEvents()
            time.sleep(0.01)
        start = time.perf_counter()
        work()
        window.repaint()
        seconds[step] = time.perf_counter() - start

    def save() -> None:
        if not window.files.save():
            raise RuntimeError(f"{path} was not saved.")

    timed(OPENING, partial(window.open_file, path))
    for step, date in ((PAST_DAY, FIRST_DAY + datetime.timedelta(weeks=52)), (NEXT_DAY, LAST_DAY)):
        timed(step, partial(window.week.go_to, date) if document.workspace else partial(window.open_file, path))
    for step in (FIRST_SAVE, LATER_SAVE, OVERNIGHT):
        timed(EDIT, lambda: document.edit("change a load", edited(document.project)))
        today = datetime.date.today() + datetime.timedelta(days=1 if step == OVERNIGHT else 0)
        with patch("tdvrp.storage.workspace._today", return_value=today):
            timed(step, save)
    window.close()
    stop_all_jobs()
    return seconds


def trial(path: Path) -> Seconds:
    with tempfile.TemporaryDirectory(dir=path.parent) as folder, multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(time_window, (Path(shutil.copy(path, folder)),))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--trials", type=int, default=5)
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    years, day = options.folder / "two-years.tdvrpw", options.folder / "one-day.tdvrp"
    if not years.exists():
        make_workspace(years)
    workspace = read_workspace(years)
    save_project(day, day_on(workspace, LAST_DAY).project)
    pairs = [(trial(years), trial(day)) for _ in range(options.trials)]
    print(f"{'Seconds: median (worst)':<28}{'target':>8}{f'{len(workspace.days)} days':>16}{'one .tdvrp day':>16}")
    for step, target in TARGET_SECONDS.items():
        columns = ([seconds[step] for seconds in trials] for trials in zip(*pairs, strict=True))
        cells = (f"{statistics.median(times):.2f} ({max(times):.2f})" for times in columns)
        print(f"{step:<28}{target:>8.1f}".replace("nan", "   ") + "".join(f"{cell:>16}" for cell in cells))
    print(f"{'file, MB':<36}" + "".join(f"{path.stat().st_size / 1e6:>16.1f}" for path in (years, day)))


if __name__ == "__main__":
    main()
