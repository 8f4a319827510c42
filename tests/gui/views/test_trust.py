"""The window hides nothing: risks, grace, faulty rows, and what a search changed."""

from dataclasses import replace
from operator import attrgetter

import pytest

from gui.views.progress import Found, shown_range
from gui.widgets.theme import tone
from tdvrp.model import Project
from tdvrp.solver.progress import Outcome
from tests.days import line_day, plan_of, with_supplier, with_van
from tests.gui.desk import open_day, run
from tests.gui.editors.driving import press, steps


def verdict_of(qtbot, window):
    qtbot.waitUntil(lambda: window.document.risk is not None, timeout=30_000)
    label = window.panes.routes.verdict
    ink = label.palette().color(label.foregroundRole())
    return label.text(), next(name for name in ("good", "warning", "bad") if tone(window.palette(), name) == ink)


def test_all_on_time_is_said_only_once_no_van_is_known_to_be_at_risk(qtbot, window):
    window.files.show_day(Project(problem=line_day(), plan=plan_of("ABCD")))
    assert window.panes.routes.verdict.text() == "No rule broken"
    assert verdict_of(qtbot, window) == ("All on time", "good")
    open_day(window, "ABC", "D", day=with_supplier(line_day(), "D", windows=[(480, 521)]))
    assert verdict_of(qtbot, window) == ("1 van at risk on a slow day", "warning")
    space = window.panes
    assert [(entry.route, entry.tone) for entry in space.problems.entries] == [(1, "warning")]
    assert [space.routes.tree.heading(index).tone for index in (0, 1)] == [None, "warning"]
    space.routes.margin.linkActivated.emit("margin")
    assert space.impact.margin_page.isVisible()


def test_grace_is_flagged_in_every_view(window):
    open_day(window, "ABC", "D", day=with_supplier(line_day(), "D", windows=[(480, 510)], grace=30))
    space = window.panes
    window.document.select("D")
    assert "1 stop after closing" in space.routes.verdict.text()
    assert [row.tone for row in space.routes.tree.selected_rows()] == ["warning"]
    assert "D" in [entry.supplier_id for entry in space.problems.entries]
    assert space.canvas.layout_of_day.doubtful.nonzero()[0].tolist() == [4]


def test_a_faulty_row_is_a_problem_before_and_after_planning_until_it_is_dismissed(qtbot, window):
    open_day(window, day=with_supplier(line_day(), "D", skipped=True, fault='"heavy" is not a load.'))
    space = window.panes
    for _ in ("without a plan", "with one"):
        assert "1 faulty row" in space.routes.verdict.text()
        assert [entry.supplier_id for entry in space.problems.entries] == ["D"]
        assert space.canvas.layout_of_day.flagged[4]
        window.document.edit_plan("plan", plan_of("ABC"))
    assert '"heavy"' in space.routes.tree.rows[1].detail and not window.plan_actions.insert.isEnabled()
    space.problems.dismiss_fault("D")
    assert verdict_of(qtbot, window) == ("All on time", "good") and space.problems.entries == ()


def test_a_shortfall_is_said_once(window):
    open_day(window, "A", day=with_van(line_day(), count=1, capacity=(100,)))
    space, shortfall = window.panes, window.document.schedule.shortfall
    assert shortfall and space.routes.shortfall.text() == shortfall
    assert [entry.text.strip() for entry in space.problems.entries] == [shortfall, *["Unassigned."] * 3]


def test_a_departure_is_set_kept_by_improve_and_cleared(qtbot, window, dialogs):
    def type_time(text):
        return lambda dialog: (dialog.field.setText(text), dialog.take_typed_time())

    open_day(window, "BACD")
    document = window.document
    document.select(route=0)
    dialogs.answers = [type_time("soon"), type_time("9:15")]
    press("Ctrl+Shift+T")
    assert window.panes.routes.tree.heading(0).aside.startswith("09:15")
    run(qtbot, window, window.search.improve)
    assert [route.depart for route in document.schedule.routes if route.stops] == [555]
    document.select("A")
    dialogs.answers = [lambda dialog: dialog.clear_button.click()]
    window.plan_actions.departure.trigger()
    assert {route.departure for route in document.plan.routes} == {None}


@pytest.mark.parametrize(
    ("found", "status"),
    [
        (("ABCD", ""), "Improved: 2 stops changed van · 1 van fewer · 40.0 km less · cost 40.00 less."),
        (("AB", "CD"), "No better plan was found, so nothing has changed."),
    ],
)
def test_the_status_says_what_improve_changed(qtbot, window, monkeypatch, found, status):
    monkeypatch.setattr("tdvrp.solver.search.search", lambda *_, **__: Outcome(plan=plan_of(*found)))
    open_day(window, "AB", "CD")
    run(qtbot, window, window.search.improve)
    assert window.status.currentMessage() == status


def test_the_saving_against_todays_routes_is_shown(qtbot, window):
    today = plan_of("AB", "CD")
    window.files.show_day(Project(problem=line_day(), plan=today, baseline=today))
    saving = window.panes.routes.saving
    window.document.edit_plan("plan", plan_of("ABCD"))
    qtbot.waitUntil(saving.isVisible)
    assert "1 van, 40.0 km" in saving.text()
    window.document.undo_stack.undo()
    qtbot.waitUntil(saving.isHidden)


def test_a_plan_is_adopted_with_its_problem_in_one_step_and_keeps_drivers(window):
    open_day(window, "AB", "CD")
    document = window.document
    window.edits.set_driver(0, "Ana")
    window.edits.set_locked(1, True)
    before = document.project
    document.adopt("use it", plan_of("CD", "BA"), replace(document.problem, safety=0.5))
    assert [(route.driver, route.locked) for route in document.plan.routes] == [("", True), ("Ana", False)]
    assert (document.problem.safety, steps(document)[2:]) == (0.5, ["use it"])
    document.undo_stack.undo()
    assert document.project == before


def test_the_progress_plot_leaves_out_a_wild_first_plan_only_once_there_are_better():
    history = [Found(0.1, 3000, 0, 0, 9), Found(0.5, 1100, 0, 0, 5), Found(6, 1000, 0, 0, 5)]
    low, high = shown_range(history[:1], attrgetter("distance"), 0.1)
    assert low < 3000 < high
    low, high = shown_range(history, attrgetter("distance"), 10)
    assert low < 1000 < 1100 < high < 1200
