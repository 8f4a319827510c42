"""The day that the register makes for a date."""

import datetime
from dataclasses import replace

import pytest

import tdvrp
from tdvrp.planning.closing import close_day
from tdvrp.planning.deriving import day_on
from tdvrp.planning.due import DueDates
from tdvrp.register import changes
from tdvrp.register.building import Entry
from tests.planning.firm import (
    FRI,
    MON,
    NEXT_MON,
    SAT,
    THU,
    TUE,
    WED,
    dated,
    due,
    firm,
    hours,
    planned,
    problem_on,
    routes_on,
    supplier,
    with_supplier,
)

WEEKDAYS = MON, TUE, WED, THU, FRI


def loads_at(workspace, site):
    return [due(workspace, date).get(site) for date in WEEKDAYS]


def test_friday_has_its_own_hours_and_load():
    workspace = firm(
        supplier("A", 100, days={0, 1, 2, 3}, windows=hours(8, 16)), supplier("A", 40, days={4}, windows=hours(8, 12))
    )
    assert [problem_on(workspace, date).supplier("A").windows for date in (THU, FRI)] == [hours(8, 16), hours(8, 12)]
    assert loads_at(workspace, "A") == [100, 100, 100, 100, 40]


def test_a_site_is_not_called_at_on_a_weekday_that_has_no_hours():
    workspace = firm(Entry(supplier=supplier("A"), hours={0: hours(8, 16), 4: hours(7, 9)}))
    assert loads_at(workspace, "A") == [100, None, None, None, 100]
    assert problem_on(workspace, FRI).supplier("A").windows == hours(7, 9)


def test_a_site_that_is_not_due_is_still_listed_and_does_not_count_as_skipped():
    day = day_on(firm(supplier("A", days={0}), supplier("B")), TUE)
    assert ([(one.id, one.skipped) for one in day.project.problem.suppliers], [*day.calls]) == (
        [("A", False), ("B", False)],
        ["B"],
    )


def test_nothing_is_due_on_a_holiday_or_at_the_weekend_and_orders_for_then_wait():
    workspace = firm(supplier("A"), dated("B", 20, WED), dated("C", 30, SAT), holidays=frozenset({WED}))
    assert [due(workspace, date) for date in (WED, THU, SAT, NEXT_MON)] == [
        {},
        {"A": 100, "B": 20},
        {},
        {"A": 100, "C": 30},
    ]


def test_saturday_is_worked_if_a_standing_order_names_it():
    assert due(firm(supplier("A", days={5})), SAT) == {"A": 100}


def test_a_site_that_is_away_loses_its_standing_order_and_keeps_its_dated_one():
    workspace = firm(supplier("A"), dated("A", 20, TUE))
    site = replace(workspace.register.site("A"), away={TUE, WED})
    workspace = workspace.with_register(changes.with_site(workspace.register, site))
    assert loads_at(workspace, "A") == [100, None, None, 120, 100]


def test_a_dated_order_brings_a_van_on_a_weekday_that_is_not_usual():
    workspace = firm(supplier("A", days={0, 2}, windows=hours(8, 12)), dated("A", 20, TUE))
    assert loads_at(workspace, "A") == [100, 20, 100, None, None]
    assert problem_on(workspace, TUE).supplier("A").windows == hours(8, 12)


def test_a_dated_orders_own_hours_hold_on_its_date_alone():
    workspace = firm(supplier("A", windows=hours(8, 16)), dated("A", 20, TUE, windows=hours(9, 10)))
    assert [problem_on(workspace, date).supplier("A").windows for date in (TUE, WED)] == [hours(9, 10), hours(8, 16)]


@pytest.mark.parametrize(
    ("first", "last", "loads"),
    [
        (TUE, FRI, [100, None, None, 120, None]),
        (TUE, WED, [100, 20, None, 100, None]),
        (MON - datetime.timedelta(9), MON - datetime.timedelta(7), [120, None, None, 100, None]),
    ],
)
def test_an_order_with_a_span_joins_a_usual_call_if_it_has_one_and_an_overdue_one_comes_at_once(first, last, loads):
    assert loads_at(firm(supplier("A", days={0, 3}), dated("A", 20, first, last)), "A") == loads


def test_an_order_that_was_left_out_keeps_its_last_day():
    workspace = close_day(planned(firm(supplier("A"), dated("B", 20, MON, WED)), MON, "A"), MON)
    [order] = workspace.register.orders
    assert (order.by_date, DueDates(workspace).call(order)) == (WED, TUE)


def test_a_plan_made_ahead_is_out_of_date_once_goods_are_left_for_its_day():
    workspace = planned(planned(planned(firm(), MON, "AB"), TUE, "AB", "C"), WED, "AB", "C")
    workspace = close_day(workspace, MON)
    assert [day_on(workspace, date).project.plan_is_stale for date in (TUE, WED)] == [True, False]
    assert routes_on(workspace, TUE) == [("Van 1", "", "AB"), ("Van 2", "", "C")]


def test_a_route_keeps_its_goods_when_an_earlier_call_at_the_site_is_cancelled():
    workspace = close_day(planned(firm(supplier("A", 700), supplier("B")), MON, "B"), MON)
    workspace = planned(workspace, TUE, ["A"], ["A/2", "B"])
    register = changes.with_cancelled(workspace.register, [order.id for order in workspace.register.orders])
    assert routes_on(workspace.with_register(register), TUE) == [("Van 2", "", "AB")]


def test_a_new_phone_number_outdates_no_plan():
    workspace = with_supplier(planned(firm(), TUE, "ABC"), MON, "A", phone="123")
    project = day_on(workspace, TUE).project
    assert (project.problem.supplier("A").phone, project.plan_is_stale) == ("123", False)


@pytest.mark.parametrize("date", ["2031-03-03", datetime.datetime(2031, 3, 3), datetime.date.max, None])
def test_what_is_no_date_is_refused(date):
    with pytest.raises(tdvrp.InputError):
        day_on(firm(), date)
