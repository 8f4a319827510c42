from dataclasses import replace
from operator import attrgetter

import pytest
from PySide6.QtWidgets import QApplication

from gui.session.preferences import recent_files
from resources.samples import SAMPLES
from tdvrp.importing.loading import load
from tdvrp.model import Depot
from tests.gui.desk import choose_file, drop_files, open_day, orders
from tests.gui.editors.driving import click_cell, press, type_text

SHEET = """id,name,type,lat,lon,open,close,load,service_minutes
Y,Yard,depot,52.60,-1.10,06:00,19:00,,
M1,Mill,supplier,52.65,-1.12,08:00,12:00,200,10
M2,Dairy,supplier,52.58,-1.20,09:00,15:00,300,15
"""


@pytest.fixture
def sheet(tmp_path):
    path = tmp_path / "Monday.csv"
    path.write_text(SHEET, encoding="utf-8")
    return path


def change_fleet(window, **changes):
    problem = window.document.problem
    window.document.edit_problem("change the fleet", replace(problem, fleet=[replace(problem.fleet[0], **changes)]))


@pytest.mark.parametrize(
    "target", ["canvas", "timeline", "routes.tree", "suppliers.search", "suppliers.table", "traffic"]
)
def test_a_sheet_can_be_dropped_anywhere(qtbot, window, sheet, target):
    open_day(window, "AB", "CD")
    if target == "traffic":
        window.panes.show_tab(window.panes.traffic)
    drop_files(window, sheet, on=attrgetter(target)(window.panes))
    qtbot.waitUntil(lambda: window.document.problem.name == "Monday")


def test_a_sheet_can_be_pasted(window):
    QApplication.clipboard().setText(SHEET.replace(",", "\t"))
    press("Ctrl+V")
    assert [supplier.name for supplier in window.document.problem.suppliers] == ["Mill", "Dairy"]
    assert window.isWindowModified()


def test_a_first_sheet_gets_rush_hours_and_is_told_so(window, sheet):
    window.open_file(sheet)
    assert window.document.problem.traffic.name == "twin-peaks"
    assert "Twin peaks" in window.day.notice.label.text()
    assert "none were assumed" not in window.day.notice.label.text()
    window.day.notice.close_button.click()
    assert not window.day.notice.isVisible()


def test_the_fleet_is_remembered_for_the_next_sheet_but_a_samples_is_not(new_window, dialogs, sheet, monkeypatch):
    choose_file(monkeypatch, sheet.with_suffix(".tdvrp"))
    first = new_window()
    first.open_file(sheet)
    change_fleet(first, count=3, capacity=(900,))
    dialogs.answers = ["Save", "Save"]
    first.open_file(SAMPLES[0].path)
    change_fleet(first, capacity=(77,))
    first.close()

    second = new_window()
    second.open_file(sheet)
    assert [(van.count, van.capacity) for van in second.document.problem.fleet] == [(3, (900,))]
    assert "3 × Van of 900 kg" in second.day.notice.label.text()
    assert not any("as many vans as needed" in entry.text for entry in second.panes.problems.entries)
    second.files.new()
    assert second.document.problem.depot.name == "Yard"


def test_saving_and_opening_again(new_window, monkeypatch, tmp_path):
    first = new_window()
    open_day(first, "AB", "CD")
    first.edits.set_driver(1, "Early shift")
    assert first.isWindowModified()
    choose_file(monkeypatch, tmp_path / "Tuesday v1.2")
    press("Ctrl+S")
    path = tmp_path / "Tuesday v1.2.tdvrp"
    assert not first.isWindowModified() and recent_files() == [path]
    first.close()

    second = new_window()
    second.welcome.recent.setFocus()
    press("Home", "Return")
    assert (second.document.project, second.document.path) == (first.document.project, path)


def test_what_is_being_typed_is_saved_too(window, monkeypatch, tmp_path):
    open_day(window)
    click_cell(window.panes.suppliers.table, 0, 0)
    press("F2", "Ctrl+A")
    type_text("Renamed")
    choose_file(monkeypatch, tmp_path / "day.tdvrp")
    window.menus.save.trigger()
    assert load(tmp_path / "day.tdvrp").project.problem.suppliers[0].name == "Renamed"


def test_unsaved_work_survives_cancel_and_a_failed_save(window, dialogs, sheet, monkeypatch, tmp_path):
    open_day(window, "AB", "CD")
    window.edits.move_stops("A", 1)
    dialogs.answers = ["Cancel"]
    window.open_file(sheet)
    choose_file(monkeypatch, tmp_path / "missing" / "day.tdvrp")
    dialogs.answers = ["Save"]
    assert not window.close()
    assert "could not be written" in dialogs.seen[-1]
    assert orders(window) == ["B", "ACD"] and window.isWindowModified()


def test_a_damaged_file_is_refused_and_the_day_stays(window, dialogs, tmp_path):
    open_day(window, "AB", "CD")
    damaged = tmp_path / "damaged.tdvrp"
    damaged.write_bytes(SAMPLES[0].path.read_bytes()[:900])
    window.open_file(damaged)
    assert "damaged.tdvrp" in dialogs.seen[0]
    assert orders(window) == ["AB", "CD"] and recent_files() == []


def test_the_layout_is_remembered(new_window):
    first = new_window()
    open_day(first)
    first.panes.moveSplitter(first.panes.sizes()[0] - 40, 1)
    sizes = first.panes.sizes()
    first.close()
    second = new_window()
    open_day(second)
    assert second.panes.sizes() == sizes


@pytest.mark.parametrize(("latitude", "start"), [("52.60", "home"), ("52.70", "")])
def test_a_drivers_home_is_remembered_for_sheets_with_the_same_depot(
    window, dialogs, sheet, monkeypatch, latitude, start
):
    choose_file(monkeypatch, sheet.with_suffix(".tdvrp"))
    window.open_file(sheet)
    problem = window.document.problem
    home, van = Depot(id="home", position=(-1.3, 52.5), is_home=True), replace(problem.fleet[0], start="home")
    window.document.edit_problem("add a home", replace(problem, other_depots=[home], fleet=[van]))
    dialogs.answers = ["Save"]
    window.files.new()
    sheet.write_text(SHEET.replace("52.60", latitude), encoding="utf-8")
    window.open_file(sheet)
    problem = window.document.problem
    assert (problem.fleet[0].start, len(problem.other_depots)) == (start, len(start) > 0)
