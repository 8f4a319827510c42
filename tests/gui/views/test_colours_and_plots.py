import numpy as np
import pytest
from PySide6.QtCore import Qt

from tdvrp.display.colours import ROUTE_COLOURS
from tdvrp.model import Plan, Project, Route
from tests.days import line_day, with_van
from tests.exports.days import island_day
from tests.gui.desk import open_day, run


def has_colour(picture, colour):
    return any(picture.pixelColor(x, y).name().upper() == colour for x in range(20) for y in range(picture.height()))


def test_every_view_colours_the_van_and_not_its_place_in_the_plan(window):
    window.files.show_day(Project(problem=line_day(), plan=Plan(routes=[Route(number=3, stops="ABCD")])))
    space, colour = window.panes, ROUTE_COLOURS[2]
    space.routes.tree.set_open(0, True)
    assert {row.colour for row in space.routes.tree.rows if row.route == 0} == {colour}
    assert has_colour(space.timeline.viewport().grab().toImage(), colour)
    at = space.canvas.pixel_of(2)
    assert has_colour(space.canvas.grab().toImage().copy(at.x() - 10, at.y() - 10, 20, 20), colour)
    dot = space.suppliers.table.model().index(0, 0).data(Qt.ItemDataRole.DecorationRole)
    assert has_colour(dot.pixmap(20).toImage().scaled(20, 20), colour)


def test_the_map_crosses_the_date_line_the_short_way(window):
    window.files.show_day(island_day())
    canvas = window.panes.canvas
    assert np.ptp(canvas.layout_of_day.routes[0].line[:, 0]) == pytest.approx(44.5, abs=0.1)
    assert canvas.pixel_of(0).x() < canvas.pixel_of(1).x()


def test_the_live_plot_shows_the_distance_first_with_cost_and_vans_beside_it(qtbot, window):
    open_day(window, day=with_van(line_day(), fixed_cost=7, distance_cost=2))
    run(qtbot, window, window.search.plan)
    view = window.panes.progress
    assert [title.text().partition(" (")[0] for title in view.titles] == ["Distance 80.0 km", "Cost 167.00", "Vans 1"]
    assert [curve.getData()[1][-1] for curve in view.curves] == [80, 167, 1]
