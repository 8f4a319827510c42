import datetime
import math
from dataclasses import fields, replace

import pytest
from PySide6.QtGui import QKeySequence

from gui.editors.fleet import vehicle_form
from gui.editors.fleet.tab import FleetEditor
from tdvrp.model import LAST_STOP, Break, Depot, Point, Project, VehicleType
from tdvrp.model.defaults import blank_day
from tests.days import line_day, with_van
from tests.gui.editors.driving import AWKWARD_NAMES, click, fill, press, shown, steps, type_text

NORTH = Depot(id="north", name="North yard", position=(5, 5))


@pytest.fixture
def editor(qtbot, document, canvas):
    editor = shown(qtbot, FleetEditor(document, canvas))
    undo = document.undo_stack.createUndoAction(editor)
    undo.setShortcut(QKeySequence.StandardKey.Undo)
    editor.addAction(undo)
    return editor


def test_every_field_of_a_vehicle_is_reached_by_keyboard(editor, document):
    document.open(start := Project(problem=line_day(other_depots=[NORTH])))
    usual = ["Lorry", "1", "Ana", "3", "3,500", "18", "7-15:30", "8", "45", "11:30-13", "0.9", "31"]
    rare = ["Tail lift, chilled", "80", "85", "25", ["End"], ["End"], ["End"], "north yard", "30", "200 km", "6"]
    editor.types.setFocus()
    press("Space", "Tab")
    for entry in [*usual, ["Tab", "Tab", "Space", "Shift+Tab"], *rare]:
        if isinstance(entry, str):
            press("Ctrl+A")
            type_text(entry)
        else:
            press(*entry)
        press("Tab")
    lorry = VehicleType(
        name="Lorry", count=1, driver="Ana", available=False, trips=3, capacity=(3500, 18), shift=(420, 930),
        longest_shift=480, driver_break=Break(length=45, window=(690, 780)), distance_cost=0.9, hourly_cost=31,
        features={"tail lift", "chilled"}, fixed_cost=80, speed_factor=0.85, unload_time=25, profile="truck",
        start="north", end=LAST_STOP, unload_at={"north"}, max_stops=30, max_distance=200, max_counts={"pallets": 6},
    )  # fmt: skip
    assert document.problem.fleet == (lorry,)
    assert all(getattr(lorry, field.name) != field.default for field in fields(VehicleType))
    assert len(steps(document)) == 1 + len(usual) + len(rare)
    press(*["Ctrl+Z"] * len(steps(document)))
    assert document.project == start
    assert editor.vehicle.field["weight"].text() == "1000"


def test_a_rare_rule_shows_only_when_it_is_used_or_asked_for(editor, document):
    def visible():
        return {field.accessibleName() for field in editor.vehicle.fields if field.isVisible()}

    plain = visible()
    assert len(plain) == 12 and not editor.depots.isVisible()
    click(editor.vehicle.more)
    assert {"Unloading", "Most stops", "Pallets"} <= visible()
    document.open(Project(problem=with_van(line_day(), max_stops=9, max_counts={"crates": 4})))
    assert visible() - plain == {"Most stops", "Most km", "Crates"}
    fill(editor.vehicle.field["max_stops"], "")
    assert "Most stops" in visible()


def test_a_declared_field_with_no_place_in_the_form_gets_a_row(qtbot, document, canvas, monkeypatch):
    monkeypatch.setattr(vehicle_form, "_RARE_ROWS", ())
    editor = shown(qtbot, FleetEditor(document, canvas))
    field = editor.vehicle.field["max_stops"]
    assert not field.isVisible()
    click(editor.vehicle.more)
    fill(field, "9")
    assert (field.isVisible(), field.accessibleName(), document.problem.fleet[0].max_stops) == (True, "Most stops", 9)


@pytest.mark.parametrize(("text", "after"), [("after 4.5 h", 270), ("6", 360), ("after 4 h 30 min", 270)])
def test_a_break_after_hours_of_work_survives_a_new_length(editor, document, text, after):
    fill(editor.vehicle.field["break_hours"], text)
    fill(editor.vehicle.field["break_length"], "45")
    assert document.problem.fleet[0].driver_break == Break(length=45, after=after)
    fill(editor.vehicle.field["break_hours"], "12-2")
    assert document.problem.fleet[0].driver_break == Break(length=45, window=(720, 840))


def test_naming_a_driver_gives_each_van_a_row_and_they_are_edited_together(editor, document):
    fill(editor.vehicle.field["driver"], "Ana")
    assert "How many" in editor.vehicle.field["driver"].fault
    fill(editor.vehicle.field["count"], "3")
    fill(editor.vehicle.field["driver"], "Ana")
    assert [(route.label, route.driver) for route in document.schedule.routes] == [("Van 1", "Ana"), ("Van 2", "")]
    editor.types.setFocus()
    press("Shift+Down")
    fill(editor.vehicle.field["trips"], "any")
    assert [van.trips for van in document.problem.fleet] == [None, None, 1]
    editor.types.setFocus()
    press("Home")
    click(editor.copy_button)
    assert document.problem.fleet[3] == replace(document.problem.fleet[0], name="Van 4", driver="")


@pytest.mark.parametrize(("counts", "is_stale"), [("32", False), ("31", True), ("23", True)])
def test_taking_away_spare_vans_leaves_the_plan_up_to_date(editor, document, counts, is_stale):
    for count in counts:
        fill(editor.vehicle.field["count"], count)
    assert document.project.plan_is_stale == is_stale


def test_a_home_is_added_placed_used_renamed_and_deleted(editor, document, canvas):
    start = document.project
    editor.add_place_menu.actions()[1].trigger()
    editor.depots.choose(0)
    canvas.answer(Point(-5, 0))
    assert [(one.is_home, one.position) for one in document.problem.depots] == [(False, (0, 0)), (True, (-5, 0))]
    editor.vehicle.options["start"].setFocus()
    press("Down")
    editor.depots.choose(1)
    fill(editor.depot.id, "ana")
    assert (document.problem.fleet[0].start, document.schedule.routes[0].distance) == ("ana", 45)
    click(editor.delete_depot_button)
    assert document.problem == start.problem
    assert len(steps(document)) == 5


def test_blank_means_no_limit(editor, document):
    for key, text in [("volume", "9"), ("weight", ""), ("count", "2"), ("count", ""), ("break_length", "30")]:
        fill(editor.vehicle.field[key], text)
    assert document.problem.fleet[0].driver_break == Break(length=30, window=(720, 840))
    fill(editor.vehicle.field["break_length"], "")
    assert document.problem.fleet == (VehicleType(capacity=(math.inf, 9)),)


@pytest.mark.parametrize(
    ("key", "text", "cause"),
    [
        ("count", "2.5", "whole number"),
        ("weight", "-1", "from 0 up"),
        ("trips", "0", "above 0"),
        ("name", "", "no name"),
        ("shift", "8-12, 14-18", "One start and one end"),
        ("speed_factor", "0.8", "out of range"),
    ],
)
def test_a_bad_entry_stays_with_its_cause_until_escape(editor, document, key, text, cause):
    click(editor.vehicle.more)
    field = editor.vehicle.field[key]
    before = field.text()
    fill(field, text)
    fill(editor.day.name, "Monday")
    assert (field.text(), steps(document)) == (text, ["change the day's name"])
    assert cause in field.fault
    field.setFocus()
    press("Esc")
    assert (field.text(), field.fault) == (before, "")


@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_the_plan_follows_a_rename(editor, document, name):
    fill(editor.vehicle.field["name"], name)
    assert [route.label for route in document.plan.routes] == [f"{name} 1", f"{name} 2"]
    assert editor.types.item(0).text().startswith(name)
    assert not document.project.plan_is_stale


def test_types_are_copied_added_and_deleted(editor, document):
    assert not editor.delete_button.isEnabled()
    click(editor.copy_button)
    type_text("Van")
    press("Return")
    assert 'have the name "Van"' in editor.vehicle.field["name"].fault
    click(editor.add_button)
    assert [(one.name, one.capacity) for one in document.problem.fleet[1:]] == [
        ("Van (2)", (1000,)),
        ("Van (3)", (1500,)),
    ]
    editor.types.setFocus()
    press("Home")
    click(editor.delete_button)
    assert len(document.schedule.unassigned) == 4
    document.undo_stack.setIndex(0)
    assert (editor.types.count(), len(document.plan.routes)) == (1, 2)


def test_a_half_typed_value_goes_to_the_type_it_was_typed_for(editor, document):
    editor.vehicle.field["count"].setFocus()
    type_text("4")
    click(editor.add_button)
    assert [one.count for one in document.problem.fleet] == [4, None]


def test_a_shift_outside_the_depots_hours_is_pointed_out(editor):
    fill(editor.vehicle.field["shift"], "19-23")
    assert "can never leave" in editor.warning.text()


def test_depot_and_day(editor, document, canvas):
    document.open(Project(problem=blank_day()))
    fill(editor.depot.position, "141.2, -8.6")
    assert "Latitude runs from" in editor.depot.position.fault
    fill(editor.depot.position, "41,2; -8,6")
    fill(editor.depot.hours, "22-06")
    fill(editor.depot.name, "Yard")
    fill(editor.depot.address, "Quay 1")
    fill(editor.day.date, "02/03/2027")
    fill(editor.depot.id, "D1")
    depot = document.problem.depot
    assert depot.id == "D1"
    assert (depot.name, depot.address, depot.position, depot.hours) == ("Yard", "Quay 1", (-8.6, 41.2), (1320, 1800))
    assert document.problem.date == datetime.date(2027, 3, 2)
    click(editor.depot.place_button)
    canvas.answer(Point(-8.5, 41.25))
    assert editor.depot.position.text() == "41.25, -8.5"
    assert editor.widget().width() <= 400
