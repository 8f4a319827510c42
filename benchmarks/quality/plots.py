"""Convergence plots: the mean gap to the published values over time."""

from __future__ import annotations

import os
from pathlib import Path

import numpy as np

from benchmarks.quality.runs import Result
from tdvrp.display.colours import route_colour


def draw_convergence(path: Path, title: str, by_solver: dict[str, list[Result]]) -> None:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    import pyqtgraph as pg

    pg.mkQApp()
    pg.setConfigOptions(background="w", foreground="k", antialias=True)
    plot = pg.PlotWidget(title=title, labels={"bottom": "seconds", "left": "mean gap to best known, %"})
    plot.addLegend(offset=(-10, 10))
    plot.showGrid(y=True, alpha=0.15)
    ends = []
    for index, (solver, results) in enumerate(by_solver.items()):
        if all(result.trace for result in results):
            seconds = np.linspace(max(result.trace[0][0] for result in results), results[0].job.seconds, 200)
            gaps = np.mean([_gaps_at(result, seconds) for result in results], axis=0)
            plot.plot(seconds, gaps, name=solver, pen=pg.mkPen(route_colour(index), width=2))
            ends.append((gaps[-1], gaps[len(gaps) // 25]))
    plot.setYRange(float(np.min(ends)), float(np.max(ends)))
    plot.resize(520, 320)
    plot.show()
    pg.QtWidgets.QApplication.processEvents()
    path.parent.mkdir(parents=True, exist_ok=True)
    plot.grab().save(str(path))


def _gaps_at(result: Result, seconds: np.ndarray) -> np.ndarray:
    times, values = np.array(result.trace).T
    return 100 * (values[np.searchsorted(times, seconds, side="right") - 1] / result.job.instance.value - 1)
