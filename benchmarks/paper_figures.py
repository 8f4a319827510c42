"""The paper's Figures 5 and 6, as PNG files."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from benchmarks.paper_runs import Run
from tdvrp.display.colours import route_colour

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
import pyqtgraph as pg
from PySide6.QtCore import Qt

_INK = "#333333"


def draw_progress(runs: Mapping[str, Run], published: Mapping[str, tuple[int, float]], path: Path) -> None:
    """`published` gives the vehicles and distance of other plans, which are drawn as level lines."""
    page = _page(1000, 460)
    legend = pg.LegendItem(colCount=len(runs) + len(published))
    page.addItem(legend, row=1, col=0, colspan=2)
    legend.setFixedHeight(30)
    end = max(run.outcome.seconds for run in runs.values())
    for column, (title, field) in enumerate([("Distance of the best plan", 2), ("Vehicles of the best plan", 1)]):
        plot = page.addPlot(row=0, col=column, title=title)
        plot.setLabel("bottom", "Seconds of search")
        plot.getAxis("bottom").enableAutoSIPrefix(False)
        plot.hideButtons()
        curves = {}
        for index, (name, run) in enumerate(runs.items()):
            history = np.array(run.history)
            pen = pg.mkPen(route_colour(index), width=3)
            curves[name] = plot.plot(history[:, 0], history[:, field], stepMode="right", pen=pen)
        for (name, figures), style in zip(published.items(), [Qt.PenStyle.DashLine, Qt.PenStyle.DotLine], strict=True):
            curves[name] = plot.plot([0, end], [figures[field - 1]] * 2, pen=pg.mkPen(_INK, width=1.5, style=style))
    plot.getAxis("left").setTickSpacing(1, 1)
    for name, curve in curves.items():
        legend.addItem(curve, name)
    _save(page, path)


def draw_routes(runs: Mapping[str, Run], path: Path) -> None:
    page = _page(1000, 530)
    for name, run in runs.items():
        schedule, depot = run.schedule, run.problem.depot.position
        plot = page.addPlot(title=f"{name}: {schedule.vehicles} vehicles, distance {schedule.distance:,.1f}")
        plot.setAspectLocked()
        plot.hideButtons()
        for index, route in enumerate(schedule.routes):
            colour, points = (
                route_colour(index),
                np.array([depot, *(stop.supplier.position for stop in route.stops), depot]),
            )
            plot.plot(
                points, pen=pg.mkPen(colour, width=2), symbol="o", symbolSize=7, symbolBrush=colour, symbolPen=None
            )
        plot.plot(np.array([depot]), symbol="s", symbolSize=14, symbolBrush=_INK, symbolPen="w")
    _save(page, path)


def _page(width: int, height: int) -> pg.GraphicsLayoutWidget:
    pg.mkQApp()
    pg.setConfigOptions(background="w", foreground=_INK, antialias=True)
    return pg.GraphicsLayoutWidget(size=(width, height))


def _save(page: pg.GraphicsLayoutWidget, path: Path) -> None:
    page.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    page.show()
    # The first painting settles the width of the axes.
    page.grab()
    pg.mkQApp().processEvents()
    path.parent.mkdir(parents=True, exist_ok=True)
    if not page.grab().save(str(path)):
        raise SystemExit(f"{path} could not be written.")
    page.close()
