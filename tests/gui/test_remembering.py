"""Only what the user has saved is remembered for other days."""

import datetime
from dataclasses import replace

import pytest
from PySide6.QtWidgets import QApplication, QPushButton

from gui.session.remembered import recall
from resources.samples import SAMPLE_SHEET, SAMPLES
from tdvrp.model import Point, Project, Traffic, VehicleType
from tdvrp.planning.starting import workspace_of
from tdvrp.roads.addresses.pins import remembered_pins, with_remembered_pins
from tdvrp.storage.remembered import remembered_path
from tests.days import with_supplier
from tests.gui.desk import choose_file
from tests.gui.test_files import SHEET, change_fleet

IN_SHEET, MISTYPED, GATE = Point(-1.12, 52.65), Point(-1.12, 53.65), Point(-1.121, 52.651)
MONDAY, TUESDAY = datetime.date(2031, 3, 3), datetime.date(2031, 3, 4)
LUTON = VehicleType(name="Luton", count=1, capacity=(900,), driver="Ines")


@pytest.fixture
def sheet(tmp_path, monkeypatch):
    choose_file(monkeypatch, tmp_path / "day.tdvrp")
    (path := tmp_path / "Monday.csv").write_text(SHEET, encoding="utf-8")
    return path


def open_file(window, path):
    window.open_file(path)
    QApplication.processEvents()


def move_first_supplier(window, position):
    problem = window.document.problem
    window.document.edit_problem("move", with_supplier(problem, problem.suppliers[0].id, position=position))


def edit_everything(window):
    document = window.document
    move_first_supplier(window, MISTYPED)
    change_fleet(window, capacity=(777,))
    depot = replace(document.problem.depot, name="Edited")
    document.edit_problem("edit", replace(document.problem, depot=depot, traffic=Traffic(name="Edited")))


@pytest.mark.parametrize("answer", ["Save", "Don't save"])
def test_edits_reach_the_next_sheet_only_if_they_are_saved(window, dialogs, sheet, answer):
    open_file(window, sheet)
    edit_everything(window)
    dialogs.answers = [answer]
    window.files.new()
    assert "only if you save" in dialogs.seen[0]
    depot = window.document.problem.depot
    open_file(window, sheet)
    day = window.document.problem
    kept = [day.suppliers[0].position == MISTYPED, day.fleet[0].capacity == (777,)]
    assert [*kept, day.traffic.name == "Edited", depot.name == "Edited"] == [answer == "Save"] * 4


@pytest.mark.parametrize("sample", [SAMPLES[0].path, SAMPLE_SHEET])
@pytest.mark.parametrize("next_day", [False, True])
def test_nothing_is_remembered_from_a_sample_even_if_it_is_saved(window, dialogs, sheet, sample, next_day):
    open_file(window, sample)
    if next_day:
        dialogs.answers = [lambda dialog: dialog.accept()]
        window.today.next_day.trigger()
    edit_everything(window)
    assert window.files.save()
    assert (remembered_pins(), recall("fleet"), recall("depot"), recall("traffic")) == ({}, None, None, None)


def test_a_moved_gate_that_is_not_saved_yet_outlasts_an_update_from_the_sheet(window, dialogs, sheet):
    open_file(window, sheet)
    move_first_supplier(window, Point(-1.121, 52.651))
    dialogs.answers = [lambda dialog: dialog.update_button.click()]
    open_file(window, sheet)
    assert window.document.problem.suppliers[0].position == (-1.121, 52.651)


def test_a_far_position_is_questioned_until_it_is_mended(window, sheet):
    sheet.write_text(SHEET.replace("52.65", "53.65"), encoding="utf-8")
    open_file(window, sheet)
    notice = window.day.far_notice
    assert notice.isVisible() and notice.label.text().startswith("Is Mill [M1] in the right place? It is 116")
    assert notice.label.text() in [entry.text for entry in window.panes.problems.entries]
    notice.findChild(QPushButton).click()
    assert window.document.selection.suppliers == {"M1"}
    move_first_supplier(window, IN_SHEET)
    assert not notice.isVisible()
    move_first_supplier(window, Point(1.12, 52.65))
    assert notice.isVisible()


def test_a_depot_far_from_its_suppliers_is_not_remembered_unsaved(window, sheet):
    sheet.write_text(SHEET.replace("52.60", "53.60"), encoding="utf-8")
    open_file(window, sheet)
    assert window.document.problem.suppliers and recall("depot") is None


@pytest.fixture
def days(window, sheet, monkeypatch):
    """The document, with the sheet as a workspace in which Ines usually drives the Luton and is away on Monday."""
    choose_file(monkeypatch, sheet.with_suffix(".tdvrpw"))
    open_file(window, sheet)
    document = window.document
    depot = replace(document.problem.depot, name="New yard")
    problem = replace(document.problem, fleet=[LUTON], depot=depot, traffic=Traffic(name="Own"))
    workspace = workspace_of(Project(problem=problem), MONDAY)
    drivers = [replace(driver, away={MONDAY}) for driver in workspace.register.drivers]
    document.edit_workspace("begin", workspace.with_register(replace(workspace.register, drivers=drivers)), MONDAY)
    return document


def test_saving_a_workspace_remembers_its_usual_vans_depot_traffic_and_positions(window, days):
    move_first_supplier(window, GATE)
    days.go_to(TUESDAY)
    days.go_to(MONDAY)
    assert days.problem.fleet != (LUTON,) and recall("fleet") is None
    assert window.files.save()
    assert (recall("fleet").fleet, recall("depot").depot.name) == ((LUTON,), "New yard")
    assert (recall("traffic").traffic.name, set(remembered_pins().values())) == ("Own", {GATE})


def test_a_move_that_is_undone_from_another_day_is_not_remembered(window, days):
    move_first_supplier(window, GATE)
    days.go_to(TUESDAY)
    days.undo_stack.undo()
    assert window.files.save()
    assert remembered_pins() == {}


def test_a_gate_moved_on_two_days_is_remembered_where_it_ended(window, days, sheet):
    in_sheet = days.problem
    move_first_supplier(window, MISTYPED)
    days.go_to(TUESDAY)
    move_first_supplier(window, GATE)
    assert window.files.save()
    assert with_remembered_pins(in_sheet)[0].suppliers[0].position == GATE


def test_a_sheet_opens_with_a_note_when_the_store_is_damaged(window, sheet):
    remembered_path().parent.mkdir(exist_ok=True)
    remembered_path().write_bytes(b"spoilt")
    open_file(window, sheet)
    assert "remembered.damaged-1" in window.day.notice.label.text()
    assert recall("depot").depot.name == "Yard"
