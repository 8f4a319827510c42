"""What is typed into a dialog of the Today menu counts, however it is confirmed."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from gui.under_way.new_order import NewOrderDialog
from gui.under_way.reports import DIALOGS, TimeDialog
from tests.gui.under_way.test_two_days import three_roads


def by_enter(dialog):
    QTest.keyClick(dialog.focusWidget(), Qt.Key.Key_Return)


def by_mouse(dialog):
    QTest.mouseClick(dialog.accept_button, Qt.MouseButton.LeftButton)


def by_shortcut(dialog):
    key = dialog.accept_button.shortcut()[0].key()
    QTest.keyClick(dialog.focusWidget(), key, Qt.KeyboardModifier.AltModifier)


each_way = pytest.mark.parametrize("confirm", [by_enter, by_mouse, by_shortcut])


def opened(qtbot, dialog):
    qtbot.addWidget(dialog)
    dialog.refresh()
    dialog.show()
    dialog.activateWindow()
    qtbot.waitUntil(dialog.isActiveWindow)
    return dialog


def retype(field, text):
    field.setFocus()
    field.selectAll()
    QTest.keyClicks(field, text)


def confirmed(qtbot, dialog, confirm):
    with qtbot.waitSignal(dialog.accepted):
        confirm(dialog)
    return dialog.outcome


@each_way
def test_a_time_can_be_typed_as_soon_as_the_dialog_opens(qtbot, confirm):
    dialog = opened(qtbot, TimeDialog(None, three_roads(), 480))
    QTest.keyClicks(dialog.focusWidget(), "9:15")
    assert confirmed(qtbot, dialog, confirm).problem.under_way.now == 555


@each_way
def test_a_time_counts_though_its_first_half_was_refused(qtbot, confirm):
    dialog = opened(qtbot, TimeDialog(None, three_roads(), 480))
    retype(dialog.now, "9:")
    dialog.refresh()
    assert not dialog.accept_button.isEnabled()
    QTest.keyClicks(dialog.now, "15")
    assert confirmed(qtbot, dialog, confirm).problem.under_way.now == 555


@each_way
@pytest.mark.parametrize(
    ("kind", "field", "text", "read", "expected"),
    [
        ("late", "minutes", "20", lambda day: day.under_way.logs[0].done[-1].arrive, 530),
        ("traffic", "extra", "25", lambda day: day.under_way.pace.factors[-1], 0.8),
        ("collected", "weight", "120", lambda day: day.under_way.logs[0].done[1].load[0], 120),
        ("failed", "retry", "12:00", lambda day: day.supplier("A").windows[0].opens, 720),
        ("cancelled", "now", "8:30", lambda day: day.under_way.now, 510),
        ("out of service", "now", "8:30", lambda day: day.under_way.now, 510),
    ],
)
def test_the_last_field_of_a_report_counts(qtbot, confirm, kind, field, text, read, expected):
    dialog = opened(qtbot, DIALOGS[kind](None, three_roads(), 505, "A", "Van 1"))
    retype(getattr(dialog, field), text)
    assert read(confirmed(qtbot, dialog, confirm).problem) == pytest.approx(expected)


@each_way
def test_the_last_field_of_an_order_counts(qtbot, confirm):
    dialog = opened(qtbot, NewOrderDialog(None, three_roads(), 505, None, has_map=False))
    retype(dialog.position, "45, 0")
    retype(dialog.weight, "70")
    outcome = confirmed(qtbot, dialog, confirm)
    assert (outcome.problem.supplier("Rush").weight, "Rush" in outcome.plan.routes[0].stops) == (70, True)


@pytest.mark.parametrize("confirm", [by_enter, by_mouse])
def test_a_wrong_time_is_explained_and_the_last_good_one_is_not_taken(qtbot, confirm):
    dialog = opened(qtbot, TimeDialog(None, three_roads(), 480))
    retype(dialog.now, "soon")
    confirm(dialog)
    assert (dialog.isVisible(), dialog.outcome) == (True, None)
    assert '"soon" is not a time' in dialog.headline.text()


def test_a_days_date_can_be_typed_as_soon_as_its_dialog_opens(window, dialogs):
    day = three_roads()
    window.files.show_day(replace(day, problem=replace(day.problem, date=None)))
    focused = []
    dialogs.answers = [lambda dialog: (focused.append(dialog.focusWidget() is dialog.date), dialog.reject())]
    window.today.next_day.trigger()
    assert focused == [True]
