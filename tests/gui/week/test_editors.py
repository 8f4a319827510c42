"""The editors of one day, among many days."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QKeySequence
from PySide6.QtWidgets import QApplication

from gui.analysis.margin_page import MarginPage
from tdvrp import OutOfService
from tdvrp.importing.loading import Loaded
from tdvrp.model import Project
from tdvrp.planning.actuals import Actual
from tdvrp.planning.closing import close_day
from tdvrp.register import Driver
from tdvrp.register.building import Business
from tests.gui.week.driving import answer, due, show, type_into_table
from tests.planning.firm import (
    MON,
    NEXT_MON,
    SAT,
    TUE,
    WED,
    dated,
    day_of,
    firm,
    planned,
    reported,
    supplier,
    with_supplier,
)

ANA = Driver(id="", name="Ana", vehicle="Van", shift_end=900, week_hours=3)


def test_split_makes_calls_at_one_site_on_every_day(window):
    show(window, firm(supplier("A", 2400)))
    window.panes.suppliers.offers.split_button.click()
    window.week.go_to(TUE)
    assert due(window) == {"A": 1000, "A/2": 1000, "A/3": 400}


def test_rows_pasted_into_a_closed_day_are_refused(window, dialogs):
    show(window, close_day(planned(firm(), MON, "ABC"), MON))
    QGuiApplication.clipboard().setText("name\tx\ty\tload\nElm Yard\t7\t9\t120\n")
    window.panes.suppliers.paste()
    QApplication.processEvents()
    assert "closed" in dialogs.seen[-1]
    assert "Added" not in window.panes.suppliers.status.text()


def test_a_new_row_passes_over_the_id_of_a_site_that_is_not_on_show(window):
    workspace = firm(dated("A", 100, MON, id="2"), supplier("B"))
    show(window, close_day(planned(workspace, MON, "2B"), MON), TUE)
    window.panes.suppliers.add_supplier()
    assert [site.id for site in window.document.workspace.register.sites] == ["2", "B", "3"]


def test_a_copy_of_a_van_lacks_its_drivers_hours(window):
    show(window, firm(drivers=(ANA,)))
    window.panes.fleet.copy_button.click()
    copy = window.document.workspace.register.vehicles[-1].type
    assert (copy.name, copy.shift, copy.longest_shift) == ("Van 3", None, None)
    assert window.status.currentMessage() == "Van 3 has no driver on this day."


def test_a_priority_that_waiting_goods_overrule_is_explained(window):
    show(window, close_day(planned(firm(), MON, "ABC"), MON, [Actual(id="A", status="failed")]), TUE)
    window.panes.suppliers.table.rows.show_column("priority", True)
    type_into_table(window, "A", "priority", "0")
    assert window.status.currentMessage() == "Goods that have waited keep the highest priority."


def test_a_day_names_the_vans_that_lack_a_driver(window):
    show(window, firm(drivers=(ANA,)))
    window.week.go_to(TUE)
    assert "Without a driver: Van 2." in window.day.notice.label.text()


def test_closing_says_what_it_passes_over_and_that_the_plan_is_out_of_date(window, dialogs):
    show(window, with_supplier(planned(firm(), WED, "ABC"), MON, "A", service=30), WED)
    texts = []
    answer(dialogs, window.week.next_day, lambda dialog: texts.append(dialog.explanation.text()))
    assert "counted as not driven: Mon 3 Mar, Tue 4 Mar." in texts[0]
    assert "The plan is out of date" in texts[0]


def test_a_sheet_for_many_days_opens_on_a_working_day(window):
    business = Business(entries=(dated("A", 100, SAT, NEXT_MON),))
    window.files._adopt(Loaded(Project(problem=day_of(supplier("A"))), business=business))
    assert (window.document.day.date, due(window)) == (NEXT_MON, {"A": 100})


def test_choosing_a_date_by_keyboard_leaves_the_focus_in_the_strip(window, qtbot):
    show(window, planned(firm(), TUE, "ABC"))
    tuesday = window.day.dates.days[1]
    tuesday.setFocus()
    qtbot.keyClick(tuesday, Qt.Key.Key_Space)
    assert (window.document.day.date, QApplication.focusWidget()) == (TUE, tuesday)


def test_a_broken_van_is_not_said_to_carry_a_pickup_that_it_never_made(window):
    workspace = planned(firm(supplier("C", 300, deliver=(40,))), MON, "C")
    show(window, close_day(reported(workspace, MON, 365, OutOfService("Van 1")), MON))
    window.week.go_to(TUE)
    assert "Van 1 still has 40 kg on board." in window.day.notice.label.text()
    window.week.orders.trigger()
    assert window.panes.orders.listing.topLevelItem(0).text(2) == "Its delivery is still on Van 1"


def test_no_two_commands_of_the_today_or_week_menu_share_a_letter(monday):
    for menu in (monday.today.menu, monday.week.menu):
        letters = [QKeySequence.mnemonic(one.text()).toString() for one in menu.actions() if not one.isSeparator()]
        assert all(letters)
        assert len(set(letters)) == len(letters)


def test_deleting_a_supplier_says_that_it_is_for_all_days(monday):
    monday.document.select(["A"])
    monday.panes.suppliers.delete_button.click()
    assert monday.panes.suppliers.status.text().startswith("Deleted for all days to come")


def test_a_closed_day_invites_no_change_of_its_plan(window):
    show(window, close_day(planned(firm(), MON, "AB"), MON))
    space = window.panes
    assert space.routes.tree.rows[0].detail == "The day is closed"
    space.routes.margin_requested.emit()
    QApplication.processEvents()
    assert not space.findChild(MarginPage).slider.isEnabled()


def test_weekdays_that_an_open_order_hides_are_explained(window):
    show(window, firm(supplier("A"), dated("A", 50, MON)))
    window.panes.suppliers.table.rows.show_column("days", True)
    type_into_table(window, "A", "days", "Tue")
    assert "Alder Mill is still due on this day" in window.status.currentMessage()
