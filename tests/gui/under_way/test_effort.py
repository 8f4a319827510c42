"""The Today menu prices only the routes that change, and replans off the window's thread."""

import threading
from dataclasses import replace

from PySide6.QtCore import QEvent
from PySide6.QtGui import QHelpEvent
from PySide6.QtWidgets import QApplication

from gui.widgets.listing import Listing
from tdvrp.replanning.events import OutOfService
from tdvrp.replanning.recording import record
from tdvrp.schedule import evaluate
from tests.days import with_van
from tests.gui.desk import QUICK
from tests.gui.under_way.test_two_days import fill_in, once_replanned
from tests.replanning.test_kept_routes import busy_day, count_pricing


def count_pricing_here(monkeypatch):
    """Leaves out the other threads, on which the risk is simulated and the rest replanned."""
    return count_pricing(monkeypatch, only_on=threading.current_thread())


def test_a_late_van_is_priced_once_from_opening_the_dialog_to_showing_the_day(window, dialogs, monkeypatch):
    window.files.show_day(busy_day())
    priced, document = count_pricing_here(monkeypatch), window.document
    dialogs.answers = [fill_in([], now="08:25", van="Van 2", minutes="20")]
    window.today.late.trigger()
    shown = document.schedule
    assert priced == ["Van 2"]
    assert shown == evaluate(document.problem, document.plan)
    assert shown.routes[1].back == shown.routes[0].back + 20


def test_a_later_time_prices_each_route_once_however_often_the_report_changes(window, dialogs, monkeypatch):
    window.files.show_day(busy_day())
    priced = count_pricing_here(monkeypatch)

    def answer(dialog):
        dialog.now.setText("09:00")
        dialog.van.setCurrentIndex(dialog.van.findData("Van 2"))
        dialog.minutes.setText("5")
        dialog.refresh()
        fill_in([], minutes="20")(dialog)

    dialogs.answers = [answer]
    window.today.late.trigger()
    assert window.document.schedule
    assert sorted(priced) == [f"Van {number}" for number in (1, 2, 2, 2, 3, 4, 5, 6)]


def test_replanning_prices_nothing_on_the_windows_thread(qtbot, window, dialogs, monkeypatch):
    window.files.show_day(replace(record(busy_day(), 505, [OutOfService("Van 1")]), search=QUICK))
    assert len(window.document.schedule.unassigned) == 2
    priced = count_pricing_here(monkeypatch)
    dialogs.answers = [once_replanned(qtbot, [])]
    window.today.replan.trigger()
    assert window.document.schedule.unassigned == ()
    assert priced == []


def test_a_kept_route_words_its_faults_in_miles_once_those_are_chosen(window):
    project = busy_day()
    window.files.show_day(replace(project, problem=with_van(project.problem, max_distance=50)))
    assert " km" in window.document.schedule.violations[0].message
    window.menus.miles.trigger()
    assert " mi" in window.document.schedule.violations[0].message


def test_a_cell_of_a_list_gets_its_tooltip_when_asked(qtbot):
    qtbot.addWidget(listing := Listing("Changes", "Supplier"))
    listing.show_rows([(None, ["First"]), ("bad", ["<b>Second"])])
    listing.show()
    middle = listing.visualItemRect(item := listing.topLevelItem(1)).center()
    QApplication.sendEvent(listing.viewport(), QHelpEvent(QEvent.Type.ToolTip, middle, listing.mapToGlobal(middle)))
    assert "&lt;b&gt;Second" in item.toolTip(0)
