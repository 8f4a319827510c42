"""At 08:45 the first van has loaded at A and B, and is halfway to C."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint

from gui.planning.wording import place_details
from tdvrp.model import Project
from tdvrp.replanning.advancing import advance
from tdvrp.replanning.events import Cancelled, Failed, OutOfService
from tdvrp.replanning.recording import record
from tests.days import line_day, plan_of
from tests.gui.desk import drop_stops, orders
from tests.gui.editors.driving import steps

NOW = 525


@pytest.fixture
def space(window):
    window.files.show_day(advance(Project(problem=line_day(), plan=plan_of("ABC", "D")), NOW))
    window.panes.routes.tree.set_open(0, True)
    return window.panes


def test_now_is_drawn_and_each_van_is_where_it_should_be(space):
    chart = space.timeline
    picture = chart.viewport().grab().toImage()
    assert picture.pixelColor(round(chart.frame.x(NOW)), picture.height() - 3) == chart.palette().highlight().color()
    assert [route.van.tolist() for route in space.canvas.layout_of_day.routes] == [[25, 0], [40, 0]]
    rows = [row for row in space.routes.tree.rows if row.kind == "stop"]
    assert [(row.symbol, row.is_movable) for row in rows] == [("done", False), ("done", False), ("", False)]


def test_the_past_cannot_be_moved_and_nothing_goes_before_it(window, space):
    problem = window.document.problem
    late = replace(problem.suppliers[0], id="E", position=(5, 0))
    window.document.edit_problem("add", replace(problem, suppliers=(*problem.suppliers, late)))
    window.edits.move_stops("A", None)
    assert "cannot be moved" in window.status.currentMessage()
    drop_stops(window, space.timeline, "E", space.timeline.pixel_of(0, 1) - QPoint(20, 0))
    window.edits.add_unload(0, 1)
    assert steps(window.document) == ["add"]
    window.edits.move_to_best_position("E", 0)
    assert orders(window) == ["ABCE", "D"]


def test_an_edit_that_removes_the_past_is_refused_with_its_reason(qtbot, window, space, dialogs):
    problem = window.document.problem
    window.document.edit_problem("delete", replace(problem, suppliers=problem.suppliers[1:]))
    qtbot.waitUntil(lambda: bool(dialogs.seen))
    assert "Van 1" in dialogs.seen[0] and window.document.problem is problem


def test_goods_on_a_broken_van_are_a_problem_and_it_takes_no_stops(window, space):
    window.document.edit("break down", record(window.document.project, NOW, [OutOfService("Van 2")]))
    assert "1 load stranded" in space.routes.verdict.text()
    assert [(entry.where, entry.tone) for entry in space.problems.entries] == [("Van 2", "warning")]
    assert not window.edits.is_open(1)


def test_plan_replans_the_rest(window, space, dialogs):
    window.search.plan.trigger()
    assert "Replan" in dialogs.seen[0] and not window.document.searching


def test_a_failed_or_cancelled_stop_leaves_the_others_their_numbers(window):
    day = record(Project(problem=line_day(), plan=plan_of("ABCD")), 492, [Failed("A"), Cancelled("C")])
    window.files.show_day(day)
    space = window.panes
    space.routes.tree.set_open(0, True)
    assert [row.step.number for row in space.routes.tree.rows if row.kind == "stop"] == [1, 2, 4]
    geometry = space.canvas.layout_of_day
    assert geometry.stop_numbers(geometry.located).tolist() == [0, 0, 2, 0, 4]
    assert "Stop 4 of Van 1" in space.timeline.details_at(space.timeline.pixel_of(0, 2))


def test_the_maps_tip_keeps_a_stops_number_too(window):
    window.files.show_day(record(Project(problem=line_day(), plan=plan_of("ABCD")), 492, [Failed("A")]))
    assert "Stop 4 of Van 1" in place_details(window.document, window.document.problem.supplier("D"))
