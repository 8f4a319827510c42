"""Moving between days, closing them, and what they leave open."""

from dataclasses import replace

import pytest
from pypdf import PdfReader

import tdvrp
from gui.week.dialog import to_qt
from tdvrp.model import Project
from tdvrp.replanning.recording import record
from tests.days import plan_of
from tests.gui.desk import QUICK, drop_files, orders, run
from tests.gui.week.driving import answer, due, show, strip, type_into_table
from tests.planning.firm import FRI, MON, NEXT_MON, THU, TUE, WED, day_of, firm, hours, planned, supplier


def report(window, now, *events):
    window.document.edit("report", record(window.document.project, now, events))


def close_day(window, dialogs, *steps):
    answer(dialogs, window.week.next_day, *steps)


def shows_many_days(window):
    results = window.panes.results
    tab = results.isTabVisible(results.indexOf(window.panes.orders))
    return [
        window.day.dates.isVisible(),
        window.week.menu.menuAction().isVisible(),
        tab,
        window.menus.save_day.isVisible(),
    ]


def test_one_day_shows_nothing_of_weeks_until_the_next_is_asked_for(window, dialogs):
    day = Project(problem=day_of(supplier("A"), supplier("B")), plan=plan_of("A"), search=QUICK)
    window.files.show_day(day)
    assert shows_many_days(window) == [False] * 4
    dialogs.answers = [lambda date: date.accept(), lambda closing: closing.reject()]
    window.week.next_day.trigger()
    assert (window.document.project, window.document.workspace) == (day, None)

    dialogs.answers = [lambda date: date.accept(), lambda closing: closing.accept()]
    window.week.next_day.trigger()
    assert (shows_many_days(window), window.document.problem.date, due(window)) == (
        [True] * 4,
        TUE,
        {"A": 100, "B": 200},
    )
    window.document.undo_stack.undo()
    assert (window.document.project, shows_many_days(window)) == (day, [False] * 4)


def test_closing_shows_what_stays_open_and_the_next_day_has_it(monday, dialogs):
    report(monday, 900, tdvrp.Failed("B"))
    shown = []
    close_day(monday, dialogs, lambda dialog: shown.extend([dialog.explanation.text(), *dialog.listing.rows]))
    assert "Collected: 400 kg, at 2 suppliers. Still open: 200 kg, at 1 supplier." in shown[0]
    assert shown[1:] == [("Birch Works", "200 kg", "The stop failed", "Mon 3 Mar (1 day)", "Call on Tue 4 Mar")]
    assert due(monday) == {"A": 100, "B": 400, "C": 300}
    assert "Goods that were left come first, at 1 of them." in monday.day.notice.label.text()


def test_the_strip_shows_each_days_state_and_leads_to_it(qtbot, window, dialogs):
    show(window, planned(firm(holidays=frozenset({THU})), MON, "AB", "C"))
    assert not window.day.dates.isVisible()
    close_day(window, dialogs)
    run(qtbot, window, window.search.plan)
    report(window, 400)
    window.day.dates.days[2].click()
    run(qtbot, window, window.search.plan)
    states = ["closed", "under way", "planned", "holiday", "no plan"]
    assert [text.partition(" · ")[2] for text in strip(window)] == states
    window.week.later.trigger()
    assert window.document.problem.date == FRI
    window.week.later.trigger()
    assert (window.document.problem.date, strip(window)[0]) == (NEXT_MON, "Mon 10 Mar · no plan")


def test_a_closed_day_opens_as_driven_and_cannot_be_changed(qtbot, monday, dialogs):
    close_day(monday, dialogs)
    type_into_table(monday, "A", "name", "Ash Mill")
    monday.week.earlier.trigger()
    assert (monday.document.problem.supplier("A").name, orders(monday)) == ("Alder Mill", ["AB", "C"])
    commands = monday.search.plan, monday.today.failed, monday.output.print_action
    assert [command.isEnabled() for command in commands] == [False, False, True]
    driven = monday.document.project
    type_into_table(monday, "A", "name", "Oak Mill")
    qtbot.waitUntil(lambda: "This day is closed" in dialogs.seen[-1])
    assert monday.document.project == driven


def test_undo_goes_back_to_the_day_that_was_edited(monday):
    type_into_table(monday, "A", "weight", "150")
    monday.week.go_to(WED)
    assert monday.document.undo_stack.count() == 1
    monday.document.undo_stack.undo()
    assert (monday.document.problem.date, due(monday)["A"]) == (MON, 100)


@pytest.mark.parametrize(
    ("button", "loads"), [(None, [100, 100]), ("every_week", [100, 150]), ("every_day", [150, 150])]
)
def test_a_typed_load_holds_for_one_day_unless_it_is_made_the_rule(monday, button, loads):
    type_into_table(monday, "A", "weight", "150")
    banner = monday.day.one_off
    assert (banner.label.text(), banner.every_week.text()) == ("Changed for this day only: Alder Mill.", "Every Monday")
    if button:
        getattr(banner, button).click()
    assert (due(monday)["A"], banner.isVisible()) == (150, button is None)
    assert [monday.week.go_to(date) or due(monday)["A"] for date in (TUE, NEXT_MON)] == loads


def test_open_goods_can_be_moved_and_cancelled(window, dialogs):
    show(window, planned(firm(), MON, "A"))
    close_day(window, dialogs)
    window.week.orders.trigger()
    view = window.panes.orders
    view.listing.setCurrentItem(view.listing.topLevelItem(0))
    assert window.document.selection.suppliers == {"B"}
    answer(dialogs, view.move_button, lambda dialog: dialog.date.setDate(to_qt(THU)))
    assert [row[-1] for row in view.listing.rows] == ["Call on Thu 6 Mar", "Call on Tue 4 Mar"]
    view.listing.setCurrentItem(view.listing.topLevelItem(1))
    view.cancel.click()
    assert (due(window), len(view.listing.rows)) == ({"A": 100, "B": 200, "C": 300}, 1)


def test_a_broken_van_can_stay_in_the_garage_with_its_goods(window, dialogs):
    show(window, planned(firm(supplier("A", windows=hours(8, 8)), supplier("B")), MON, "AB"))
    report(window, 495, tdvrp.OutOfService("Van 1"))
    close_day(window, dialogs, lambda dialog: dialog.in_garage["v1#1"].click())
    window.week.orders.trigger()
    view = window.panes.orders
    assert [row[2::2] for row in view.listing.rows] == [
        ("Still on Van 1", "Unload on Wed 5 Mar"),
        ("On no route", "Call on Tue 4 Mar"),
    ]
    assert [van.available for van in window.document.problem.fleet] == [False, True]
    view.listing.setCurrentItem(view.listing.topLevelItem(0))
    view.unloaded.click()
    assert view.listing.rows[0][2] == "At the depot"


def test_an_order_for_a_date_is_called_for_although_its_supplier_is_not_usually_due(window, dialogs):
    show(window, firm(supplier("A", days={0}), supplier("B")))
    window.document.select(["A"])

    def fill(dialog):
        next(iter(dialog.amounts.values())).setText("75")
        dialog.first.setDate(to_qt(WED))

    answer(dialogs, window.week.new_order, fill)
    assert [window.week.go_to(date) or due(window).get("A") for date in (TUE, WED, THU)] == [None, 75, None]


def test_a_suppliers_week_takes_hours_and_loads_by_weekday(monday, dialogs):
    monday.document.select(["A"])
    cells = [
        (4, "Opening hours", "8-11"),
        (4, "Weight (kg)", "40"),
        (2, "Opening hours", "closed"),
        (1, "Weight (kg)", ""),
    ]
    answer(dialogs, monday.week.site_week, lambda dialog: [dialog.table.type_into(*cell) for cell in cells])
    assert [monday.week.go_to(date) or due(monday).get("A") for date in (MON, TUE, WED, THU, FRI)] == [
        100,
        None,
        None,
        100,
        40,
    ]
    assert monday.document.problem.supplier("A").windows == hours(8, 11)


def test_a_sheet_of_loads_changes_one_day_and_keeps_the_goods_that_wait(window, dialogs, tmp_path):
    show(window, planned(firm(), MON, "A"))
    close_day(window, dialogs)
    (loads := tmp_path / "loads.csv").write_text("id,load\nA,10\nB,20\n")
    dialogs.answers = [lambda dialog: dialog.update_button.click()]
    drop_files(window, loads)
    assert due(window) == {"A": 10, "B": 220, "C": 300}
    window.week.later.trigger()
    assert due(window) == {"A": 100, "B": 200, "C": 300}


def test_a_dated_sheet_goes_to_its_own_day_and_orders_for_that_day_alone(window, dialogs, tmp_path):
    show(window, firm(supplier("A", days={0}), supplier("B")))
    (sheet := tmp_path / "wednesday.csv").write_text(
        "id,name,x,y,date,load\nA,Alder Mill,10,0,2031-03-05,10\n"
        "B,Birch Works,20,0,2031-03-05,20\nN,Newt,5,5,2031-03-05,30\n"
    )
    for _ in range(2):
        dialogs.answers = [lambda dialog: dialog.update_button.click()]
        drop_files(window, sheet)
        assert (window.document.problem.date, due(window)) == (WED, {"A": 10, "B": 20, "N": 30})
    assert [window.week.go_to(date) or due(window) for date in (MON, THU)] == [{"A": 100, "B": 100}, {"B": 100}]


def test_the_date_of_a_day_among_many_is_not_edited(qtbot, monday, dialogs):
    monday.document.edit_problem("change the date", replace(monday.document.problem, date=TUE))
    qtbot.waitUntil(lambda: bool(dialogs.seen))
    assert (monday.document.problem.date, "keeps its date" in dialogs.seen[0]) == (MON, True)


def test_the_paper_names_the_goods_that_waited_and_those_to_unload(window, dialogs, tmp_path):
    show(window, planned(firm(supplier("A", windows=hours(8, 8)), supplier("B", 200)), MON, "AB"))
    report(window, 495, tdvrp.OutOfService("Van 1"))
    close_day(window, dialogs)
    show(window, planned(window.document.workspace, TUE, "AB"), TUE)
    path = tmp_path / "pack.pdf"
    assert window.output.export_to(path)
    text = " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())
    assert "Before leaving, unload 100 kg" in text
    assert "Waiting since Monday 3 March 2031: 200 kg" in text


def test_a_sheet_for_several_dates_is_added_whole_with_no_question_of_day_or_depot(window, dialogs, tmp_path):
    show(window, firm(supplier("A")))
    rows = "".join(f"N,Newt,5,5,2031-03-0{day},{day}0,5\n" for day in (4, 6))
    (sheet := tmp_path / "orders.csv").write_text(f"id,name,x,y,date,load,service_minutes\n{rows}")
    dialogs.answers = ["Add them", "Add"]
    drop_files(window, sheet)
    assert [window.week.go_to(date) or due(window).get("N") for date in (MON, TUE, WED, THU)] == [None, 40, None, 60]


def test_a_lone_order_between_two_dates_keeps_them(window, dialogs, tmp_path):
    header = "id,type,x,y,from_date,by_date,load,service_minutes"
    (sheet := tmp_path / "span.csv").write_text(f"{header}\nD,depot,0,0,,,,\nN,,5,5,2031-03-04,2031-03-06,40,5\n")
    dialogs.answers = [lambda which_day: which_day.accept()]
    drop_files(window, sheet)
    [order] = window.document.workspace.register.orders
    assert (order.from_date, order.by_date) == (TUE, THU)
