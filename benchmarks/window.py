"""How quickly the window answers: python -m benchmarks.window [start] [planning] [large] [city] [cold]

Each part runs in a process of its own, with an empty profile. The CPU column is the window's own thread.
"city" plans large/city-10000.csv, from the folder that TDVRP_DATA names, for 20 seconds. TDVRP_CITY names another
sheet, and TDVRP_CITY_SECONDS another time.
"""

from __future__ import annotations

import math
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gui.shell.window import MainWindow
    from tdvrp.model import Project
    from tdvrp.roads.drawing.geometry import MapGeometry

PARTS = ("start", "planning", "large", "city", "cold")
_BARE_WINDOW = """
import time
from PySide6.QtWidgets import QApplication, QMainWindow
application, window = QApplication([]), QMainWindow()
window.show()
application.processEvents()
print(time.time(), time.thread_time())
"""


def report(name: str, seconds: float, cpu: float | None = None, limit: float | None = None) -> None:
    figures = (f"{'' if value is None else f'{value * 1000:,.0f}':>9}" for value in (seconds, cpu, limit))
    print(f"{name:<62}{''.join(figures)}", flush=True)


def open_window() -> MainWindow:
    from gui.app import create_application

    application = create_application()

    from gui.shell.window import MainWindow

    window = MainWindow()
    window.showNormal()
    window.resize(1366, 740)
    application.processEvents()
    return window


def wait_until(holds: Callable[[], object]) -> float:
    """Runs the event loop, and gives its longest stall."""
    from PySide6.QtCore import QEventLoop, QTimer

    loop, beat, beats = QEventLoop(), QTimer(interval=5), [time.perf_counter()]

    def check() -> None:
        beats.append(time.perf_counter())
        if holds():
            loop.quit()

    beat.timeout.connect(check)
    beat.start()
    loop.exec()
    beat.stop()
    return max(late - early for early, late in pairwise(beats))


def until_painted(change: Callable[[], object], is_done: Callable[[], object] | None = None) -> tuple[float, float]:
    from PySide6.QtWidgets import QApplication

    started, cpu = time.perf_counter(), time.thread_time()
    change()
    if is_done:
        wait_until(is_done)
    # The map asks to be painted in the first pass, and is painted in the second.
    for _ in range(3):
        QApplication.processEvents()
    return time.perf_counter() - started, time.thread_time() - cpu


def measure_start() -> None:
    window = open_window()
    print(time.time(), time.thread_time())
    window.day.ensurePolished()
    print(time.time(), time.thread_time())
    window.close()


def measure_planning() -> None:
    from resources.samples import SAMPLES

    window = open_window()
    document, search = window.document, window.search
    window.start(SAMPLES[-1].path)
    for when in ("at once after starting", "again"):
        before = document.plan
        first = until_painted(search.plan.trigger, lambda before=before: document.plan is not before)
        report(f"First plan of 200 suppliers, Plan pressed {when}", *first, limit=2)
        later = time.perf_counter() + 1.5
        report("  Longest stall while it searches", wait_until(lambda later=later: time.perf_counter() > later))
        report("  Stop", *until_painted(search.stop.trigger, lambda: not document.searching), limit=0.3)
    document.undo_stack.setClean()
    window.close()


def longest_wait(found: list[tuple[float, object]], shown: list[tuple[float, object]]) -> float:
    """The longest time for which the window showed no new plan, though the search had reported a better one."""
    found_at = {id(plan): moment for moment, plan in found}
    waits = [shown[0][0] - found[0][0]] if found else [0.0]
    for (earlier, plan), (later, _) in pairwise(shown):
        bettered = min((moment for moment, _ in found if moment > found_at.get(id(plan), earlier)), default=later)
        waits.append(later - max(earlier, bettered))
    return max(waits)


def measure_city() -> None:
    from tdvrp.importing.loading import load
    from tdvrp.model import SearchSettings
    from tdvrp.model.presets import traffic_preset

    data = Path(os.environ.get("TDVRP_DATA", "../shared/data"))
    project = load(os.environ.get("TDVRP_CITY", data / "large" / "city-10000.csv")).project
    day = replace(project.problem, traffic=traffic_preset("twin-peaks", project.problem))
    search = SearchSettings(time_limit=float(os.environ.get("TDVRP_CITY_SECONDS", "20")))
    window = open_window()
    document, planner = window.document, window.planner
    window.start()
    wait_until(lambda: window.preparation.is_ready)
    opening = until_painted(lambda: window.files.show_day(replace(project, problem=day, search=search)))
    report(f"Showing a day of {len(day.suppliers):,} suppliers", *opening)
    found: list[tuple[float, object]] = []
    shown: list[tuple[float, object]] = []

    def note(events: list[tuple[float, object]], plan: object) -> None:
        if plan is not None and (not events or plan is not events[-1][1]):
            events.append((time.perf_counter(), plan))

    planner.progressed.connect(lambda progress: note(found, progress.plan))
    document.schedule_changed.connect(lambda: note(shown, document.plan))
    started = time.perf_counter()
    window.search.plan.trigger()
    stall = wait_until(lambda: not document.searching)
    report("  Its first plan is on screen", shown[0][0] - started)
    report(
        f"  Longest wait for a better plan ({len(shown)} shown of {len(found)})", longest_wait(found, shown), limit=2
    )
    report("  Longest stall while it searches", stall, limit=0.2)
    settled = time.perf_counter() + 2
    stall = wait_until(lambda: document.risk and time.perf_counter() > settled)
    report("  Longest stall afterwards, until the risk is known", stall, limit=0.2)
    stop = document.plan.routes[0].stops[:1] if document.plan else ()
    report("  Selecting a supplier", *until_painted(lambda: document.select(stop)), limit=0.2)
    report("  Moving a stop", *until_painted(lambda: window.edits.move_stops(stop, 1, 3)), limit=0.2)
    report("  Undo", *until_painted(document.undo_stack.undo), limit=0.2)
    document.undo_stack.setClean()
    window.close()


def measure_cold() -> None:
    window = open_window()
    started = time.perf_counter()
    window.start()
    if not window.preparation.is_compiling:
        raise SystemExit("The kernels were already compiled.")
    stall = wait_until(lambda: window.preparation.is_ready)
    report("First run: compiling the search", time.perf_counter() - started, limit=60)
    report("  Longest stall meanwhile", stall)
    window.close()


def large_day(size: int = 2000, stops_a_route: int = 20) -> Project:
    from tdvrp.model import Depot, Plan, Project, Route, Supplier
    from tdvrp.model.defaults import blank_day
    from tdvrp.model.presets import traffic_preset

    draw = random.Random(1)
    suppliers = [
        Supplier(
            id=f"S{number}",
            name=f"Supplier {number}",
            position=(draw.gauss(0, 0.12), 50 + draw.gauss(0, 0.08)),
            load=(draw.randrange(20, 100),),
            windows=((draw.randrange(420, 600, 30), draw.randrange(840, 1080, 30)),),
            service=10,
        )
        for number in range(size)
    ]
    day = replace(blank_day(), depot=Depot(position=(0, 50), hours=(360, 1200)), suppliers=tuple(suppliers))
    swept = sorted(suppliers, key=lambda one: math.atan2(one.position.y - 50, one.position.x))
    sectors = (swept[first : first + stops_a_route] for first in range(0, size, stops_a_route))
    outwards = (sorted(sector, key=lambda one: math.dist(one.position, (0, 50))) for sector in sectors)
    routes = [Route(number=number, stops=[one.id for one in stops]) for number, stops in enumerate(outwards, 1)]
    return Project(problem=replace(day, traffic=traffic_preset("twin-peaks", day)), plan=Plan(routes=routes))


def street_map(streets: int = 10_000, points_a_street: int = 10) -> MapGeometry:
    import numpy as np

    from tdvrp.roads.drawing.geometry import MapGeometry

    draw = np.random.default_rng(1)
    starts = draw.normal((0, 50), (0.12, 0.08), (streets, 1, 2))
    lines = starts + draw.normal(0, 0.001, (streets, points_a_street + 1, 2)).cumsum(axis=1)
    lines[:, -1] = np.nan
    return MapGeometry(
        streets=tuple(rank.reshape(-1, 2) for rank in np.split(lines, [streets * 7 // 10, streets * 9 // 10]))
    )


def measure_large() -> None:
    window, project = open_window(), large_day()
    document, canvas = window.document, window.panes.canvas

    def edit_hours(turn: int) -> None:
        suppliers = list(document.problem.suppliers)
        suppliers[turn] = replace(suppliers[turn], windows=((480, 1000),))
        document.edit_problem("change opening hours", replace(document.problem, suppliers=tuple(suppliers)))

    def redraw_streets(turn: int) -> None:
        document.set_map_geometry(replace(streets, streets=tuple(rank.copy() for rank in streets.streets)))

    def median_of(name: str, change: Callable[[int], object], limit: float | None = 0.1) -> None:
        samples = []
        for turn in range(7):
            wait_until(lambda: window.panes.risks.risk)
            samples.append(until_painted(lambda turn=turn: change(turn)))
        report(f"  {name}", *map(statistics.median, zip(*samples, strict=True)), limit=limit)

    report("Showing a planned day of 2,000 suppliers", *until_painted(lambda: window.files.show_day(project)))
    median_of("Selecting a supplier", lambda turn: document.select([f"S{turn * 211}"]))
    median_of("Selecting a route", lambda turn: document.select(route=turn * 13))
    median_of("Editing opening hours", edit_hours)
    median_of("Moving a stop", lambda turn: window.edits.move_stops([f"S{turn * 97}"], turn, 3))
    median_of("Undo", lambda turn: document.undo_stack.undo())
    streets = street_map()
    median_of("Drawing a street map of 100,000 points", redraw_streets, None)
    median_of("One step of panning over it", lambda turn: canvas.pan(0.5, 0), None)
    document.undo_stack.setClean()
    window.close()


def run_child(*arguments: str, capture: bool = False, cold: bool = False) -> str:
    from tdvrp.folders import cache_folder

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        kernels = home if cold else os.environ.get("TDVRP_KERNEL_CACHE", str(cache_folder() / "kernels"))
        environment = {**os.environ, "TDVRP_HOME": home, "TDVRP_KERNEL_CACHE": kernels}
        if sys.platform == "linux" and not os.environ.get("DISPLAY"):
            environment.setdefault("QT_QPA_PLATFORM", "offscreen")
        output = subprocess.PIPE if capture else None
        return subprocess.run(
            [sys.executable, *arguments], env=environment, stdout=output, text=True, check=True
        ).stdout


def time_start(name: str, *arguments: str, limit: float | None = None) -> None:
    samples = []
    for _ in range(3):
        started = time.time()
        samples.append([float(figure) for figure in run_child(*arguments, capture=True).split()])
        samples[-1][::2] = [moment - started for moment in samples[-1][::2]]
    shown, cpu, *ready = map(statistics.median, zip(*samples, strict=True))
    report(name, shown, cpu, limit)
    if ready:
        report("  Its map, editors and plots built too", *ready)


def main(arguments: list[str]) -> None:
    if arguments[:1] == ["--child"]:
        measures = (measure_start, measure_planning, measure_large, measure_city, measure_cold)
        measures[PARTS.index(arguments[1])]()
        return
    print(f"{'':<62}{'ms':>9}{'CPU ms':>9}{'limit':>9}", flush=True)
    for part in [part for part in PARTS if part in arguments] or PARTS:
        child = ("-m", "benchmarks.window", "--child", part)
        if part == "start":
            time_start("A bare Qt window, from process start", "-c", _BARE_WINDOW)
            time_start("The planner's window, from process start", *child, limit=2)
            continue
        if part in ("planning", "city"):
            run_child("-c", "from tdvrp.solver.warm_up import warm_up; warm_up()")
        run_child(*child, cold=part == "cold")


if __name__ == "__main__":
    main(sys.argv[1:])
