"""How long the dispatch pack and the exports take for 50 vehicles: python -m benchmarks.reports

The baseline is Qt's own rich-text engine printing the same stops as bare tables, with no maps, codes or risk.
"""

from __future__ import annotations

import html
import math
import random
import time
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from tdvrp.display.units import Units
from tdvrp.exports.arrivals import arrivals_bytes
from tdvrp.exports.csv_plan import csv_bytes
from tdvrp.exports.geojson import geojson_bytes
from tdvrp.exports.gpx import gpx_bytes
from tdvrp.exports.pack.pdf import pdf_bytes
from tdvrp.exports.xlsx_plan import xlsx_bytes
from tdvrp.model import Depot, Plan, Point, Problem, Project, Route, Supplier
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.schedule import Schedule, evaluate

VEHICLES, STOPS_EACH = 50, 20
GOAL_SECONDS = 5.0
CENTRE = Point(-8.6, 41.16)


def planned_day(seed: int) -> Project:
    """Each vehicle works outwards through its own wedge of a town."""
    draw = random.Random(seed)
    suppliers, routes = [], []
    for vehicle in range(VEHICLES):
        for stop in range(1, STOPS_EACH + 1):
            turn, reach = 2 * math.pi * (vehicle + draw.random()) / VEHICLES, 0.1 * stop / STOPS_EACH
            number = len(suppliers) + 1
            suppliers.append(
                Supplier(
                    id=f"S{number}",
                    name=f"Precision Castings and Components {number}",
                    position=Point(CENTRE.x + reach * math.cos(turn), CENTRE.y + reach * math.sin(turn)),
                    load=(draw.randrange(10, 70),),
                    windows=((480, 900),),
                    service=10,
                    address=f"Unit {number}, Riverside Estate",
                    contact="Goods out desk",
                    notes="Ring at the side gate" * (stop % 4 == 0),
                )
            )
        routes.append(Route(number=vehicle + 1, stops=tuple(one.id for one in suppliers[-STOPS_EACH:])))
    return Project(problem=Problem(depot=Depot(position=CENTRE), suppliers=suppliers), plan=Plan(routes=routes))


def street_map(schedule: Schedule) -> MapGeometry:
    """About 300,000 street points in three ranks, and a bent path of 40 points for each leg."""
    draw = np.random.default_rng(0)
    ranks = []
    for count in (24_000, 5_000, 1_000):
        streets = draw.uniform(-0.12, 0.12, (count, 1, 2)) + draw.normal(0, 2e-4, (count, 11, 2)).cumsum(axis=1)
        streets[:, -1] = np.nan
        ranks.append(streets.reshape(-1, 2) + CENTRE)
    bend = 1e-3 * np.sin(np.linspace(0, 2 * math.pi, 40))[:, None]
    tours = ([CENTRE, *(stop.supplier.position for stop in route.stops), CENTRE] for route in schedule.routes)
    paths = {leg: np.linspace(*leg, 40) + bend for tour in tours for leg in pairwise(tour)}
    return MapGeometry(streets=tuple(ranks), paths=paths, credit="Invented streets")


def rich_text_pdf(schedule: Schedule) -> bytes:
    from PySide6.QtCore import QBuffer
    from PySide6.QtGui import QPdfWriter, QTextDocument

    units, parts = Units(), []
    for route in schedule.routes:
        parts.append(f'<h1 style="page-break-before: always">{route.route.label}</h1><table border="1">')
        for stop in route.stops:
            one = stop.supplier
            cells = units.time(stop.arrive), one.label, one.address, one.contact, units.windows(one.windows)
            cells += units.load(one.load), units.load(stop.load), one.notes
            parts.append("<tr>" + "".join(f"<td>{html.escape(cell)}</td>" for cell in cells) + "</tr>")
        parts.append("</table>")
    document, buffer = QTextDocument(), QBuffer()
    document.setHtml("".join(parts))
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    document.print_(QPdfWriter(buffer))
    return bytes(buffer.data().data())


def main() -> None:
    # Two days, so that the second pack finds none of its codes ready made.
    project, mapped = planned_day(1), planned_day(2)
    problem, schedule = project.problem, evaluate(project.problem, project.plan)
    map_geometry = street_map(evaluate(mapped.problem, mapped.plan))
    jobs: dict[str, Callable[[], bytes]] = {
        "Pack, with starting Qt": lambda: pdf_bytes(project, paper="A4"),
        "Pack on a street map": lambda: pdf_bytes(mapped, map_geometry=map_geometry, paper="A4"),
        "Baseline: bare tables": lambda: rich_text_pdf(schedule),
        "Excel workbook": lambda: xlsx_bytes(problem, schedule),
        "Arrival times": lambda: arrivals_bytes(problem, schedule),
        "CSV": lambda: csv_bytes(problem, schedule),
        "GeoJSON": lambda: geojson_bytes(problem, schedule),
        "GPX": lambda: gpx_bytes(problem, schedule),
    }
    print(f"{VEHICLES} vehicles of {STOPS_EACH} stops. The goal for a pack is {GOAL_SECONDS:g} s.")
    print(f"{'':24}{'seconds':>9}{'CPU':>7}{'kB':>8}")
    for name, job in jobs.items():
        clock, processor = time.perf_counter(), time.process_time()
        size = len(job())
        print(f"{name:24}{time.perf_counter() - clock:9.2f}{time.process_time() - processor:7.2f}{size / 1000:8,.0f}")


if __name__ == "__main__":
    main()
