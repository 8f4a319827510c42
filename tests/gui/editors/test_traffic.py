from dataclasses import replace

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, QUrl
from PySide6.QtTest import QTest

from gui.editors.cell_table import FAULT_ROLE
from gui.editors.traffic.period_table import FROM, SPEED, UNTIL
from gui.editors.traffic.tab import TrafficEditor
from tdvrp.model import Point, Project, SpeedCurve, Traffic
from tdvrp.model.presets import traffic_preset
from tdvrp.storage.project.saved_traffic import saved_presets
from tests.days import line_day
from tests.gui.desk import drop
from tests.gui.editors.driving import (
    AWKWARD_NAMES,
    LEFT,
    click,
    click_cell,
    drag,
    fill,
    press,
    shown,
    steps,
    turn_wheel,
    type_cell,
)

RUSH = SpeedCurve(changes=(480, 600), factors=(1, 0.5, 0.9))
TRIANGLE = (Point(5, -5), Point(25, -5), Point(15, 10))


@pytest.fixture
def editor(qtbot, document, canvas):
    document.open(replace(document.project, problem=line_day(traffic=Traffic(name="custom", curves=[RUSH]))))
    return shown(qtbot, TrafficEditor(document, canvas))


def curve(document):
    return document.problem.traffic.curves[0]


def spot(editor, time, factor):
    return editor.plot.x_of(time), editor.plot.y_of(factor)


def test_a_drag_is_one_undo_step(editor, document):
    drag(editor.plot, spot(editor, 540, 0.5), spot(editor, 540, 0.3))
    drag(editor.plot, spot(editor, 600, 0.6), spot(editor, 720, 0.6))
    assert curve(document) == SpeedCurve(changes=(480, 720), factors=(1, 0.3, 0.9))
    assert steps(document) == ["change a traffic speed", "move a traffic period"]
    assert document.project.plan_is_stale
    assert editor.table.model().index(1, UNTIL).data() == "12:00"
    document.undo_stack.setIndex(0)
    assert curve(document) == editor.plot.value == RUSH


def test_an_edge_stops_at_its_neighbour_and_a_speed_above_zero(editor, document):
    drag(editor.plot, spot(editor, 480, 0.6), spot(editor, 1000, 0.6))
    drag(editor.plot, spot(editor, 200, 1), spot(editor, 200, -0.5))
    assert curve(document) == SpeedCurve(changes=(585, 600), factors=(0.05, 0.5, 0.9))


def test_a_click_only_chooses_a_period(editor, document):
    QTest.mouseClick(editor.plot, LEFT, pos=QPointF(*spot(editor, 900, 0.2)).toPoint())
    assert editor.table.currentIndex().row() == 2
    assert steps(document) == []


def test_periods_are_added_and_removed(editor, document):
    QTest.mouseDClick(editor.plot, LEFT, pos=QPointF(*spot(editor, 960, 0.5)).toPoint())
    assert curve(document) == SpeedCurve(changes=(480, 600, 960), factors=(1, 0.5, 0.9, 0.9))
    click_cell(editor.table, 1, SPEED)
    click(editor.add_button)
    assert curve(document).changes == (480, 540, 600, 960)
    click_cell(editor.table, 0, SPEED)
    press("Del")
    assert curve(document) == SpeedCurve(changes=(540, 600, 960), factors=(0.5, 0.5, 0.9, 0.9))
    for _ in range(3):
        click(editor.remove_button)
    assert curve(document) == SpeedCurve(factors=(0.9,))
    assert not editor.remove_button.isEnabled()


def test_the_curve_works_by_keyboard(editor, document):
    editor.plot.setFocus()
    press("Right", "Up", "Shift+Left", "Right", "Ins", "Down")
    assert curve(document) == SpeedCurve(changes=(465, 600, 1020), factors=(1, 0.55, 0.9, 0.85))


def test_the_table_edits_times_and_speeds(editor, document):
    type_cell(editor.table, 1, FROM, "7:10")
    type_cell(editor.table, 1, SPEED, "62.5%")
    type_cell(editor.table, 1, UNTIL, "23")
    type_cell(editor.table, 1, UNTIL, "01:00 +1")
    assert curve(document) == SpeedCurve(changes=(430, 1500), factors=(1, 0.625, 0.9))


@pytest.mark.parametrize(
    ("column", "text", "cause"),
    [(FROM, "11:00", "before 10:00"), (UNTIL, "7", "after 08:00"), (SPEED, "0.6", "such as 60"), (FROM, "x", "time")],
)
def test_a_bad_period_is_marked_and_changes_nothing(editor, document, column, text, cause):
    type_cell(editor.table, 1, column, text)
    index = editor.table.model().index(1, column)
    assert index.data() == text
    assert cause in index.data(FAULT_ROLE) == editor.note.text()
    assert steps(document) == []


def test_presets_are_chosen_by_key_but_never_by_wheel(editor, document):
    turn_wheel(editor.presets.choice)
    press("Home")
    assert document.problem.traffic.is_free_flow
    turn_wheel(editor.presets.choice)
    assert len(steps(document)) == 1
    press("Down")
    assert document.problem.traffic == traffic_preset("twin-peaks", document.problem)
    assert "illustrative" in editor.presets.choice.currentText()
    type_cell(editor.table, 0, SPEED, "90")
    assert editor.presets.choice.currentText() == "Your own speeds"


@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_a_saved_preset_serves_another_day(editor, document, monkeypatch, name):
    monkeypatch.setattr("gui.editors.traffic.presets.QInputDialog.getText", lambda *_, **__: (name, True))
    monkeypatch.setattr("gui.editors.traffic.presets.confirm", lambda *_: True)
    click(editor.presets.save_button)
    document.open(Project(problem=line_day()))
    editor.presets.choice.setFocus()
    press("End")
    assert (editor.presets.choice.currentText(), curve(document)) == (name, RUSH)
    click(editor.presets.delete_button)
    assert saved_presets() == {}
    assert curve(document) == RUSH


def test_a_zone_is_drawn_and_has_its_own_curve(editor, document, canvas):
    driving = document.schedule.routes[0].driving
    click(editor.zone_button)
    canvas.answer(TRIANGLE)
    type_cell(editor.table, 2, SPEED, "20")
    fill(editor.zone_name, AWKWARD_NAMES[1])
    click(editor.redraw_button)
    canvas.answer(TRIANGLE[::-1])
    (zone,) = document.problem.traffic.zones
    assert (zone.name, zone.outline, zone.curve.factors) == (AWKWARD_NAMES[1], TRIANGLE[::-1], (1, 0.5, 0.2))
    assert curve(document) == RUSH
    assert document.schedule.routes[0].driving > driving
    click(editor.delete_zone_button)
    assert steps(document) == [
        "add a zone",
        "change a traffic speed",
        "rename a zone",
        "redraw a zone",
        "delete a zone",
    ]
    assert editor.plot.value == RUSH


def test_benchmark_files_have_road_classes_and_plain_numbers(editor, document):
    document.open(Project(problem=line_day(real_units=False, traffic=Traffic(name="file", curves=[RUSH] * 3))))
    editor.area.setFocus()
    press("Down")
    type_cell(editor.table, 1, FROM, "512.5")
    assert [one.changes[0] for one in document.problem.traffic.curves] == [480, 512.5, 480]
    assert editor.table.model().index(1, UNTIL).data() == "600"


def test_a_trip_log_is_dropped_or_asked_for(editor, tmp_path):
    asked = []
    editor.trip_log_dropped.connect(asked.append)
    for name in ("trips.csv", "day.tdvrp"):
        files = QMimeData()
        files.setUrls([QUrl.fromLocalFile(tmp_path / name)])
        drop(editor, files, QPoint(9, 9))
    click(editor.learn_button)
    assert asked == [str(tmp_path / "trips.csv"), ""]
