"""No save destroys another person's work, or another day."""

import datetime
import shutil
from dataclasses import replace

import pytest

from tdvrp.importing.loading import load
from tdvrp.model import Project
from tdvrp.storage.project.file import save_project
from tdvrp.storage.workspace import read_workspace
from tests.days import line_day, plan_of
from tests.gui.desk import choose_file, open_day, orders
from tests.storage.others import lock_elsewhere

MONDAY, TUESDAY = datetime.date(2020, 3, 2), datetime.date(2020, 3, 3)
DAY = Project(problem=line_day(date=MONDAY), plan=plan_of("AB", "CD"))
LATER = replace(DAY, plan=plan_of("BA", "CD"))


@pytest.fixture
def monday(tmp_path):
    save_project(path := tmp_path / "mon.tdvrp", DAY)
    return path


@pytest.fixture
def other(tmp_path, monkeypatch):
    """The name that the user gives when asked for one."""
    choose_file(monkeypatch, path := tmp_path / "other.tdvrp")
    return path


def saved(path):
    return load(path).project


def edit(window):
    window.edits.move_stops("A", 1)


def test_a_file_in_use_names_its_holder_and_read_only_saves_under_another_name(window, dialogs, monday, other):
    lock = lock_elsewhere(monday)
    dialogs.answers = ["Cancel", "Open read-only"]
    window.open_file(monday)
    assert "ana has had it open on DESK-2 since 08:15" in dialogs.seen[0] and not window.has_day
    window.open_file(monday)
    assert "read-only" in window.windowTitle()
    edit(window)
    assert window.files.save()
    assert (saved(monday), saved(other)) == (DAY, window.document.project)
    assert "read-only" not in window.windowTitle() and "ana" in lock.read_text()


def test_after_a_takeover_the_first_window_can_only_save_a_copy(new_window, dialogs, monday, other):
    first, second = new_window(), new_window()
    first.open_file(monday)
    dialogs.answers = ["Take it over", "Save a copy…"]
    second.open_file(monday)
    edit(first)
    assert first.files.save() and saved(monday) == DAY and saved(other) == first.document.project
    second.edits.set_locked(0, True)
    assert second.files.save() and saved(monday) == second.document.project


def test_a_file_that_has_changed_is_not_replaced_by_save_or_save_as(window, dialogs, monday, monkeypatch):
    window.open_file(monday)
    edit(window)
    save_project(monday, LATER)
    choose_file(monkeypatch, monday)
    assert not window.files.save() and not window.files.save_as()
    assert ["has been changed" in text for text in dialogs.seen] == [True, True]
    assert saved(monday) == LATER and window.isWindowModified()


def test_save_as_does_not_replace_a_file_that_someone_has_open(window, dialogs, monday, monkeypatch):
    lock_elsewhere(monday)
    open_day(window)
    choose_file(monkeypatch, monday)
    assert not window.files.save() and "ana" in dialogs.seen[0] and saved(monday) == DAY


def test_the_lock_follows_the_day_and_its_own_holder_is_never_asked(window, dialogs, monday, other):
    def locks():
        return [path.name for path in monday.parent.glob("*.lock")]

    for _ in range(2):
        window.open_file(monday)
        assert window.files.save() and window.files.save() and locks() == ["mon.tdvrp.lock"]
    assert window.files.save_as() and locks() == ["other.tdvrp.lock"]
    window.files.new()
    assert locks() == []
    window.open_file(monday)
    window.close()
    assert (locks(), dialogs.seen) == ([], [])


@pytest.mark.parametrize(("later", "is_released"), [(False, False), (True, False), (True, True)])
def test_a_recovered_day_replaces_only_the_content_that_it_began_from(
    window, dialogs, own_home, monday, other, later, is_released
):
    window.open_file(monday)
    edit(window)
    window.files.autosave.flush()
    for path in list((own_home / "data" / "recovery").iterdir()):
        if path.suffix in (".tdvrp", ".origin") or (path.suffix == ".source" and not is_released):
            shutil.copy(path, path.with_stem("crashed"))
    dialogs.answers = ["Don't save", "Recover"]
    window.files.new()
    if later:
        save_project(monday, LATER)
    assert window.files.offer_recovery() and orders(window) == ["B", "ACD"]
    assert ("another name" in window.day.notice.label.text()) == later
    assert window.files.save()
    assert saved(monday) == (LATER if later else window.document.project) and other.exists() == later


def test_undo_cannot_put_monday_into_tuesdays_file(window, dialogs, monday, other):
    window.open_file(monday)
    dialogs.answers = [lambda dialog: dialog.accept()]
    window.today.next_day.trigger()
    window.files.save_as()
    window.document.undo_stack.undo()
    window.files.save()
    workspace = read_workspace(window.document.path)
    assert (saved(monday), workspace.present_date, window.document.problem.date) == (DAY, TUESDAY, TUESDAY)


@pytest.mark.parametrize("has_file", [True, False])
def test_undo_cannot_take_a_new_file_back_to_the_sheet_before(window, dialogs, monday, other, has_file):
    window.open_file(monday) if has_file else open_day(window)
    (sheet := monday.with_name("loads.csv")).write_text("id,load\nA,7\nB,7\nC,7\nD,7\n")
    dialogs.answers = [lambda dialog: dialog.update_button.click()]
    window.open_file(sheet)
    window.files.save_as()
    window.document.undo_stack.undo()
    window.files.save()
    assert saved(other).problem.supplier("A").weight == 7


def test_a_plain_save_keeps_undo(window, other):
    open_day(window, "AB", "CD")
    edit(window)
    assert window.files.save() and window.files.save()
    window.document.undo_stack.undo()
    assert orders(window) == ["AB", "CD"]


@pytest.mark.parametrize(("answer", "date"), [("Save as…", MONDAY), ("Cancel", MONDAY), ("Replace", TUESDAY)])
def test_a_file_gets_a_day_of_another_date_only_on_request(window, dialogs, monday, other, answer, date):
    window.open_file(monday)
    window.document.edit_problem("change the date", replace(window.document.problem, date=TUESDAY))
    window.document.undo_stack.undo()
    window.files.save()
    window.document.undo_stack.redo()
    dialogs.answers = [answer]
    window.files.save()
    assert (saved(monday).problem.date, other.exists()) == (date, answer == "Save as…")
