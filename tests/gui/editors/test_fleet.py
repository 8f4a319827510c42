import datetime
import math
from dataclasses import fields

import pytest
from PySide6.QtGui import QKeySequence

from gui.editors.fleet.tab import FleetEditor
from tdvrp.model import Break, Point, Project, VehicleType
from tdvrp.model.defaults import blank_day
from tests.gui.editors.driving import AWKWARD_NAMES, click, fill, press, shown, steps, type_text


@pytest.fixture
def editor(qtbot, document, canvas):
    editor = shown(qtbot, FleetEditor(document, canvas))
    undo = document.undo_stack.createUndoAction(editor)
    undo.setShortcut(QKeySequence.StandardKey.Undo)
    editor.addAction(undo)
    return editor


def test_every_field_of_a_vehicle_type_is_reached_by_tab(editor, document):
    start = document.project
    texts = [
        "Lorry",
        "3",
        "3,500",
        "18",
        "7-15:30",
        "8",
        "45",
        "11:30-13",
        "Tail lift, chilled",
        "0.9",
        "31",
        "80",
        "85",
    ]
    editor.vehicle.field["name"].setFocus()
    for text in texts:
        press("Ctrl+A")
        type_text(text)
        press("Tab")
    lorry = VehicleType(
        name="Lorry",
        count=3,
        capacity=(3500, 18),
        shift=(420, 930),
        longest_shift=480,
        driver_break=Break(length=45, window=(690, 780)),
        features={"tail lift", "chilled"},
        distance_cost=0.9,
        hourly_cost=31,
        fixed_cost=80,
        speed_factor=0.85,
    )
    assert document.problem.fleet == (lorry,)
    assert all(getattr(lorry, field.name) != field.default for field in fields(VehicleType))
    assert len(steps(document)) == len(texts)
    press(*["Ctrl+Z"] * len(texts))
    assert document.project == start
    assert editor.vehicle.field["weight"].text() == "1000"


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
        ("name", "", "no name"),
        ("shift", "8-12, 14-18", "One start and one end"),
        ("speed_factor", "0.8", "out of range"),
    ],
)
def test_a_bad_entry_stays_with_its_cause_until_escape(editor, document, key, text, cause):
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
