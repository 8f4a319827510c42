"""A plain drag on the map changes the plan, and never a position."""

import pytest
from PySide6.QtCore import QPoint

from tests.days import line_day, with_supplier
from tests.gui.desk import open_day, orders
from tests.gui.editors.driving import drag, steps

DAY = with_supplier(with_supplier(line_day(), "C", position=(20, 15)), "D", position=(40, 15))
DEPOT, A, B, C, D = range(5)


@pytest.fixture
def canvas(window):
    open_day(window, "AB", "CD", day=DAY)
    return window.panes.canvas


def pull(canvas, place, to):
    to = to if isinstance(to, QPoint) else canvas.pixel_of(to)
    drag(canvas.viewport(), canvas.pixel_of(place).toTuple(), to.toTuple())


@pytest.mark.parametrize(
    ("selected", "held", "target", "routes"),
    [("A", A, C, ["B", "CAD"]), ("", A, D, ["B", "CDA"]), ("", A, B, ["BA", "CD"]), ("AB", B, C, ["", "CABD"])],
)
def test_a_stop_dropped_on_another_is_visited_just_after_it(window, canvas, selected, held, target, routes):
    window.document.select(selected)
    pull(canvas, held, target)
    assert (orders(window), window.document.problem, len(steps(window.document))) == (routes, DAY, 1)


def test_a_stop_dropped_on_another_vans_line_gets_its_best_place_there(window, canvas):
    pull(canvas, B, (canvas.pixel_of(C) + canvas.pixel_of(D)) / 2)
    assert (orders(window), window.document.problem) == (["A", "CDB"], DAY)


def test_an_unassigned_stop_can_be_dropped_and_does_not_part_orders_at_one_gate(window):
    open_day(window, "BCD", day=with_supplier(DAY, "C", position=(20, 0)))
    pull(window.panes.canvas, A, B)
    assert orders(window) == ["BCAD"]


def test_a_drop_on_nothing_or_a_pull_at_the_depot_changes_nothing(window, canvas):
    said = []
    canvas.message.connect(said.append)
    pull(canvas, A, canvas.pixel_of(A) + QPoint(0, 40))
    assert "Shift" in said[-1]
    pull(canvas, A, (canvas.pixel_of(A) + canvas.pixel_of(B)) / 2)
    pull(canvas, A, DEPOT)
    pull(canvas, DEPOT, C)
    assert steps(window.document) == []


def test_on_a_crowded_map_only_a_selected_stop_is_dragged(window, canvas, monkeypatch):
    monkeypatch.setattr("gui.views.canvas.widget._MOST_UNCROWDED", 2)
    pull(canvas, A, C)
    assert steps(window.document) == []
    canvas.fit()
    window.document.select("A")
    pull(canvas, A, C)
    assert orders(window) == ["B", "CAD"]
