"""A 1,000 x 1,000 road table, and panning over a street map: python -m benchmarks.roads DATA_FOLDER

The table's peer is one bare call to OSRM. Panning's baseline is the same routes with no map.
"""

from __future__ import annotations

import os
import random
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtWidgets import QApplication

from gui.session.document import Document
from gui.views.canvas import RouteCanvas
from tdvrp.importing.loading import load
from tdvrp.model import Plan, Point, Problem, Project, Route, Supplier
from tdvrp.roads.attach import attach_roads, geometry_for
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.roads.maps import prepare_map
from tdvrp.roads.measure import measure, positions_of
from tdvrp.roads.osrm.embedded import unload
from tdvrp.roads.osrm.graph import GRAPH_NAME
from tdvrp.schedule import evaluate

PLACES, REPEATS, FRAMES = 1000, 3, 60


def report(name: str, action: Callable[[], object], repeats: int = REPEATS, target: str = "") -> None:
    """Processor time leaves out child processes."""
    elapsed, busy = [], []
    for _ in range(repeats):
        started, used = time.perf_counter(), time.process_time()
        action()
        elapsed.append(1000 * (time.perf_counter() - started))
        busy.append(1000 * (time.process_time() - used))
    figures = (statistics.median(elapsed), max(elapsed), statistics.median(busy))
    print(f"{name:<44}" + "".join(f"{figure:>11.1f}" for figure in figures) + f"  {target}")


def scattered(day: Problem, count: int) -> Problem:
    draw, (low, high) = random.Random(0), np.percentile(positions_of(day), [0, 100], axis=0).tolist()
    return replace(
        day,
        suppliers=[Supplier(id=str(number), position=Point(*map(draw.uniform, low, high))) for number in range(count)],
    )


def time_tables(day: Problem, extract: Path) -> None:
    import osrm

    report("Prepare the map", lambda: prepare_map(extract, "van"), repeats=1)
    prepared, large = prepare_map(extract, "van"), scattered(day, PLACES - 1)

    def bare_call() -> None:
        path = str(prepared.graph_folder("van") / GRAPH_NAME)
        engine = osrm.OSRM(storage_config=path, algorithm="CH", use_shared_memory=False)
        points = [tuple(point) for point in positions_of(large)]
        answer = engine.Table(osrm.TableParameters(coordinates=points, annotations=["duration", "distance"]))
        for name in ("durations", "distances"):
            np.array([list(row) for row in answer[name]], float)

    report("1,000 x 1,000 table", lambda: attach_roads(large, str(extract)), target="3,000")
    report("  one bare OSRM call, read into arrays", bare_call)
    one_more = replace(attach_roads(large, str(extract))[0], suppliers=scattered(day, PLACES).suppliers)
    report("Add one supplier to that table", lambda: measure(one_more, prepared.router("van")))


def time_panning(day: Problem, extract: Path) -> None:
    day, _ = attach_roads(day, str(extract))
    # Routes in sheet order cross the town at every leg, so they are more to draw than any real plan.
    ids = tuple(supplier.id for supplier in day.suppliers)
    plan = Plan(routes=tuple(Route(number=van + 1, stops=ids[van::12]) for van in range(12)))
    routes = evaluate(day, plan).routes
    report("Streets and route lines of the day", lambda: geometry_for(day, routes))
    document = Document(Project(problem=day, plan=plan))
    canvas = RouteCanvas(document)
    canvas.resize(1366, 768)
    canvas.show()
    steps = iter([0.01, -0.01] * FRAMES)

    def frame() -> None:
        canvas.pan(next(steps), 0)
        canvas.viewport().repaint()

    for name, geometry, target in [
        ("Pan the map", geometry_for(day, routes), "50"),
        ("  with no map", MapGeometry(), ""),
    ]:
        document.set_map_geometry(geometry)
        QApplication.processEvents()
        report(name, frame, FRAMES, target)


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    folder = Path(sys.argv[1], "osm")
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QApplication([])
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["TDVRP_HOME"] = home
        day = load(folder / "porto-suppliers.csv").project.problem
        print(f"{'milliseconds':<44}{'median':>11}{'worst':>11}{'processor':>11}  target")
        time_tables(day, folder / "porto.osm.pbf")
        time_panning(day, folder / "porto.osm.pbf")
        unload()
    application.quit()


if __name__ == "__main__":
    main()
