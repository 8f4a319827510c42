"""Replanning in the window."""

from dataclasses import replace

from gui.under_way.replanning import ReplanDialog
from tdvrp.model import SearchSettings
from tdvrp.replanning.recording import record
from tdvrp.solver.progress import Outcome
from tests.gui.desk import PATIENCE_MS, orders
from tests.gui.under_way.test_two_days import fill_in, once_replanned
from tests.replanning.test_promises import one_van_back_at_ten, order


def test_a_driver_who_has_gone_home_is_called_back_only_with_the_tick(qtbot, window, dialogs):
    window.files.show_day(record(one_van_back_at_ten(), 610, [order("X", 50)]))
    dialogs.answers = [once_replanned(qtbot, rows := [])]
    window.today.replan.trigger()
    assert orders(window) == ["ABCD"]
    assert "its driver has gone home" in rows[0][3]

    def tick(dialog):
        assert dialog.call_back.isVisible()
        dialog.call_back.click()
        dialog.refresh()
        once_replanned(qtbot, [])(dialog)

    dialogs.answers = [tick]
    window.today.replan.trigger()
    assert orders(window) == ["ABCDX"]


def test_a_new_order_is_offered_to_a_driver_at_home_only_with_the_tick(window, dialogs):
    window.files.show_day(record(one_van_back_at_ten(), 610))
    before = []

    def answer(dialog):
        dialog.position.setText("15, 0")
        dialog.weight.setText("50")
        dialog.refresh()
        before.extend([dialog.details.text()])
        dialog.call_back.click()
        fill_in([])(dialog)

    dialogs.answers = [answer]
    window.today.new_order.trigger()
    assert ["gone home" in text for text in before] == [True]
    assert orders(window) == ["ABCDRush"]


def test_the_search_is_bounded_by_work_whatever_time_the_whole_day_was_given(qtbot, monkeypatch):
    searches = []

    def note(project, **options):
        searches.append(project.search)
        return Outcome(plan=project.plan)

    monkeypatch.setattr("gui.under_way.replanning.replan_rest", note)
    qtbot.addWidget(
        dialog := ReplanDialog(None, replace(one_van_back_at_ten(), search=SearchSettings(time_limit=9)), 500)
    )
    dialog.refresh()
    qtbot.waitUntil(dialog.longer.isEnabled, timeout=PATIENCE_MS)
    dialog.longer.click()
    qtbot.waitUntil(dialog.accept_button.isEnabled, timeout=PATIENCE_MS)
    first, longer = searches
    assert (first.time_limit, longer.time_limit, longer.generations) == (None, None, 5 * first.generations)
    assert dialog.call_back.isHidden()
