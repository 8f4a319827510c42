import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialog, QDialogButtonBox

from gui.importing import flow, mapping, progress
from gui.importing.depot_dialog import DepotDialog
from gui.importing.loading_time import LoadingTimeDialog
from gui.importing.preview import PreviewDialog
from tdvrp.errors import CancelledError
from tdvrp.model import Depot
from tests.days import line_day
from tests.formats.sheet.books import DEPOT, ROWS, SUPPLIERS, Reader, as_text, as_xlsx, changed, sheet, without

NO_DEPOT = without("type", rows=[ROWS[0], *ROWS[2:]])
BAD_LOAD = changed(load=["load", "", "1100.5", "<b>heavy</b>", "420.25"])
IN_SECONDS = changed(service_minutes=["Stop time", "", 1200, 300, 2700])
LAST = Depot(name="Yard", position=DEPOT, hours=(300, 1260))


@pytest.fixture
def bring(qtbot, tmp_path, monkeypatch):
    """Opens content as a file. Each step works one dialog, and a dialog with no step fails the test."""

    def bring(content, *steps, **options):
        waiting = list(steps)

        def run(dialog):
            dialog.show()
            waiting.pop(0)(dialog)
            assert not dialog.isVisible()
            return dialog.result()

        for kind in (PreviewDialog, DepotDialog, LoadingTimeDialog):
            monkeypatch.setattr(kind, "exec", run)
        loaded = flow.import_file(None, Reader(tmp_path).save(content), **{"last_depot": None, **options})
        assert not waiting
        return loaded

    return bring


def press_load(dialog):
    dialog.load_button.click()


def choose(dialog, option, value):
    box = dialog.options.boxes[option]
    assert box.isVisible()
    box.setCurrentIndex(box.findData(value))
    box.activated.emit(box.currentIndex())


def name_column(dialog, place, title):
    menu = dialog.column_menu(place)
    next(action for action in menu.actions() if action.text() == title).trigger()


def type_in_cell(qtbot, dialog, text):
    dialog.problems.itemActivated.emit(dialog.problems.currentItem())
    editor = dialog.view.indexWidget(dialog.view.currentIndex())
    editor.selectAll()
    qtbot.keyClicks(editor, text)
    qtbot.keyClick(editor, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: dialog.view.currentIndex().data() == text)


def test_a_clear_sheet_asks_nothing(bring):
    assert bring(ROWS).project.problem.suppliers == SUPPLIERS
    assert flow.import_text(None, as_text(ROWS, "\t"), last_depot=None).project.problem.suppliers == SUPPLIERS


def test_a_unit_must_be_chosen_and_is_remembered(bring):
    def answer(dialog):
        assert not dialog.load_button.isEnabled()
        choose(dialog, "service_unit", "seconds")
        press_load(dialog)

    assert bring(IN_SECONDS, QDialog.reject) is None
    assert bring(IN_SECONDS, answer).project.problem.suppliers == SUPPLIERS
    again = bring(IN_SECONDS)
    assert again.project.problem.suppliers == SUPPLIERS
    assert "as you chose" in again.notes[0]
    assert bring(ROWS).project.problem.suppliers == SUPPLIERS


def test_columns_are_proposed_for_a_sheet_with_no_headers(bring):
    assert bring(ROWS[1:], press_load).project.problem.suppliers == SUPPLIERS


def test_a_column_can_be_renamed_in_a_clear_sheet(bring):
    def answer(dialog):
        name_column(dialog, 9, "Load")
        name_column(dialog, 1, "Ignored")
        press_load(dialog)

    rows = changed(Crates=["Crates", "", 1, 2, 3])
    for loaded in (bring(rows, answer, preview=True), bring(rows)):
        assert [(one.name, one.weight) for one in loaded.project.problem.suppliers] == [("", 1), ("", 2), ("", 3)]


def test_the_other_pair_of_coordinates_moves_as_a_pair(bring):
    def answer(dialog):
        name_column(dialog, 9, "Latitude")
        press_load(dialog)

    rows = changed(a=["lat2", *[40.125] * 4], b=["lon2", *[-3.125] * 4])
    assert bring(rows, answer).project.problem.suppliers[0].position == (-3.125, 40.125)


def test_another_sheet_can_be_chosen(bring):
    def answer(dialog):
        choose(dialog, "sheet", "Tuesday")
        press_load(dialog)

    assert bring(as_xlsx(Monday=ROWS[:3], Tuesday=ROWS), answer).project.problem.suppliers == SUPPLIERS


def test_a_bad_cell_is_mended_in_place(bring, qtbot, tmp_path):
    def mend(dialog):
        assert "&lt;b&gt;heavy" in dialog.view.currentIndex().data(Qt.ItemDataRole.ToolTipRole)
        type_in_cell(qtbot, dialog, "85")
        assert dialog.load_button.text() == "Load 3 suppliers"
        press_load(dialog)

    assert bring(BAD_LOAD, mend).project.problem.suppliers == SUPPLIERS
    assert "heavy" in Reader(tmp_path).path.read_text(encoding="utf-8")


def test_good_rows_load_and_bad_ones_are_kept_as_skipped(bring):
    first, bad, last = bring(BAD_LOAD, press_load).project.problem.suppliers
    assert (first, last) == SUPPLIERS[::2]
    assert (bad.skipped, bad.name, bad.windows) == (True, SUPPLIERS[1].name, SUPPLIERS[1].windows)
    assert 'column "load": "<b>heavy</b>"' in bad.fault


def test_a_fault_in_the_fleet_must_be_mended(bring, qtbot):
    def mend(dialog):
        assert not dialog.load_button.isEnabled()
        type_in_cell(qtbot, dialog, "1900")
        press_load(dialog)

    book = as_xlsx(Day=ROWS, Fleet=[["name", "capacity"], ["Van", "lots"]])
    assert bring(book, mend).project.problem.fleet[0].capacity == (1900,)


def test_the_depot_is_left_for_the_map(bring):
    assert bring(NO_DEPOT, QDialog.accept).project.problem.depot.position is None
    assert bring(NO_DEPOT, QDialog.reject) is None


def test_the_last_depot_is_offered_first(bring):
    assert bring(NO_DEPOT, QDialog.accept, last_depot=LAST).project.problem.depot == LAST


def test_the_depot_is_picked_from_the_rows(bring):
    def pick(dialog):
        dialog.from_row.click()
        dialog.accept()

    problem = bring(without("type"), pick).project.problem
    assert (problem.depot.position, problem.suppliers) == (DEPOT, SUPPLIERS)


def test_the_depot_is_typed(bring, qtbot):
    def write(dialog):
        ok = dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok)
        qtbot.keyClicks(dialog.position_edit, "40.4168")
        assert not ok.isEnabled()
        qtbot.keyClicks(dialog.position_edit, ", -3.7038")
        ok.click()

    assert bring(NO_DEPOT, write).project.problem.depot.position == DEPOT


def test_an_unreadable_file_shows_its_error(bring, monkeypatch):
    shown = []
    monkeypatch.setattr(flow, "show_error", lambda parent, title, text: shown.append(text))
    assert bring(b"%PDF-1.4") is None
    assert shown[0].startswith("day.dat: This is a PDF")
    assert QApplication.overrideCursor() is None


def test_a_missing_loading_time_is_asked_for_once(bring):
    def answer(dialog):
        dialog.minutes.setValue(12)
        dialog.accept()

    rows = without("service_minutes")
    assert bring(rows, QDialog.reject) is None
    for loaded in (bring(rows, answer), bring(rows)):
        assert [one.service for one in loaded.project.problem.suppliers] == [12] * 3


def test_a_type_and_a_weekday_are_chosen(bring):
    def answer(dialog):
        choose(dialog, "type:kiosk", "delivery")
        choose(dialog, "date", "Friday")
        press_load(dialog)

    rows = sheet("type,load,service_minutes,days", "depot,,,", "pickup,40,5,Mon", "Kiosk,70,5,Fri")
    problem = bring(rows, answer).project.problem
    assert [(one.deliver, problem.is_active(one)) for one in problem.suppliers] == [((), False), ((70,), True)]


@pytest.mark.parametrize(("answer", "count"), [("Split", 4), ("Leave whole", 3)])
def test_splitting_is_offered(bring, monkeypatch, answer, count):
    monkeypatch.setattr(flow, "choose", lambda *_: answer)
    loaded = bring(as_xlsx(Day=ROWS, Fleet=[["name", "capacity"], ["Van", 900]]))
    assert len(loaded.project.problem.suppliers) == count


def test_a_cell_of_a_joined_sheet_is_mended(bring, qtbot):
    def mend(dialog):
        type_in_cell(qtbot, dialog, "85")
        press_load(dialog)

    loads = [["id", "Weight"], ["A7", 420.25], ["040", "heavy"], ["001", 1100.5]]
    assert bring(as_xlsx(Day=without("load"), Loads=loads), mend).project.problem.suppliers == SUPPLIERS


def test_a_slow_reading_runs_off_the_windows_thread_and_can_be_cancelled(qtbot, monkeypatch):
    may_go_on, steps = threading.Event(), []

    def work(report):
        may_go_on.wait(10)
        steps.append(threading.current_thread() is threading.main_thread())
        report(1)
        steps.append("went on")

    monkeypatch.setattr(progress, "_QUIET_MILLISECONDS", 1)
    monkeypatch.setattr(progress.ProgressDialog, "exec", lambda dialog: threading.Timer(0.3, may_go_on.set).start())
    with pytest.raises(CancelledError):
        progress.with_progress(None, work)
    assert steps == [False]


def test_the_columns_of_a_log_and_of_legs_are_asked_for_once(qtbot, tmp_path, monkeypatch):
    answers = [["departure", "arrival", "distance_km"], ["from", "to", "km"]]

    def answer(dialog):
        for box, name in zip(dialog.boxes, answers.pop(0), strict=True):
            assert not dialog.ok_button.isEnabled()
            box.setCurrentIndex(box.findData(name))
        dialog.ok_button.click()
        return dialog.result()

    monkeypatch.setattr(mapping.MappingDialog, "exec", answer)
    save = Reader(tmp_path).save
    for _ in range(2):
        assert mapping.trip_columns(None, save("Alku,Loppu,Matka\n08:30,08:55,10\n"))["arrival"] == "@B"
        assert mapping.matrix_columns(None, save("Mista,Mihin,Matka\ndepot,A,7\n"), line_day())["km"] == "@C"
    assert mapping.trip_columns(None, save("departure,arrival,km\n08:30,08:55,10\n")) == {}
    assert mapping.matrix_columns(None, save("km,depot,A\ndepot,0,7\nA,7,0\n"), line_day()) == {}
