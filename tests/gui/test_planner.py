import threading
from dataclasses import replace

import pytest

from gui.planning import pricing
from tdvrp.errors import bad_input
from tdvrp.model import Depot
from tdvrp.schedule import Evaluator
from tdvrp.solver.progress import Outcome, Progress
from tests.days import line_day, plan_of, random_day
from tests.gui.desk import ENDLESS, PATIENCE_MS, open_day, orders, run, start_planner
from tests.gui.editors.driving import press, steps


@pytest.fixture
def deaf_search(monkeypatch):
    """It reports one plan, then ignores Stop until the test releases it with a second."""
    release = threading.Event()

    def search(problem, settings, *, start, on_progress, should_stop, parameters):
        on_progress(Progress(plan=plan_of("AB", "CD"), seconds=0.1, fraction=0.1, generation=1))
        release.wait(30)
        return Outcome(plan=plan_of("ABCD"), notes=("A word from the search.",))

    monkeypatch.setattr("tdvrp.solver.search.search", search)
    yield release
    release.set()


def start_and_see_a_plan(qtbot, window):
    window.search.plan.trigger()
    qtbot.waitUntil(lambda: window.document.plan is not None, timeout=PATIENCE_MS)


def test_stop_keeps_the_best_plan_as_one_undo_step(qtbot, window):
    open_day(window, day=random_day(1, 60, rules=()), search=ENDLESS)
    start_and_see_a_plan(qtbot, window)
    document = window.document
    assert document.project.plan is None
    assert not window.panes.suppliers.isEnabled() and not window.output.print_action.isEnabled()
    press("Esc")
    qtbot.waitUntil(lambda: not document.searching)
    assert document.schedule.vehicles > 0 and not document.schedule.violations
    assert steps(document) == ["plan the day"]
    assert window.panes.suppliers.isEnabled()


def test_stop_does_not_wait_for_a_slow_search_and_its_late_result_is_ignored(qtbot, window, deaf_search):
    open_day(window)
    start_and_see_a_plan(qtbot, window)
    window.search.stop.trigger()
    qtbot.waitUntil(lambda: not window.document.searching)
    deaf_search.set()
    qtbot.wait(100)
    assert orders(window) == ["AB", "CD"]
    assert steps(window.document) == ["plan the day"]


@pytest.mark.parametrize(("least", "gives_way"), [(4, True), (5, False)])
def test_the_search_of_a_large_day_gives_way_to_the_window(qtbot, window, monkeypatch, least, gives_way):
    asked = []

    def search(problem, settings, *, parameters, **others):
        asked.append(parameters.gives_way)
        return Outcome(plan=plan_of("ABCD"))

    monkeypatch.setattr("tdvrp.solver.search.search", search)
    monkeypatch.setattr("gui.planning.planner._GIVES_WAY_FROM", least)
    open_day(window)
    start_and_see_a_plan(qtbot, window)
    assert asked == [gives_way]


def test_a_plan_that_is_being_priced_is_shown_before_the_last(qtbot, window, deaf_search, monkeypatch):
    may_price, price, shown = threading.Event(), pricing._price, []
    monkeypatch.setattr(pricing, "_price", lambda *work: may_price.wait(30) and price(*work))
    open_day(window)
    window.document.schedule_changed.connect(lambda: shown.append(orders(window)))
    deaf_search.set()
    window.search.plan.trigger()
    qtbot.waitUntil(lambda: window.planner._outcome is not None, timeout=PATIENCE_MS)
    may_price.set()
    qtbot.waitUntil(lambda: not window.document.searching, timeout=PATIENCE_MS)
    assert (shown[0], shown[-1]) == (["AB", "CD"], ["ABCD"])


def test_the_notes_of_a_search_are_shown(qtbot, window, deaf_search):
    open_day(window)
    deaf_search.set()
    run(qtbot, window, window.search.plan)
    assert window.day.notice.isVisible() and window.day.notice.label.text() == "A word from the search."


def test_a_day_that_changes_under_a_search_gets_a_plan_that_fits_and_is_marked(qtbot, window, deaf_search):
    open_day(window)
    start_and_see_a_plan(qtbot, window)
    document = window.document
    window.edits.move_stops("A", None)
    assert steps(document) == []
    document.edit_problem("delete D", replace(document.problem, suppliers=document.problem.suppliers[:3]))
    qtbot.waitUntil(lambda: not document.searching)
    assert orders(window) == ["AB", "C"]
    assert window.day.stale_notice.isVisible()


def test_a_failed_search_is_explained_and_changes_nothing(qtbot, window, dialogs, monkeypatch):
    def search(problem, settings, *, on_progress, **_):
        on_progress(Progress(plan=plan_of("ABCD"), seconds=0, fraction=0, generation=0))
        raise bad_input("The day is too large.")

    monkeypatch.setattr("tdvrp.solver.search.search", search)
    open_day(window, "AB", "CD")
    run(qtbot, window, window.search.plan)
    assert dialogs.seen == ["The day is too large."]
    assert orders(window) == ["AB", "CD"]


def test_planning_afresh_asks_before_it_forgets_a_lock(window, dialogs):
    open_day(window, "AB", "CD")
    window.edits.set_locked(0, True)
    window.search.plan.trigger()
    assert "forgets" in dialogs.seen[0]
    assert not window.document.searching


def test_planning_without_a_depot_asks_for_it_on_the_map(window):
    open_day(window, day=line_day(depot=Depot()))
    window.panes.canvas.cancel_question()
    window.search.plan.trigger()
    assert window.panes.canvas.prompt.isVisible() and not window.document.searching


def test_the_effort_sets_the_time_limit(window):
    open_day(window)
    effort = window.search.effort
    assert effort.currentText() == "As in Settings"
    effort.setFocus()
    press("Home")
    assert (window.document.project.search.time_limit, window.document.project.search.generations) == (3, None)


@pytest.mark.parametrize("is_first_run", [False, True], ids=["mid-search", "mid-compilation"])
def test_closing_exits_cleanly(own_home, tmp_path, is_first_run):
    script = f"""
        from tests.days import random_day
        from tests.gui.desk import ENDLESS, Dialogs, open_day
        start(window)
        window.dialogs = Dialogs()
        window.dialogs.answers = ["Don't save"]
        open_day(window, day=random_day(1, 60, rules=()), search=ENDLESS)
        window.search.plan.trigger()
        def close(*_):
            print(window.document.searching, "First run" in window.status.activity.text())
            window.close()
        if {is_first_run}:
            QTimer.singleShot(500, close)
        else:
            window.planner.previewed.connect(close)
    """
    process = start_planner(script, **({"TDVRP_KERNEL_CACHE": str(tmp_path)} if is_first_run else {}))
    try:
        output, errors = process.communicate(timeout=PATIENCE_MS / 1000)
    finally:
        process.kill()
    assert (process.returncode, output.split(), errors) == (0, ["True", str(is_first_run)], "")
    assert "ERROR" not in (own_home / "data" / "planner.log").read_text(encoding="utf-8")
    assert list((own_home / "data").glob("recovery/*")) == []


def test_a_searchs_plans_are_evaluated_off_the_windows_thread(qtbot, window, deaf_search, monkeypatch):
    threads, schedule = set(), Evaluator.schedule
    monkeypatch.setattr(Evaluator, "schedule", lambda *given: threads.add(threading.get_ident()) or schedule(*given))
    open_day(window)
    start_and_see_a_plan(qtbot, window)
    deaf_search.set()
    qtbot.waitUntil(lambda: not window.document.searching)
    assert window.panes.routes.totals.text() == "1 van · 80.0 km"
    assert threads and threading.get_ident() not in threads
