import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest

from gui.session.document import Selection
from tdvrp.display.colours import route_colour
from tdvrp.model import Depot, Point, Supplier
from tdvrp.model.straight_lines import great_circle_km
from tdvrp.roads.drawing.geometry import MapGeometry
from tests.days import line_day, with_supplier
from tests.gui.desk import open_day
from tests.gui.editors.driving import LEFT, drag, press, steps


@pytest.fixture
def canvas(window):
    open_day(window, "AB", "CD", day=with_supplier(line_day(), "C", position=(30, 10)))
    return window.panes.canvas


def click_at(canvas, at):
    QTest.mouseClick(canvas.viewport(), LEFT, pos=at)


def test_proportions_are_true_and_the_scale_bar_is_right_far_from_the_equator(window):
    north, east = Supplier(id="N", position=(10, 60.1)), Supplier(id="E", position=(10.2, 60))
    open_day(window, day=line_day(geographic=True, depot=Depot(position=(10, 60)), suppliers=[north, east]))
    canvas = window.panes.canvas
    length, label = canvas.overlay.scale_bar()
    for place, supplier in enumerate((north, east), 1):
        pixels = (canvas.pixel_of(place) - canvas.pixel_of(0)).manhattanLength()
        km = great_circle_km(*np.array([10, 60, *supplier.position], float))
        assert pixels / length * float(label.removesuffix(" km")) == pytest.approx(km, rel=0.01)


def test_a_click_selects_in_every_view(window, canvas):
    click_at(canvas, canvas.pixel_of(3))
    assert window.document.selection == Selection(frozenset("C"), 1)
    assert [row.supplier_id for row in window.panes.routes.tree.selected_rows()] == ["C"]
    assert [supplier.id for supplier in window.panes.suppliers.table.selected_suppliers()] == ["C"]
    click_at(canvas, (canvas.pixel_of(3) + canvas.pixel_of(4)) / 2)
    assert window.document.selection == Selection(route=1)
    click_at(canvas, QPoint(20, 20))
    assert window.document.selection == Selection()


def test_a_gate_moves_only_with_shift(window, canvas):
    def pull(**keys):
        start = canvas.pixel_of(2)
        drag(canvas.viewport(), start.toTuple(), (start - QPoint(0, 50)).toTuple(), **keys)

    click_at(canvas, canvas.pixel_of(2))
    pull()
    assert steps(window.document) == []
    scale = canvas.screen_map.scale
    pull(shift=True)
    assert window.document.problem.supplier("B").position == pytest.approx((20, 50 / scale), abs=0.1)
    assert window.document.project.plan_is_stale


def test_a_day_without_a_depot_asks_for_a_click(window):
    open_day(window, day=line_day(depot=Depot()))
    canvas = window.panes.canvas
    assert "depot" in canvas.prompt.label.text()
    click_at(canvas, (canvas.pixel_of(1) + canvas.pixel_of(2)) / 2)
    assert window.document.problem.depot.position == pytest.approx((15, 0), abs=0.1)
    assert not canvas.prompt.isVisible()


def test_an_outline_needs_three_corners_and_escape_cancels(canvas):
    drawn = []
    canvas.draw_outline("Draw", drawn.append)
    for place in (1, 4):
        click_at(canvas, canvas.pixel_of(place))
    press("Return")
    assert drawn == []
    for place in (3, 1):
        click_at(canvas, canvas.pixel_of(place))
    assert np.allclose(drawn, [[(10, 0), (40, 0), (30, 10)]], atol=0.1)
    canvas.pick_point("Pick", drawn.append)
    press("Esc")
    click_at(canvas, canvas.pixel_of(1))
    assert len(drawn) == 1


def test_routes_follow_known_roads_and_streets_are_drawn(window, canvas):
    def colour_at(x, y):
        column, row = canvas.screen_map.pixels(np.array([x, y]))
        picture = canvas.grab().toImage()
        colours = [picture.pixelColor(int(column), int(row) + step) for step in (-1, 0, 1)]
        return min(colours, key=lambda colour: colour.lightness())

    ground = colour_at(12, -5)
    assert colour_at(5, -8) == ground
    path, street = np.array([(10, 0), (10, -5), (20, -5), (20, 0)]), np.array([(0, -8), (9, -8), (np.nan, np.nan)])
    window.document.set_map_geometry(MapGeometry(streets=(street,), paths={(Point(10, 0), Point(20, 0)): path}))
    assert abs(colour_at(12, -5).hue() - QColor(route_colour(0)).hue()) < 8
    assert colour_at(5, -8) != ground


def test_zooming_and_showing_all(canvas):
    fitted = canvas.pixel_of(4)
    press("Ctrl++", "Ctrl++")
    assert not canvas.rect().contains(canvas.pixel_of(4))
    press("Ctrl+0")
    assert canvas.pixel_of(4) == fitted
