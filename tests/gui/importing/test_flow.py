import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialog, QDialogButtonBox

from gui.importing import flow
from gui.importing.depot_dialog import DepotDialog
from gui.importing.loading_time import LoadingTimeDialog
from gui.importing.preview import PreviewDialog
from tdvrp.model import Depot
from tests.formats.sheet.books import DEPOT, ROWS, SUPPLIERS, Reader, as_text, as_xlsx, changed, without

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
