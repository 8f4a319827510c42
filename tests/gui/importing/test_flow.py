import json
import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialog, QDialogButtonBox

from gui.importing import confirm, flow, list_columns, memory, progress
from gui.importing.columns_view import CELLS, MEANING, TITLE
from gui.importing.confirm import ConfirmDialog
from gui.importing.depot_dialog import DepotDialog
from gui.session.preferences import settings
from tdvrp.errors import CancelledError
from tdvrp.model import Depot
from tests.days import line_day
from tests.formats.sheet.books import DEPOT, ROWS, SUPPLIERS, Reader, as_text, as_xlsx, changed, sheet, without
from tests.gui.desk import drop_files

NO_DEPOT = without("type", rows=[ROWS[0], *ROWS[2:]])
BAD_LOAD = changed(load=["load", "", "1100.5", "<b>heavy</b>", "420.25"])
IN_SECONDS = changed(service_minutes=["Stop time", "", 1200, 300, 2700])
THEIRS = changed(load=["Weight", *(row[5] for row in ROWS[1:])], Colour=["Colour", *"abcd"])
LAST = Depot(name="Yard", position=DEPOT, hours=(300, 1260))


class Screen:
    """Works the confirm screen as a user would, and waits for each reading."""

    def __init__(self, qtbot, dialog):
        self.qtbot, self.dialog = qtbot, dialog
        self.wait()

    def wait(self):
        QApplication.processEvents()
        self.qtbot.waitUntil(lambda: not self.dialog.is_reading, timeout=60_000)

    @property
    def totals(self):
        return self.dialog.totals.text()

    def shown(self):
        view = self.dialog.columns
        rows = (row for row in range(view.rowCount()) if not view.isRowHidden(row))
        return {view.item(row, TITLE).text(): view.item(row, MEANING).text().rstrip(" ▾") for row in rows}

    def pick(self, menu, *path):
        for text in path:
            action = next(action for action in menu.actions() if action.text() == text)
            menu = action.menu()
        action.trigger()
        self.wait()

    def name(self, place, *path):
        self.pick(self.dialog.columns.meaning_menu(place), *path)

    def detail(self, place, *path):
        self.pick(self.dialog.columns.details_menu(place), *path)

    def choose(self, option, value, sheet=None):
        if sheet is not None:
            self.dialog.sheets.setCurrentIndex(sheet)
        box = self.dialog.bar.boxes[option]
        assert box.isVisible()
        box.setCurrentIndex(box.findData(value))
        box.activated.emit(box.currentIndex())
        self.wait()

    def type_in(self, view, text):
        editor = view.indexWidget(view.currentIndex())
        editor.selectAll()
        self.qtbot.keyClicks(editor, text)
        self.qtbot.keyClick(editor, Qt.Key.Key_Return)
        self.qtbot.waitUntil(lambda: view.indexWidget(view.currentIndex()) is None)
        self.wait()
        self.wait()

    def mend(self, text):
        problems = self.dialog.problems
        problems.setCurrentRow(len(self.dialog.draft.mapping.doubts))
        problems.itemActivated.emit(problems.currentItem())
        self.type_in(self.dialog.rows, text)

    def load(self):
        self.dialog.load_button.click()

    def reject(self):
        self.dialog.reject()


@pytest.fixture
def bring(qtbot, tmp_path, monkeypatch):
    """Opens content as a file. Each step works one dialog or names a day, and a dialog with no step fails the test."""

    def bring(content, *steps, **options):
        waiting = list(steps)

        def run(dialog):
            dialog.show()
            waiting.pop(0)(Screen(qtbot, dialog) if isinstance(dialog, ConfirmDialog) else dialog)
            assert not dialog.isVisible()
            return dialog.result()

        for kind in (ConfirmDialog, DepotDialog):
            monkeypatch.setattr(kind, "exec", run)
        monkeypatch.setattr(flow, "ask_for_item", lambda *asked: asked[-1][asked[-1].index(waiting.pop(0))])
        loaded = flow.import_file(None, Reader(tmp_path).save(content), **{"last_depot": None, **options})
        assert not waiting
        return loaded

    return bring


def suppliers(loaded):
    return loaded.project.problem.suppliers


def test_our_own_layout_asks_nothing(bring):
    assert suppliers(bring(ROWS)) == SUPPLIERS
    assert suppliers(flow.import_text(None, as_text(ROWS, "\t"), last_depot=None)) == SUPPLIERS


def test_a_new_layout_is_shown_once_with_every_column_and_its_totals(bring):
    def look(screen):
        assert screen.totals == "3 sites, 3 orders, 1,605.75 kg"
        assert (list(screen.shown()), screen.shown()["Colour"]) == (THEIRS[0], "Left out")
        assert screen.dialog.columns.item(5, CELLS).text().startswith("1100.5")
        assert screen.dialog.map.caption.startswith("40.4° N, 3.7° W")
        screen.load()

    assert bring(THEIRS, Screen.reject) is None
    assert suppliers(bring(THEIRS, look)) == SUPPLIERS
    assert suppliers(bring([["Tuesday's list"], *(row[::-1] for row in THEIRS[:4])])) == SUPPLIERS[:2]


def test_the_totals_follow_a_change_which_is_remembered(bring):
    def answer(screen):
        screen.detail(5, "pounds")
        assert screen.totals == "3 sites, 3 orders, 728.36 kg"
        screen.load()

    first, again = bring(THEIRS, answer), bring(THEIRS)
    assert suppliers(first) == suppliers(again) != SUPPLIERS
    assert "as you chose" in again.notes[0]
    assert suppliers(bring(ROWS)) == SUPPLIERS


def test_a_new_or_renamed_column_is_all_that_is_asked_about(bring):
    def in_tonnes(screen):
        screen.detail(5, "tonnes")
        screen.load()

    def expect(shown):
        return lambda screen: screen.load() if screen.shown() == shown else pytest.fail(str(screen.shown()))

    bring(THEIRS, in_tonnes)
    renamed = changed(THEIRS, Weight=["Q7", "", 1, 0.5, 0.25])
    assert [one.weight for one in suppliers(bring(renamed, expect({"Q7": "Load"})))] == [1000, 500, 250]
    wider = changed(renamed, Pallets=["Pallets", "", 1, 2, 3])
    assert suppliers(bring(wider, expect({"Pallets": "Pallets"})))[2].counts == {"pallets": 3}
    assert bring(wider)


def test_a_unit_must_be_chosen(bring):
    def answer(screen):
        assert not screen.dialog.load_button.isEnabled()
        screen.detail(8, "seconds")
        screen.load()

    assert suppliers(bring(IN_SECONDS, answer)) == suppliers(bring(IN_SECONDS)) == SUPPLIERS


def test_columns_are_proposed_for_a_sheet_with_no_headers_each_time(bring):
    for _ in range(2):
        assert suppliers(bring(ROWS[1:], Screen.load)) == SUPPLIERS


def test_columns_can_be_replaced_added_and_left_out(bring):
    def answer(screen):
        screen.name(9, "Load")
        screen.name(10, "Add to Load")
        screen.name(1, "Left out")
        screen.load()

    rows = changed(Crates=["Crates", "", 1, 2, 3], Rating=["Rating", "", 10, 20, 30])
    for loaded in (bring(rows, answer), bring(rows)):
        assert [(one.name, one.weight) for one in suppliers(loaded)] == [("", 11), ("", 22), ("", 33)]


def test_the_other_pair_of_coordinates_moves_as_a_pair(bring):
    def answer(screen):
        screen.name(9, "Latitude")
        screen.load()

    rows = changed(a=["lat2", *[40.125] * 4], b=["lon2", *[-3.125] * 4])
    assert suppliers(bring(rows, answer))[0].position == (-3.125, 40.125)


def test_of_sheets_alike_one_is_chosen_each_time(bring):
    def answer(screen):
        screen.choose("role", "sites", sheet=1)
        screen.load()

    book = as_xlsx(Monday=ROWS[:3], Tuesday=ROWS)
    assert suppliers(bring(book, answer)) == suppliers(bring(book, Screen.load)) == SUPPLIERS


def test_a_sheet_that_was_left_out_can_be_the_orders_or_the_fleet(bring):
    def answer(screen):
        screen.choose("role", "orders", sheet=1)
        screen.name(0, "Supplier's id or name")
        screen.name(1, "Load")
        screen.choose("role", "fleet", sheet=2)
        screen.name(1, "Carries")
        assert screen.totals == "3 sites, 1 order, 70 kg, 2 vans"
        screen.load()

    book = as_xlsx(A=without("load"), B=[["Q1", "Q2"], [40, 70]], C=[["Q3", "Q4"], ["Red", 900], ["Blue", 800]])
    for problem in (bring(book, answer).project.problem, bring(book).project.problem):
        assert [(one.id, one.weight) for one in problem.suppliers if not one.skipped] == [("040", 70)]
        assert [(van.name, van.capacity) for van in problem.fleet] == [("Red", (900,)), ("Blue", (800,))]


def test_a_missing_column_can_be_a_constant_and_loading_time_is_proposed_as_one(bring):
    def answer(screen):
        view = screen.dialog.columns
        assert (view.item(6, MEANING).text(), view.item(6, CELLS).text()) == ("Loading", "10")
        view.cellClicked.emit(6, CELLS)
        screen.type_in(view, "12")
        screen.pick(view.constants_menu(), "Opening hours")
        screen.type_in(view, "9-15")
        screen.load()

    rows = without("service_minutes", "open", "close")
    for loaded in (bring(rows, answer), bring(rows)):
        assert {(one.service, one.windows) for one in suppliers(loaded)} == {(12, ((540, 900),))}


def test_a_type_is_explained_once_and_the_day_chosen_each_time(bring):
    def answer(screen):
        assert screen.totals == "2 sites, 2 orders, 110 kg, Monday, Friday"
        screen.detail(2, "Kiosk", "A delivery")
        screen.load()

    rows = sheet("type,load,service_minutes,days", "depot,,,", "pickup,40,5,Mon", "Kiosk,70,5,Fri")
    for loaded in (bring(rows, answer, "Friday"), bring(rows, "Friday")):
        problem = loaded.project.problem
        assert [(one.deliver, problem.is_active(one)) for one in problem.suppliers] == [((), False), ((70,), True)]


def test_the_answers_reach_the_other_days(bring, monkeypatch):
    monkeypatch.setattr(flow, "choose", lambda *_: "Split")
    rows = sheet("id,date,load", "a,2031-03-03,40", "b,2031-03-04,1000")
    loaded = bring(
        as_xlsx(Day=rows, Fleet=[["name", "capacity"], ["Van", 900]]),
        Screen.load,
        "2031-03-03",
        QDialog.accept,
        last_depot=LAST,
    )
    entries = [(one.supplier.id, one.supplier.weight, one.supplier.service) for one in loaded.business.entries]
    assert entries == [("a", 40, 10), ("b", 900, 10), ("b", 100, 10)]
    assert (str(loaded.project.problem.date), loaded.project.problem.depot.position) == ("2031-03-03", DEPOT)


def test_choices_are_passed_on_in_a_file(bring, monkeypatch, tmp_path):
    def save(screen):
        screen.detail(5, "grams")
        screen.dialog._save()
        screen.reject()

    def use(screen):
        screen.dialog._use_saved()
        screen.wait()
        screen.load()

    for name in ("ask_where_to_save", "ask_what_to_open"):
        monkeypatch.setattr(confirm, name, lambda *_: tmp_path / "ours.tdvrpm")
    assert bring(THEIRS, save) is None
    assert suppliers(bring(THEIRS, use))[1].weight == 0.085


def test_a_bad_cell_is_mended_in_place(bring, tmp_path):
    def mend(screen):
        screen.dialog.problems.setCurrentRow(0)
        assert "&lt;b&gt;heavy" in screen.dialog.rows.currentIndex().data(Qt.ItemDataRole.ToolTipRole)
        screen.mend("85")
        screen.load()

    assert suppliers(bring(BAD_LOAD, mend)) == SUPPLIERS
    assert "heavy" in Reader(tmp_path).path.read_text(encoding="utf-8")


def test_a_row_can_be_left_out(bring):
    def answer(screen):
        screen.dialog.rows.verticalHeader().sectionDoubleClicked.emit(2)
        screen.wait()
        screen.load()

    assert suppliers(bring(BAD_LOAD, answer)) == SUPPLIERS[::2]


def test_good_rows_load_and_bad_ones_are_kept_as_skipped(bring):
    first, bad, last = suppliers(bring(BAD_LOAD, Screen.load))
    assert (first, last) == SUPPLIERS[::2]
    assert (bad.skipped, bad.name, bad.windows) == (True, SUPPLIERS[1].name, SUPPLIERS[1].windows)
    assert 'column "load": "<b>heavy</b>"' in bad.fault


def test_a_fault_in_the_fleet_must_be_mended(bring):
    def mend(screen):
        assert not screen.dialog.load_button.isEnabled()
        screen.mend("1900")
        screen.load()

    book = as_xlsx(Day=ROWS, Fleet=[["name", "capacity"], ["Van", "lots"]])
    assert bring(book, mend).project.problem.fleet[0].capacity == (1900,)


def test_a_cell_of_a_joined_sheet_is_mended(bring):
    def mend(screen):
        screen.mend("85")
        screen.load()

    loads = [["id", "Weight"], ["A7", 420.25], ["040", "heavy"], ["001", 1100.5]]
    assert suppliers(bring(as_xlsx(Day=without("load"), Loads=loads), mend)) == SUPPLIERS


def test_a_known_layout_does_not_ask_for_its_depot_again(bring):
    def pick(dialog):
        dialog.from_row.click()
        dialog.accept()

    rows = without("type", rows=THEIRS)
    assert suppliers(bring(rows, Screen.load, pick)) == suppliers(bring(rows)) == SUPPLIERS
    assert bring([rows[0], *rows[2:]], last_depot=LAST).project.problem.depot == LAST
    assert bring([rows[0], *rows[2:]], QDialog.reject, last_depot=Depot(position=(2, 48))) is None


def test_files_dropped_together_are_one_day(window, tmp_path, qtbot):
    (tmp_path / "a.csv").write_text("name,count,capacity\nLuton,2,1200\n", encoding="utf-8")
    (tmp_path / "b.csv").write_text(as_text(ROWS), encoding="utf-8")
    drop_files(window, tmp_path / "a.csv", tmp_path / "b.csv")
    qtbot.waitUntil(lambda: window.document.problem.suppliers == SUPPLIERS)
    assert [(van.name, van.count) for van in window.document.problem.fleet] == [("Luton", 2)]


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


@pytest.mark.parametrize(("answer", "count"), [("Split", 4), ("Leave whole", 3)])
def test_splitting_is_offered(bring, monkeypatch, answer, count):
    monkeypatch.setattr(flow, "choose", lambda *_: answer)
    loaded = bring(as_xlsx(Day=ROWS, Fleet=[["name", "capacity"], ["Van", 900]]))
    assert len(loaded.project.problem.suppliers) == count


def test_a_slow_reading_runs_off_the_windows_thread_and_can_be_cancelled(qtbot, monkeypatch):
    may_go_on, threads = threading.Event(), []

    def work():
        may_go_on.wait(10)
        threads.append(threading.current_thread())

    monkeypatch.setattr(progress, "_QUIET_MILLISECONDS", 1)
    monkeypatch.setattr(progress.ProgressDialog, "exec", lambda dialog: QDialog.DialogCode.Rejected)
    with pytest.raises(CancelledError):
        progress.with_progress(None, work)
    may_go_on.set()
    qtbot.waitUntil(lambda: bool(threads))
    assert threads != [threading.main_thread()]


def test_the_columns_of_a_log_and_of_legs_are_asked_for_once(qtbot, tmp_path, monkeypatch):
    answers = [["departure", "arrival", "distance_km"], ["from", "to", "km"]]

    def answer(dialog):
        for box, name in zip(dialog.boxes, answers.pop(0), strict=True):
            assert not dialog.ok_button.isEnabled()
            box.setCurrentIndex(box.findData(name))
        dialog.ok_button.click()
        return dialog.result()

    monkeypatch.setattr(list_columns.MappingDialog, "exec", answer)
    save = Reader(tmp_path).save
    for _ in range(2):
        assert list_columns.trip_columns(None, save("Alku,Loppu,Matka\n08:30,08:55,10\n"))["arrival"] == "@B"
        assert list_columns.matrix_columns(None, save("Mista,Mihin,Matka\ndepot,A,7\n"), line_day())["km"] == "@C"
    assert list_columns.trip_columns(None, save("departure,arrival,km\n08:30,08:55,10\n")) == {}
    assert list_columns.matrix_columns(None, save("km,depot,A\ndepot,0,7\nA,7,0\n"), line_day()) == {}


RELEASED_COLUMNS = """
    id name last_name type is_depot is_delivery is_pickup lat lon x y position load volume pallets parcels items
    loading_metres unit_weight load_unit deliver deliver_volume deliver_pallets deliver_parcels deliver_items open
    close hours open2 close2 hours2 open3 close3 hours3 break_open break_close break_hours grace due_at_depot
    ready_at_depot service setup date days closed_days day_number needs tail_lift chilled priority skip status
    active only_vehicle usual_vehicle vehicle driver route sequence address address2 street house_number district
    postcode city contact phone notes depot_lat depot_lon capacity vehicle_count
"""


def test_answers_that_the_released_preview_kept_for_every_column_still_apply(bring):
    rows = sheet("Kind,Q7,Q8,Mon,Tue,Wed", "depot,,,,,", ",0.5,600,x,,", ",0.25,300,,x,")
    columns = dict.fromkeys(RELEASED_COLUMNS.split(), "")
    columns |= {"lat": "@A", "lon": "@B", "type": "@C", "load": "@D", "service": "@E"}
    answers = {"columns": columns, "weight_unit": "t", "service_unit": "seconds"}
    settings().setValue(memory._key(rows[0], "sheets"), json.dumps(answers))
    problem = bring(rows, "Monday").project.problem
    assert [(one.weight, one.service) for one in problem.suppliers if problem.is_active(one)] == [(500, 10)]
