"""Second trips, depots, deliveries and named units in the route list, the timeline and the map."""

import datetime
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QDrag
from PySide6.QtTest import QTest

from gui.views.dragging import Dragged, pack
from tdvrp.model import Depot, Plan, Project, Route, Unload
from tdvrp.model.edits import calls_of
from tdvrp.model.safety import RECOMMENDED_SAFETY
from tests.days import line_day, with_supplier, with_van
from tests.gui.desk import drop, drop_stops, open_day
from tests.gui.editors.driving import LEFT, drag, press, steps

EAST = Depot(id="east", name="East yard", position=(50, 10), hours=(480, 1080))


def open_trips(window, *routes, day=None):
    """In "AB|CD" the van unloads after B."""
    made = [
        Route(
            number=number,
            stops=tuple(text.replace("|", "")),
            unloads=[Unload(len(text[:at].replace("|", ""))) for at, call in enumerate(text) if call == "|"],
        )
        for number, text in enumerate(routes, 1)
    ]
    day = day or with_van(line_day(other_depots=[EAST]), trips=None)
    window.files.show_day(Project(problem=day, plan=Plan(routes=made)))
    tree = window.panes.routes.tree
    tree.set_open(0, True)
    return tree


def calls(window):
    routes = window.document.plan.routes
    return ["".join("|" if isinstance(call, Unload) else call for call in calls_of(route)) for route in routes]


def row_of(tree, title):
    return next(row for row in tree.rows if row.title.startswith(title))


def test_a_plain_round_lists_only_its_stops(window):
    tree = open_trips(window, "ABCD", day=line_day())
    assert [(row.kind, row.detail) for row in tree.rows[2:]] == [("stop", "")] * 4
    assert not window.plan_actions.depot_menu.menuAction().isVisible()


def test_trips_show_their_depot_calls_and_the_load_at_each_point(window):
    day = with_supplier(with_van(line_day(), trips=2, max_counts={"pallets": 4}), "C", deliver=(30,))
    tree = open_trips(window, "AB|CD", day=with_supplier(day, "A", counts={"pallets": 2}))
    assert [row.kind for row in tree.rows[2:]] == ["start", "stop", "stop", "unload", "stop", "stop", "end"]
    assert tree.heading(0).small_print == "4 stops · 120.0 km · 2 trips"
    assert tree.heading(0).figures.fullness == 0.5
    assert row_of(tree, "Unload").detail == "Unloads 200 kg, 2 pallets · loads 30 kg\nTrip 2 follows"
    assert row_of(tree, "Supplier C").detail == "Delivers 30 kg · collects 100 kg\nOn board: 100 kg"
    chart = window.panes.timeline
    assert "200 of 1,000 kg, 2 of 4 pallets" in chart.details_at(QPointF(chart.pixel_of(0, 1)))


def test_an_unloading_is_added_moved_sent_elsewhere_and_removed_by_keyboard(window):
    tree = open_trips(window, "ABCD")
    document, menu = window.document, window.plan_actions.depot_menu
    document.select("A", 0)
    press("Ctrl+4", "Ctrl+Shift+U", "Alt+Down", "Alt+Down")
    assert calls(window) == ["ABC|D"]
    assert [row.title for row in tree.selected_rows()] == ["Unload at East yard"]
    menu.aboutToShow.emit()
    next(entry for entry in menu.actions() if entry.text() == "Depot").trigger()
    assert document.schedule.distance == 140
    press("Alt+Up")
    assert document.plan.routes[0].unloads == (Unload(2, "depot"),)
    press("Del")
    assert calls(window) == ["ABCD"] and len(steps(document)) == 6


def test_a_stop_passes_an_unloading_as_one_place(window):
    open_trips(window, "AB|CD")
    window.document.select("B", 0)
    seen = []
    for key in ("Alt+Down", "Alt+Down", "Alt+Up", "Alt+Up"):
        press(key)
        seen += calls(window)
    assert seen == ["A|BCD", "A|CBD", "A|BCD", "AB|CD"]
    assert "Moved Supplier B within Van 1" in window.status.currentMessage()


@pytest.mark.parametrize(("edge", "wanted"), [("top", "BA|CD"), ("bottom", "B|ACD")])
def test_a_drop_beside_an_unloading_joins_that_trip(window, edge, wanted):
    tree = open_trips(window, "AB|CD")
    tree.scrollToBottom()
    box = tree.box_of(row_of(tree, "Unload"))
    drop_stops(window, tree, "A", QPoint(80, box.top() + 2 if edge == "top" else box.bottom() - 2))
    assert calls(window) == [wanted]


def test_an_unloading_is_dragged_along_its_own_row_only(window, monkeypatch):
    open_trips(window, "A|BC", "D")
    chart = window.panes.timeline
    drop(chart.viewport(), pack(window.document, Dragged((), 0, 1)), chart.pixel_of(1, 0), Qt.DropAction.MoveAction)
    assert steps(window.document) == []
    target = chart.pixel_of(0, 2) + QPoint(8, 0)
    monkeypatch.setattr(QDrag, "exec", lambda drag, action: drop(chart.viewport(), drag.mimeData(), target, action))
    drag(chart.viewport(), chart.pixel_of(0, 1).toTuple(), target.toTuple())
    assert calls(window) == ["AB|C", "D"]


@pytest.mark.parametrize(("trips", "unloads"), [(2, 1), (1, 0)])
def test_a_drop_on_a_full_van_starts_another_trip_if_it_may(window, trips, unloads):
    open_trips(window, "AB", "CD", day=with_van(line_day(), capacity=(200,), trips=trips))
    window.edits.move_to_best_position("C", 0)
    assert len(window.document.plan.routes[0].unloads) == unloads
    assert len(window.document.schedule.violations) == 1 - unloads


def test_the_map_leads_through_other_depots_and_homes_which_can_be_dragged(window):
    home = Depot(id="home", name="Ana's home", position=(10, 20), is_home=True)
    open_trips(window, "ABC|D", day=with_van(line_day(other_depots=[EAST, home]), trips=None, start="home"))
    canvas = window.panes.canvas
    assert canvas.layout_of_day.routes[0].line[[0, 4, 6]].tolist() == [[10, 20], [50, 10], [0, 0]]
    assert "driver's home" in canvas.details_at(QPointF(canvas.pixel_of(6)))
    start, scale = canvas.pixel_of(5), canvas.screen_map.scale
    drag(canvas.viewport(), start.toTuple(), (start - QPoint(40, 0)).toTuple(), shift=True)
    assert window.document.problem.depot_of("east").position == pytest.approx((50 - 40 / scale, 10), abs=0.2)


def test_orders_at_one_gate_are_one_call(window):
    tree = open_trips(window, "ABCD", day=with_supplier(line_day(), "C", position=(20, 0)))
    assert [row.step.number for row in tree.rows if row.step] == [1, 2, 2, 3]
    assert row_of(tree, "Supplier C").aside == "same call"
    canvas = window.panes.canvas
    assert canvas.details_at(QPointF(canvas.pixel_of(2))).startswith("2 orders")
    QTest.mouseClick(canvas.viewport(), LEFT, pos=canvas.pixel_of(2))
    assert window.document.selection.suppliers == {"B", "C"}


def test_a_named_van_that_is_ticked_out_says_so_and_cannot_be_added(window):
    day = line_day()
    named = replace(day.fleet[0], name="Sprinter", count=1, driver="Ana", available=False)
    open_day(window, day=replace(day, fleet=[named, day.fleet[0]]))
    window.document.edit_plan("plan", Plan(routes=[Route(vehicle_type="Sprinter", stops="AB")]))
    heading = window.panes.routes.tree.heading(0)
    assert (heading.title, heading.tone) == ("Sprinter · Ana", "bad")
    assert heading.small_print.startswith("Not in today")
    window.plan_actions.add_van.trigger()
    assert window.document.plan.routes[-1].vehicle_type == "Van"


def test_a_supplier_not_due_today_stays_off_the_routes(window):
    open_day(window, "ABC", day=with_supplier(line_day(date=datetime.date(2027, 3, 1)), "D", days={1}))
    window.edits.move_stops("D", 0)
    canvas = window.panes.canvas
    assert calls(window) == ["ABC"] and "Not due today" in canvas.details_at(QPointF(canvas.pixel_of(4)))


def test_a_blank_day_is_a_working_day(window):
    window.files.new()
    problem = window.document.problem
    (van,) = problem.fleet
    assert (van.trips, van.longest_shift, van.driver_break.length) == (None, 600, 30)
    assert (problem.safety, problem.traffic.name) == (RECOMMENDED_SAFETY, "twin-peaks")
    assert window.day.depot_notice.isVisible() and not window.panes.canvas.is_asking
