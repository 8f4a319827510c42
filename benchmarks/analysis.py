"""What traffic costs, what the safety margin buys, and how well speeds are learnt.

python -m benchmarks.analysis [DATA_FOLDER] [--seconds S] [--seeds N] [--picture FILE]

The Porto day needs DATA_FOLDER/osm. Plans are judged on simulated days that neither the search nor the tuning of
the margin has seen. Draws docs/images/safety.png.
"""

from __future__ import annotations

import argparse
import os
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from statistics import mean, median
from typing import NamedTuple

import tdvrp
from resources.samples import SAMPLES
from tdvrp.analysis.compare import compare
from tdvrp.analysis.learn import learn_traffic
from tdvrp.analysis.margin import MARGINS
from tdvrp.analysis.risk import simulate
from tdvrp.analysis.tables import PLAN_TITLES, comparison_figures
from tdvrp.cli.terminal import table
from tdvrp.display.colours import route_colour
from tdvrp.display.units import Units
from tdvrp.model import Plan, Problem, SearchSettings, Uncertainty
from tdvrp.model.safety import RECOMMENDED_SAFETY
from tdvrp.schedule import Evaluator
from tdvrp.schedule.steps import Drive
from tdvrp.schedule.timing import drive_through
from tdvrp.solver.search import search
from tdvrp.solver.warm_up import warm_up
from tests.analysis.trip_logs import TWIN_PEAKS, errors_against, trip_rows, write_log

FRESH_SEED, FRESH_DAYS = 7_001, Uncertainty(days=5000)
LOGS = 20
PICTURE = Path(__file__).parents[1] / "docs" / "images" / "safety.png"


class Point(NamedTuple):
    """Means over the seeds."""

    safety: float
    vans: float
    cost: float
    late_stops: float
    left_out: float


def days(folder: Path | None) -> dict[str, Problem]:
    found = {"200-supplier sample": max((tdvrp.read(one.path) for one in SAMPLES), key=lambda day: len(day.suppliers))}
    if folder:
        osm = folder / "osm"
        found["Porto day"] = tdvrp.read(osm / "porto-suppliers.csv", traffic="twin-peaks", roads=osm / "porto.osm.pbf")
    return found


def show_comparison(name: str, day: Problem, settings: SearchSettings) -> Plan:
    comparison = compare(day, settings=settings)
    figures = comparison_figures(comparison, Units())
    print(table([(name, *PLAN_TITLES.values()), *((title, *row) for title, row in figures.items())]), end="\n\n")
    return comparison.with_traffic.plan


def trade_off(day: Problem, settings: SearchSettings, seeds: int) -> list[Point]:
    def measure(safety: float, seed: int) -> tuple[float, ...]:
        careful = replace(day, safety=safety)
        plan = search(careful, replace(settings, seed=seed)).plan
        schedule, risk = tdvrp.evaluate(careful, plan), simulate(careful, plan, FRESH_DAYS, seed=FRESH_SEED)
        return schedule.vehicles, schedule.cost, risk.expected_late_stops, len(schedule.unassigned)

    runs = {safety: [measure(safety, 100 + seed) for seed in range(seeds)] for safety in MARGINS}
    return [Point(safety, *map(mean, zip(*figures, strict=True))) for safety, figures in runs.items()]


def show_trade_off(name: str, points: list[Point]) -> None:
    plain = points[0]
    rows = [
        (
            f"{point.safety:.0%}" + " (recommended)" * (point.safety == RECOMMENDED_SAFETY),
            f"{point.late_stops:.2f}",
            f"{point.late_stops / plain.late_stops - 1:+.0%}",
            f"{point.cost:,.1f}",
            f"{point.cost / plain.cost - 1:+.1%}",
            f"{point.vans:.1f}",
            f"{point.left_out:g}",
        )
        for point in points
    ]
    print(table([(f"{name}: margin", "Late stops", "Change", "Cost", "Change", "Vans", "Left out"), *rows]), end="\n\n")


def show_learning() -> None:
    rows = [("Noise", "Mean error", "Worst half hour (median)", "Logs wholly within 5%", "Held out", "One speed")]
    with tempfile.TemporaryDirectory() as folder:
        for noise in (0.1, 0.15, 0.2):
            logs = (
                write_log(Path(folder) / "log.csv", trip_rows(2000, seed=1000 + n, noise=noise)) for n in range(LOGS)
            )
            curves = [learn_traffic(log).weekdays for log in logs]
            errors = [errors_against(TWIN_PEAKS, curve) for curve in curves]
            rows.append(
                (
                    f"{noise:.0%}",
                    f"{mean(map(mean, errors)):.1%}",
                    f"{median(map(max, errors)):.1%}",
                    f"{sum(max(one) <= 0.05 for one in errors)} of {LOGS}",
                    f"{mean(curve.error for curve in curves):.1%}",
                    f"{mean(curve.flat_error for curve in curves):.1%}",
                )
            )
    print(f"Learning twin peaks from 2,000 trips with 5% outliers\n{table(rows)}", end="\n\n")


def show_simulation_time(day: Problem, plan: Plan) -> None:
    """The baseline drives the evaluator's steps one day at a time, and finds no latest departures."""
    started = time.process_time()
    simulate(day, plan)
    ours = time.process_time() - started
    trips = [Evaluator(day).itinerary(route)[0] for route in plan.routes]
    started = time.process_time()
    for stretch in (0.8 + number / 2500 for number in range(1000)):
        for trip in trips:
            steps = (
                Drive(step.free_time * stretch, *step[1:]) if isinstance(step, Drive) else step for step in trip.steps
            )
            drive_through(tuple(steps), trip.departures.opens)
    rows = [("simulate", f"{ours:.3f}"), ("a plain loop over the days", f"{time.process_time() - started:.3f}")]
    print(table([(f"1,000 days of {len(day.suppliers)} suppliers", "CPU seconds"), *rows]), end="\n\n")


def draw(curves: dict[str, list[Point]], path: Path) -> None:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    import pyqtgraph as pg

    application = pg.mkQApp()
    pg.setConfigOptions(background="w", foreground="#1c2430", antialias=True)
    plot = pg.PlotWidget(title="What the safety margin buys; each point is labelled with its margin")
    plot.setLabels(bottom="Extra cost, %", left="Expected late stops, % of those without a margin")
    plot.showGrid(x=True, y=True, alpha=0.12)
    plot.addLegend(offset=(-15, 10))
    for index, (name, points) in enumerate(curves.items()):
        colour = route_colour(5 * index)
        costs = [100 * (point.cost / points[0].cost - 1) for point in points]
        lates = [100 * point.late_stops / points[0].late_stops for point in points]
        pen = pg.mkPen(colour, width=2)
        plot.plot(costs, lates, name=name, pen=pen, symbol="os"[index], symbolBrush=colour, symbolPen=None)
        for point, cost, late in list(zip(points, costs, lates, strict=True))[1:]:
            label = pg.TextItem(f"{point.safety:.0%}", color=colour, anchor=(0, 1))
            label.setPos(cost, late)
            plot.addItem(label)
    plot.setYRange(0, 100)
    plot.setDefaultPadding(0.07)
    plot.resize(760, 440)
    plot.show()
    for _ in range(3):
        application.processEvents()
    path.parent.mkdir(parents=True, exist_ok=True)
    if not plot.grab().save(str(path)):
        raise SystemExit(f"{path} could not be written.")
    print(f"Drew {path}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", nargs="?", type=Path, metavar="DATA_FOLDER")
    parser.add_argument("--seconds", type=float, default=2.0, help="for each search")
    parser.add_argument("--seeds", type=int, default=3, help="searches for each margin")
    parser.add_argument("--picture", type=Path, default=PICTURE)
    arguments = parser.parse_args()
    settings, problems = SearchSettings(time_limit=arguments.seconds), days(arguments.data)
    warm_up()
    print(f"Each search has {arguments.seconds:g} s. Margins are means of {arguments.seeds} seeds.", end="\n\n")
    plans = [show_comparison(name, day, settings) for name, day in problems.items()]
    curves = {name: trade_off(day, settings, arguments.seeds) for name, day in problems.items()}
    for name, points in curves.items():
        show_trade_off(name, points)
    show_learning()
    show_simulation_time(next(iter(problems.values())), plans[0])
    draw(curves, arguments.picture)


if __name__ == "__main__":
    main()
