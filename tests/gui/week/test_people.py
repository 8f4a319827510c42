"""Drivers, vans and the calendar in the window."""

from dataclasses import replace

import pytest

from gui.week.dialog import to_qt
from gui.week.typed import dates_text, read_dates
from tdvrp.display.region import Region, set_region
from tdvrp.model import VehicleType
from tdvrp.register import Driver
from tests.gui.desk import open_day, run
from tests.gui.week.driving import answer, crew, due, show
from tests.planning.firm import FRI, MON, NEXT_MON, THU, TUE, WED, firm, planned, supplier

ANA, RUI, EVA = (
    Driver(id="", name=name, vehicle=van) for name, van in {"Ana": "Van 1", "Rui": "Van 2", "Eva": ""}.items()
)


def drivers_on(window, date):
    window.week.go_to(date)
    return [van.driver if van.available else None for van in window.document.problem.fleet]


def test_drivers_are_listed_with_their_days_hours_and_absences(monday, dialogs):
    def fill(dialog):
        for row, cells in enumerate(
            [{"Name": "Ana", "Weekdays": "Mon-Thu", "Shift starts": "9"}, {"Name": "Rui", "Away": "4 Mar 2031"}]
        ):
            dialog.add.click()
            for title, text in cells.items():
                dialog.drivers.type_into(row, title, text)

    answer(dialogs, monday.week.people, fill)
    assert crew(monday) == [("Van 1", "Ana", "AB"), ("Van 2", "Rui", "C")]
    assert monday.document.schedule.routes[0].depart >= 540
    assert [drivers_on(monday, date) for date in (TUE, FRI)] == [["Ana", None], [None, "Rui"]]


@pytest.mark.parametrize(
    ("title", "text", "fault"),
    [
        ("Usual van", "Bus", 'Row 2, Usual van: The fleet has no van "Bus".'),
        ("Hours a week", "lots", "Row 2, Hours a week:"),
        ("Away", "soon", '"soon" is not a date.'),
        ("Name", "ana", "2 drivers are called"),
    ],
)
def test_a_wrong_cell_is_explained_and_nothing_changes(window, dialogs, title, text, fault):
    show(window, firm(drivers=(ANA, RUI)))
    answer(dialogs, window.week.people, lambda dialog: dialog.drivers.type_into(1, title, text), seen=(seen := []))
    assert fault in seen[0]
    assert window.document.undo_stack.count() == 0


@pytest.mark.parametrize(
    ("drivers", "said", "left"),
    [
        ((ANA, RUI, EVA), "Eva takes Van 2. Every stop keeps a van.", [("Van 1", "Ana", "AB"), ("Van 2", "Eva", "C")]),
        ((ANA, RUI), "1 stop will need another van.", [("Van 1", "Ana", "AB")]),
    ],
)
def test_a_sick_driver_is_one_action(window, dialogs, drivers, said, left):
    show(window, planned(firm(drivers=drivers), MON, "AB", "C"))
    window.document.select(route=1)
    shown = []
    answer(
        dialogs,
        window.week.driver_off,
        lambda dialog: (dialog.last.setDate(to_qt(TUE)), shown.append(dialog.effect.text())),
    )
    assert (shown, crew(window), window.document.undo_stack.count()) == ([said], left, 1)
    assert ["Rui" in drivers_on(window, date) for date in (TUE, WED)] == [False, True]


def test_a_van_in_the_garage_hands_its_driver_and_route_to_a_spare_one(window, dialogs):
    show(window, planned(firm(fleet=(VehicleType(count=3),), drivers=(ANA, RUI)), MON, "AB", "C"))
    window.document.select(route=0)
    answer(dialogs, window.week.van_off)
    assert crew(window) == [("Van 3", "Ana", "AB"), ("Van 2", "Rui", "C")]


def test_naming_a_driver_who_has_another_van_never_gives_them_two(window):
    show(window, planned(firm(drivers=(ANA, RUI)), MON, "AB", "C"))
    window.edits.set_driver(0, "Rui")
    assert crew(window) == [("Van 1", "Rui", "AB"), ("Van 2", "Ana", "C")]


def test_a_holiday_is_passed_over(monday, dialogs):
    def mark(dialog):
        dialog.calendar.month.setSelectedDate(to_qt(TUE))
        dialog.calendar.holiday.click()

    answer(dialogs, monday.week.people, mark)
    answer(dialogs, monday.week.next_day)
    assert monday.document.problem.date == WED
    monday.week.go_to(TUE)
    assert (due(monday), "is a holiday" in monday.day.notice.label.text()) == ({}, True)


@pytest.mark.parametrize(
    "form", ["", "{month}/{day}/{year}", "{day:02}.{month:02}.{year}", "{year}-{month:02}-{day:02}"]
)
def test_dates_read_back_as_they_are_shown(form):
    set_region(Region(date_form=form))
    dates = frozenset({MON, WED, THU, FRI, NEXT_MON})
    assert (read_dates(dates_text(dates)), dates_text(dates).count(" to ")) == (dates, 1)
    assert read_dates("March 3, 2031, 4 March 2031 - 5 March 2031") == {MON, TUE, WED}


def test_a_van_with_no_driver_cannot_just_be_ticked_in(qtbot, window, dialogs):
    show(window, firm(drivers=(ANA,)))
    fleet = [replace(van, available=True) for van in window.document.problem.fleet]
    window.document.edit_problem("tick a van in", replace(window.document.problem, fleet=fleet))
    qtbot.waitUntil(lambda: bool(dialogs.seen))
    assert ("Van 2 has no driver on this day." in dialogs.seen[0], drivers_on(window, MON)) == (True, ["Ana", None])


def test_on_a_single_day_too_a_driver_named_for_a_second_van_swaps(window):
    open_day(window, "AB", "CD")
    for route, name in ((0, "Ana"), (1, "Rui"), (0, "rui")):
        window.edits.set_driver(route, name)
    assert [driver for _, driver, _ in crew(window)] == ["rui", "Ana"]


def test_plan_leaves_the_drivers_hours_for_the_rest_of_their_week(qtbot, window):
    # One van takes 116 minutes for B and C, and two take 50 and 70. An even share of six hours is 72.
    drivers = tuple(replace(driver, week_hours=6) for driver in (ANA, RUI))
    show(window, firm(supplier("B"), supplier("C"), drivers=drivers))
    run(qtbot, window, window.search.plan)
    assert (sorted(stops for _, _, stops in crew(window)), window.document.project.plan_is_stale) == (["B", "C"], False)
