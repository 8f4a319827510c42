"""A dispatcher's day at the window, and the next."""

import datetime
import io
from dataclasses import replace

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from tdvrp.importing.loading import load
from tdvrp.model import Depot, Plan, Point, Problem, Project, Route, Supplier
from tdvrp.model.edits import move_stops
from tdvrp.roads.addresses.pins import pin_keys, remember_pins
from tests.days import line_day, with_van
from tests.gui.desk import PATIENCE_MS, QUICK, choose_file, drop_files, orders, run

DRIVERS = ("Ana", "Rui", "Eva")


def three_roads():
    """Three vans leave at 08:00, each along its own road with a supplier every 10 km."""
    roads = {"ABCD": (1, 0), "EFGH": (0, 1), "IJKL": (-1, 0)}
    suppliers = [
        Supplier(id=name, name=f"Supplier {name}", position=(10 * step * x, 10 * step * y), load=(100,), service=10)
        for names, (x, y) in roads.items()
        for step, name in enumerate(names, 1)
    ]
    suppliers[-1] = replace(suppliers[-1], windows=[(480, 570)])
    day = with_van(line_day(suppliers=suppliers, date=datetime.date(2020, 3, 2)), count=3, capacity=(800,))
    routes = [
        Route(number=number, stops=tuple(names), driver=driver, departure=480)
        for number, (names, driver) in enumerate(zip(roads, DRIVERS, strict=True), 1)
    ]
    return Project(problem=day, plan=Plan(routes=routes), search=QUICK)


@pytest.fixture
def day(window):
    window.files.show_day(three_roads())
    return window


def fill_in(seen, button="accept_button", **fields):
    """An answer to a dialog: types into its fields, notes what it then shows, and presses a button."""

    def answer(dialog):
        for name, text in fields.items():
            field = getattr(dialog, name)
            field.setCurrentIndex(field.findData(text)) if hasattr(field, "findData") else field.setText(text)
        dialog.refresh()
        seen[:] = [dialog.headline.text(), *dialog.listing.rows]
        getattr(dialog, button).click() if dialog.outcome else dialog.reject()

    return answer


def once_replanned(qtbot, seen, *, accept=True):
    def answer(dialog):
        try:
            qtbot.waitUntil(dialog.accept_button.isEnabled, timeout=PATIENCE_MS)
            seen[:] = dialog.listing.rows
        finally:
            dialog.accept_button.click() if accept else dialog.reject()

    return answer


def test_a_breakdown_a_late_van_and_a_rush_order_and_then_tomorrow(
    qtbot, day, new_window, dialogs, monkeypatch, tmp_path
):
    window, bar, shown, changes = day, day.day.today_bar, [], []
    assert not bar.isVisible()

    dialogs.answers = [fill_in(shown, "replan_button", now="8:25", van="Van 1"), once_replanned(qtbot, changes)]
    window.today.out_of_service.trigger()
    assert shown[0] == "3 stops have no van."
    assert ("Supplier A", "Van 1", "08:10", "Still on board: 100 kg collected") in shown
    qtbot.waitUntil(lambda: window.document.undo_stack.count() == 2, timeout=PATIENCE_MS)
    assert {row[0] for row in changes if row[3] == "Gets a van"} == {"Supplier B", "Supplier C", "Supplier D"}
    assert (orders(window)[0], orders(window)[1][:2], orders(window)[2]) == ("A", "EF", "IJKL")
    assert (bar.isVisible(), bar.now.text(), bar.trouble.text()) == (True, "Now 08:25", "Van 1 out of service")

    window.document.select(["K"])
    dialogs.answers = [fill_in(shown, now="8:40", minutes="30")]
    window.today.late.trigger()
    assert shown[1] == ("Supplier L", "Van 3 · Eva", "09:10 → 09:40", "Late: 10 min after closing")
    assert bar.trouble.text().startswith("1 will be late")
    window.today.copy_for_supplier.trigger()
    assert "09:" in QApplication.clipboard().text()

    dialogs.answers = [fill_in(shown, name="Rush Ltd", address="7 Quay St", position="5, 35", weight="50")]
    window.today.new_order.trigger()
    assert len(shown) == 4
    assert shown[1][0] == "Van 2 · Rui"
    assert "Rush" in window.document.plan.routes[1].stops

    choose_file(monkeypatch, saved := tmp_path / "monday.tdvrp")
    assert window.files.save()
    monday = window.document.project
    window.close()
    window = new_window()
    window.open_file(saved)
    bar = window.day.today_bar
    assert (window.document.project, bar.now.text(), bar.print_changes.text()) == (
        monday,
        "Now 08:40",
        "Print 1 changed sheet",
    )

    choose_file(monkeypatch, sheets := tmp_path / "changes.pdf")
    dialogs.answers = [lambda preview: preview.pdf_wanted.emit()]
    bar.print_changes.click()
    qtbot.waitUntil(lambda: not bar.print_changes.isEnabled(), timeout=PATIENCE_MS)
    text = " ".join(page.extract_text() for page in PdfReader(io.BytesIO(sheets.read_bytes())).pages)
    assert [part in text for part in ("Revised 08:40", "7 Quay St", "Rui", "Eva")] == [True, True, True, False]

    dialogs.answers = [lambda dialog: dialog.accept()]
    window.today.next_day.trigger()
    assert (window.document.problem.date, bar.isVisible()) == (datetime.date(2020, 3, 3), False)
    (loads := tmp_path / "loads.csv").write_text("id,load\n" + "".join(f"{name},200\n" for name in "ABCDEFGHIJKL"))
    dialogs.answers = [lambda dialog: (shown.append(dialog.summary.text()), dialog.update_button.click())]
    drop_files(window, loads)
    assert "0 new, 12 changed, 0 gone" in shown[-1]
    run(qtbot, window, window.search.plan)
    routes = {route.driver: "".join(sorted(route.route.stops)) for route in window.document.schedule.routes}
    assert routes == {"Ana": "ABCD", "Rui": "EFGH", "Eva": "IJKL"}
    assert "12 of 12 suppliers stayed" in window.day.notice.label.text()


def test_each_report_is_one_undo_step_and_cancelling_changes_nothing(qtbot, day, dialogs):
    today, states = day.today, [day.document.project]
    reports = (
        (today.set_time, {"now": "8:25"}),
        (today.collected, {"stop": "A", "at": "8:24", "weight": "120"}),
        (today.failed, {"stop": "E", "retry": "12"}),
        (today.cancelled, {"stop": "K"}),
        (today.traffic, {"extra": "25"}),
        (today.new_order, {"source": "C", "weight": "10"}),
    )
    for command, fields in reports:
        command.trigger()
        assert day.document.project == states[-1]
        dialogs.answers = [fill_in([], **fields)]
        command.trigger()
        assert day.document.project != states[-1]
        states.append(day.document.project)
    dialogs.answers = [once_replanned(qtbot, rows := [], accept=False)]
    day.search.plan.trigger()
    assert "Supplier E" in [row[0] for row in rows]
    for state in reversed(states):
        assert day.document.project == state
        day.document.undo_stack.undo()


def offered_time(window, dialogs):
    offered = []
    dialogs.answers = [lambda dialog: (offered.append(dialog.now.text()), dialog.reject())]
    window.today.set_time.trigger()
    return offered[0]


@pytest.mark.parametrize(("date", "follows_clock"), [("2020-03-02", True), ("2020-03-03", False)])
def test_the_computers_time_is_offered_only_on_the_plans_own_day(day, dialogs, set_clock, date, follows_clock):
    set_clock(f"{date} 08:35")
    assert (offered_time(day, dialogs) == "08:35") == follows_clock


@pytest.mark.parametrize(("typed", "offered"), [("8:30", "08:50"), ("8:05", "08:05")])
def test_the_time_goes_on_with_the_clock_only_if_the_last_one_typed_was_near_it(
    day, dialogs, set_clock, typed, offered
):
    set_clock("2020-03-02 08:35")
    dialogs.answers = [fill_in([], now=typed)]
    day.today.set_time.trigger()
    set_clock("2020-03-02 08:50")
    assert offered_time(day, dialogs) == offered


def test_a_wrong_entry_is_explained_and_cannot_be_recorded(day, dialogs):
    dialogs.answers = [fill_in([], now="9:00"), fill_in(shown := [], now="8:00", van="Van 1", minutes="5")]
    day.today.set_time.trigger()
    day.today.late.trigger()
    assert shown == ["The day has already reached 09:00, and 08:00 is before that. Give a later time."]
    assert day.document.undo_stack.count() == 1


def test_typing_and_enter_are_enough(qtbot, day, dialogs):
    def type_in(dialog):
        qtbot.keyClicks(dialog.minutes, "20")
        qtbot.keyClick(dialog.minutes, Qt.Key.Key_Return)

    day.document.select(route=1)
    dialogs.answers = [type_in]
    day.today.late.trigger()
    assert day.document.schedule.routes[1].depart == 500


def test_a_fault_in_a_sheet_of_loads_is_named_and_changes_nothing(day, dialogs, tmp_path):
    (loads := tmp_path / "loads.csv").write_text("id,load\nA,200\nB,plenty\nC,50\nD,60\n")
    drop_files(day, loads)
    assert (len(dialogs.seen), day.document.undo_stack.count()) == (1, 0)
    assert 'row 3, column "load"' in dialogs.seen[0]


def test_an_update_leaves_a_pin_where_the_user_moved_it(window, dialogs, tmp_path):
    in_sheet = Supplier(id="A", name="Mill", address="1 High St", position=(-1.1, 52.6))
    moved = replace(in_sheet, position=(-1.11, 52.61))
    window.files.show_day(Project(problem=Problem(depot=Depot(position=(-1, 52.5)), suppliers=[moved])))
    remember_pins(dict.fromkeys(pin_keys(in_sheet), moved.position))
    (sheet := tmp_path / "day.csv").write_text("id,name,address,lat,lon,load\nA,Mill,1 High St,52.6,-1.1,70\n")
    dialogs.answers = [lambda dialog: dialog.update_button.click()]
    drop_files(window, sheet)
    assert window.document.problem.suppliers == (replace(moved, load=(70,)),)


def test_no_edit_changes_the_past(day, dialogs):
    dialogs.answers = [fill_in([], now="8:25")]
    day.today.set_time.trigger()
    document, before = day.document, day.document.project
    document.edit_plan("move a stop", move_stops(document.plan, ["A"], 1, 4))
    document.edit_problem("delete a supplier", replace(document.problem, suppliers=document.problem.suppliers[1:]))
    assert document.project == before


def test_an_order_is_placed_by_a_click_on_the_map(qtbot, day, dialogs):
    day.today.pick_point = lambda prompt, on_picked: on_picked(Point(45, 0))
    dialogs.answers = [lambda dialog: dialog.pick.click(), fill_in([], weight="10")]
    day.today.new_order.trigger()
    qtbot.waitUntil(lambda: "Rush" in day.document.plan.routes[0].stops)
    assert day.document.problem.supplier("Rush").position == (45, 0)


def test_the_progress_is_recovered_after_a_crash(day, dialogs, own_home):
    dialogs.answers = [fill_in([], now="8:25", van="Van 2")]
    day.today.out_of_service.trigger()
    assert day.files.autosave.flush()
    assert [load(copy).project for copy in own_home.glob("**/recovery/*.tdvrp")] == [day.document.project]
