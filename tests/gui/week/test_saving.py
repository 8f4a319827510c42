"""Saving, opening and recovering many days."""

from dataclasses import replace

import pytest

from tdvrp.importing.loading import ReadOptions, load
from tdvrp.model import Project
from tdvrp.storage.project.file import save_project
from tests.days import plan_of
from tests.gui.desk import QUICK, choose_file, drop_files, orders, run
from tests.gui.week.driving import answer, due, strip, type_into_table
from tests.planning.firm import FRI, MON, THU, TUE, day_of, hours, supplier

WEEKLY = """id,name,type,x,y,days,open,close,load,service_minutes
D,Depot,depot,0,0,,06:00,20:00,,
A,Ash Mill,,12,0,Mon-Thu,13:00,16:00,100,10
A,Ash Mill,,12,0,Fri,07:30,10:00,60,10
"""


@pytest.fixture
def saved(monday, dialogs, monkeypatch, tmp_path):
    answer(dialogs, monday.week.next_day)
    choose_file(monkeypatch, path := tmp_path / "firm.tdvrpw")
    assert monday.files.save()
    return path


def test_all_days_are_saved_together_and_open_on_the_present_one(monday, saved, new_window):
    monday.close()
    window = new_window()
    drop_files(window, saved)
    assert (window.document.problem.date, strip(window)[0], window.isWindowModified()) == (
        TUE,
        "Mon 3 Mar · closed",
        False,
    )
    window.week.earlier.trigger()
    assert (orders(window), window.isWindowModified()) == (["AB", "C"], False)


def test_a_second_window_is_told_who_has_the_file(saved, new_window, dialogs):
    dialogs.answers = ["Open read-only"]
    (window := new_window()).open_file(saved)
    assert ("firm.tdvrpw is in use" in dialogs.seen[-1], "read-only" in window.windowTitle()) == (True, True)


def test_a_days_own_file_is_left_as_it_is_once_there_are_more(window, dialogs, monkeypatch, tmp_path):
    save_project(path := tmp_path / "monday.tdvrp", Project(problem=day_of(supplier("A"), date=MON), plan=plan_of("A")))
    before = path.read_bytes()
    window.open_file(path)
    answer(dialogs, window.week.next_day)
    choose_file(monkeypatch, tmp_path / "firm")
    assert window.files.save()
    assert (window.document.path.name, path.read_bytes(), window.document.undo_stack.canUndo()) == (
        "firm.tdvrpw",
        before,
        False,
    )


def test_any_day_can_be_saved_on_its_own(monday, saved, monkeypatch, tmp_path):
    monday.week.earlier.trigger()
    choose_file(monkeypatch, path := tmp_path / "monday.tdvrp")
    monday.menus.save_day.trigger()
    assert (load(path).project, monday.document.path) == (monday.document.project, saved)


def test_a_damaged_file_is_left_alone_and_its_backup_offered(monday, saved, new_window, dialogs):
    type_into_table(monday, "A", "name", "Ash Mill")
    assert monday.files.save()
    monday.close()
    saved.write_bytes(damaged := saved.read_bytes()[:3000])
    dialogs.answers = ["Open the backup"]
    (window := new_window()).open_file(saved)
    assert (window.document.problem.supplier("A").name, window.document.path) == ("Alder Mill", None)
    assert (saved.read_bytes(), window.isWindowModified()) == (damaged, True)


def test_unsaved_days_are_recovered_after_a_crash(monday, saved, new_window, dialogs):
    monday.week.go_to(THU)
    type_into_table(monday, "A", "weight", "77")
    assert monday.files.autosave.flush()
    monday.files.autosave._copy.lock.unlock()
    monday.document.set_file(None)
    dialogs.answers = ["Recover"]
    (window := new_window()).files.offer_recovery()
    assert (window.document.problem.date, due(window)["A"], window.document.path) == (THU, 77, saved)
    assert strip(window)[0] == "Mon 3 Mar · closed"


def test_fridays_hours_in_a_sheet_are_still_known_on_friday(qtbot, window, dialogs, monkeypatch, tmp_path):
    on_thursday = ReadOptions(date=THU.isoformat(), for_window=True)
    (sheet := tmp_path / "weekly.csv").write_text(WEEKLY)
    monkeypatch.setattr("gui.importing.flow.import_file", lambda *_, **__: load(sheet, on_thursday))
    drop_files(window, sheet)
    window.document.edit("be quick", replace(window.document.project, search=QUICK))
    run(qtbot, window, window.search.plan)
    answer(dialogs, window.week.next_day)
    assert (window.document.problem.date, due(window)) == (FRI, {"A": 60})
    assert window.document.problem.supplier("A").windows == hours(7.5, 10)
