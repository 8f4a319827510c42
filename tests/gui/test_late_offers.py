"""Late offers in the list of problems."""

import pytest
from PySide6.QtCore import Qt

from tdvrp.planning.starting import workspace_of
from tests.gui.desk import orders, run
from tests.planning.firm import MON
from tests.schedule.test_late_offers import closing_early


@pytest.fixture
def problems(window):
    window.files.show_day(closing_early())
    window.panes.show_tab(window.panes.problems)
    return window.panes.problems


def test_one_click_serves_a_supplier_late_and_is_one_undo_step(qtbot, window, problems):
    document, before, button = window.document, window.document.project, problems.offer_buttons["C"]
    assert (button.text(), button.isVisible()) == ("Serve 12 minutes late on Van 2", True)
    qtbot.mouseClick(button, Qt.MouseButton.LeftButton)
    assert (orders(window), document.schedule.violations, problems.offer_buttons) == (["AB", "CD"], (), {})
    assert [entry.tone for entry in problems.entries if entry.supplier_id == "C"] == ["warning"]
    document.undo_stack.undo()
    assert document.project == before


def test_enter_takes_the_offer_which_lasts_through_improving_until_the_next_day(qtbot, window, problems, dialogs):
    problems.selectRow(0)
    qtbot.keyClick(problems, Qt.Key.Key_Return)
    run(qtbot, window, window.search.improve)
    assert "C" in "".join(orders(window))
    dialogs.answers = [lambda date: date.accept(), lambda closing: closing.leave_open.click()]
    window.today.next_day.trigger()
    assert window.document.problem.supplier("C").grace == 0
    window.week.earlier.trigger()
    assert (window.document.problem.supplier("C").grace, window.document.schedule.violations) == (12, ())


def test_among_many_days_an_offer_holds_for_its_own_date(qtbot, window, problems):
    workspace = workspace_of(window.document.project, MON)
    window.document.edit_workspace("have many days", workspace, MON)
    qtbot.mouseClick(problems.offer_buttons["C"], Qt.MouseButton.LeftButton)
    assert (window.document.problem.supplier("C").grace, window.document.schedule.violations) == (12, ())
    window.week.later.trigger()
    assert window.document.problem.supplier("C").grace == 0


def test_no_offer_can_be_taken_during_a_search(window, problems):
    window.document.set_searching(True)
    assert not problems.offer_buttons["C"].isEnabled()
    window.document.set_searching(False)
    assert problems.offer_buttons["C"].isEnabled()
