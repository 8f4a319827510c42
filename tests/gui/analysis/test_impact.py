import threading
from dataclasses import replace

import pyqtgraph as pg
import pytest
from PySide6.QtCore import Qt

from gui.analysis import risk_monitor
from gui.analysis.impact import TrafficImpactView
from gui.analysis.learn_dialog import LearnDialog
from gui.analysis.risk_monitor import RiskMonitor
from gui.session.background import stop_all_jobs
from gui.session.document import Document
from tdvrp.analysis.risk import simulate
from tdvrp.model import Plan, Project, Route, SearchSettings
from tdvrp.solver.warm_up import warm_up
from tdvrp.storage.project.saved_traffic import saved_presets
from tests.analysis.rush import QUICK, rush_day
from tests.analysis.trip_logs import trip_rows, write_log
from tests.days import line_day, plan_of, with_supplier

PATIENCE = 30_000


@pytest.fixture
def document(qapp):
    yield Document(Project(problem=rush_day(), plan=plan_of("D"), search=QUICK))
    stop_all_jobs()


@pytest.fixture
def monitor(document):
    return RiskMonitor(document)


@pytest.fixture
def show(qtbot, document, monitor):
    view = TrafficImpactView(document, monitor)
    qtbot.addWidget(view)
    view.resize(1300, 200)
    view.show()

    def show(topic):
        view.topics.setCurrentItem(view.topics.findItems(topic, Qt.MatchFlag.MatchContains)[0])
        return view

    return show


def cells(table):
    rows = map(table.topLevelItem, range(table.topLevelItemCount()))
    return [[row.text(column) for column in range(table.columnCount())] for row in rows]


def test_the_risk_is_simulated_off_the_windows_thread_and_is_never_out_of_date(qtbot, document, monitor, monkeypatch):
    threads = []

    def watched(*arguments, **options):
        threads.append(threading.get_ident())
        return simulate(*arguments, **options)

    monkeypatch.setattr(risk_monitor, "simulate", watched)
    qtbot.waitUntil(lambda: monitor.risk is not None, timeout=PATIENCE)
    assert monitor.risk == simulate(document.problem, document.plan)
    seen_by_views = []
    document.problem_changed.connect(lambda: seen_by_views.append(monitor.risk))
    document.edit_problem("open all day", with_supplier(document.problem, "D", windows=[]))
    assert seen_by_views == [None]
    qtbot.waitUntil(lambda: monitor.risk is not None, timeout=PATIENCE)
    assert monitor.risk.late_chance == {"D": 0}
    assert len(threads) == 2
    assert threading.get_ident() not in threads


def test_comparing_fills_the_table_until_the_day_is_edited(qtbot, document, show):
    warm_up()
    page = show("ignoring traffic").compare_page
    page.start.button.click()
    qtbot.waitUntil(lambda: page.comparison is not None, timeout=PATIENCE)
    assert cells(page.table)[2][:3] == ["For empty roads", "1", "25 min"]
    assert len(page.chart.listDataItems()) == 3
    document.edit_problem("open all day", with_supplier(document.problem, "D", windows=[]))
    assert not page.table.isVisible()
    document.undo_stack.undo()
    assert page.table.isVisible()


def test_an_edit_stops_a_running_comparison(document, show):
    document.edit("search for long", replace(document.project, search=SearchSettings(time_limit=600, threads=1)))
    page = show("ignoring traffic").compare_page
    page.start.button.click()
    assert page.start.button.text() == "Stop"
    document.edit_problem("open all day", with_supplier(document.problem, "D", windows=[]))
    stop_all_jobs()
    assert (page.start.button.text(), page.comparison) == ("Compare", None)


def test_a_comparison_that_cannot_run_says_why(qtbot, document, show):
    document.edit_problem("clear", replace(document.problem, depot=replace(document.problem.depot, position=None)))
    start = show("ignoring traffic").compare_page.start
    start.button.click()
    qtbot.waitUntil(lambda: "The depot has no position" in start.note.text(), timeout=PATIENCE)


def test_the_departure_plot_marks_the_range_that_is_on_time(qtbot, document, show):
    page = show("When to leave").departure_page
    qtbot.waitUntil(lambda: page.curve is not None, timeout=PATIENCE)
    assert page.facts.text().startswith("Leaves 10:25") and "(08:00–10:25)" in page.facts.text()
    (shaded,) = (item for item in page.chart.plotItem.items if isinstance(item, pg.LinearRegionItem))
    assert shaded.getRegion() == pytest.approx((480, 625), abs=0.05)
    document.edit_plan("clear", None)
    assert page.chart.listDataItems() == []


def test_the_assumptions_can_be_set_and_undone(qtbot, document, monitor, show):
    page = show("Risk").risk_page
    for box in page.spreads.values():
        box.setValue(0)
    qtbot.waitUntil(lambda: monitor.risk is not None, timeout=PATIENCE)
    assert cells(page.table) == [["Van 1", "10:25", "100% of days", "0.00"]]
    page.table.setCurrentItem(page.table.topLevelItem(0))
    assert document.selection.route == 0
    document.undo_stack.undo()
    assert page.spreads["whole_day"].value() == 10


def test_the_margins_control_shows_its_price_and_offers_the_priced_plan(qtbot, document, show):
    warm_up()
    document.edit_plan("clear", None)
    page = show("Safety margin").margin_page
    page.slider.setValue(8)
    assert document.problem.safety == 0.4
    page.start.button.click()
    qtbot.waitUntil(lambda: bool(page.trials), timeout=PATIENCE)
    assert [row[0] for row in cells(page.table)] == ["0%", "25%", "40%", "75%", "100%"]
    assert page.price.text().startswith("A margin of 40% takes")
    page.table.setCurrentItem(page.table.topLevelItem(4))
    page.use_button.click()
    assert (document.problem.safety, document.project.plan_is_stale) == (1, False)
    assert document.schedule.cost == page.trials[4].schedule.cost > page.trials[0].schedule.cost


@pytest.fixture
def crewed(document):
    """Ana's route is locked. Ben and Cy drive a stop each, which one van could do."""
    warm_up()
    routes = [
        Route(number=1, stops=["A"], locked=True, driver="Ana"),
        Route(number=2, stops=["B", "C"], driver="Ben"),
        Route(number=3, stops=["D"], driver="Cy"),
    ]
    day = with_supplier(line_day(traffic=rush_day().traffic), "B", windows=[(480, 600)])
    document.edit("crew", replace(document.project, problem=day, plan=Plan(routes=routes)))
    return document.project


def assert_adopted_in_one_step(document, before):
    assert {route.driver: (set(route.stops), route.locked) for route in document.plan.routes if route.stops} == {
        "Ana": ({"A"}, True),
        "Ben": ({"B", "C", "D"}, False),
    }
    document.undo_stack.undo()
    assert document.project == before


def test_a_priced_plan_is_adopted_with_its_margin_drivers_and_locks_in_one_step(qtbot, document, crewed, show):
    page = show("Safety margin").margin_page
    page.start.button.click()
    qtbot.waitUntil(lambda: bool(page.trials), timeout=PATIENCE)
    page.table.setCurrentItem(page.table.topLevelItem(3))
    assert document.project == crewed
    page.use_button.click()
    assert document.problem.safety == 0.75 and not page.use_button.isEnabled()
    assert_adopted_in_one_step(document, crewed)


@pytest.mark.parametrize("row", [0, 2])
def test_a_compared_plan_is_adopted_with_drivers_and_locks_in_one_step(qtbot, document, crewed, show, row):
    page = show("ignoring traffic").compare_page
    page.start.button.click()
    qtbot.waitUntil(lambda: page.comparison is not None, timeout=PATIENCE)
    page.table.setCurrentItem(page.table.topLevelItem(row))
    page.use_button.click()
    assert [route.departure for route in document.plan.routes if route.stops] == [None, None]
    assert_adopted_in_one_step(document, crewed)


def test_the_price_of_the_plans_margin_is_shown_unasked_and_one_click_removes_it(qtbot, document, crewed, show):
    before = replace(crewed, problem=replace(crewed.problem, safety=0.5))
    document.edit("margin", before)
    page = show("Safety margin").margin_page
    qtbot.waitUntil(lambda: page.price.text().startswith("A margin of 50% takes"), timeout=PATIENCE)
    page.remove_button.click()
    assert (document.problem.safety, document.project.plan_is_stale, page.remove_button.isVisible()) == (
        0,
        False,
        False,
    )
    assert_adopted_in_one_step(document, before)


def test_a_single_time_of_leaving_is_not_shown_as_a_range(qtbot, document, show):
    document.edit_problem("tighten", with_supplier(document.problem, "D", windows=[(560, 560)]))
    page = show("When to leave").departure_page
    qtbot.waitUntil(lambda: page.curve is not None, timeout=PATIENCE)
    assert page.facts.text().count("08:00") == 1


def test_learnt_speeds_are_shown_saved_and_used(qtbot, document, tmp_path):
    log = write_log(tmp_path / "march.csv", trip_rows(600, noise=0.05))
    dialog = LearnDialog(None, document, str(log))
    qtbot.addWidget(dialog)
    qtbot.waitUntil(dialog.use_button.isEnabled, timeout=PATIENCE)
    assert cells(dialog.table)[0] == ["00:00–06:00", "too little data", "", "0"]
    assert "held out" in dialog.fit.text()
    dialog.use_button.click()
    assert saved_presets() == {"march (weekdays)": document.problem.traffic}
    # The log's free flow is 40 km/h and this day's is 60.
    assert document.problem.traffic.curves[0].factor_at(500) == pytest.approx(0.55 * 40 / 60, rel=0.05)


def test_a_file_that_is_no_log_is_refused_and_the_day_is_unchanged(qtbot, document, tmp_path, monkeypatch):
    errors = []
    monkeypatch.setattr("gui.analysis.learn_dialog.show_error", lambda parent, title, text: errors.append(text))
    dialog = LearnDialog(None, document, str(write_log(tmp_path / "day.csv", ["1,Mill"], "id,name")))
    qtbot.addWidget(dialog)
    with qtbot.waitSignal(dialog.rejected, timeout=PATIENCE):
        dialog.show()
    assert "not a log of trips" in errors[0]
    assert document.undo_stack.count() == 0
