"""Who drives which van, and for how long."""

from dataclasses import replace

import pytest

import tdvrp
from tdvrp.model import SearchSettings, VehicleType, Window
from tdvrp.planning.absences import with_driver_off, with_van_off
from tdvrp.planning.closing import close_day
from tdvrp.planning.deriving import day_on
from tdvrp.planning.hours import minutes_in_week
from tdvrp.planning.week import plan_week
from tdvrp.register import Driver
from tests.planning.firm import (
    FRI,
    MON,
    NEXT_MON,
    THU,
    TUE,
    WED,
    dated,
    firm,
    planned,
    problem_on,
    reported,
    routes_on,
    supplier,
    with_van,
)

QUICK = SearchSettings(generations=2, threads=1)


def driver(name, vehicle="", **fields):
    return Driver(id="", name=name, vehicle=vehicle, **fields)


def staffed(*drivers, vans=2, rows=(), **van):
    return firm(*rows, fleet=[VehicleType(name="Van", count=vans, capacity=(1000,), **van)], drivers=drivers)


def crew(workspace, date):
    return {row.name: row.driver for row in problem_on(workspace, date).fleet if row.available}


def id_of(workspace, name):
    return workspace.register.driver_called(name).id


def off(workspace, name, first, last=None):
    return with_driver_off(workspace, id_of(workspace, name), first, last or first)


def test_a_driver_named_on_two_vans_drives_one():
    fleet = [VehicleType(name=name, count=1, driver="Ana") for name in ("Van", "Truck")]
    assert list(crew(firm(fleet=fleet), MON).values()).count("Ana") == 1


def test_a_van_works_only_when_a_listed_driver_does():
    workspace = staffed(driver("Ana", "Van 2"), driver("Ben", days={0}), vans=3)
    assert (crew(workspace, MON), crew(workspace, TUE)) == ({"Van 1": "Ben", "Van 2": "Ana"}, {"Van 2": "Ana"})


def test_choosing_a_driver_for_another_van_frees_their_own_on_that_date():
    workspace = with_van(staffed(driver("Ana", "Van 1"), driver("Ben", "Van 2")), TUE, "Van 2", driver="Ana")
    assert [list(crew(workspace, date).values()) for date in (TUE, WED)] == [["Ben", "Ana"], ["Ana", "Ben"]]


def test_a_driver_who_is_out_cannot_take_a_second_van():
    workspace = planned(staffed(driver("Ana", "Van 1"), driver("Ben", "Van 2")), MON, "AB", "C")
    with pytest.raises(tdvrp.InputError, match="Ana is driving another van"):
        with_van(reported(workspace, MON, 365), MON, "Van 2", driver="Ana")


def test_a_spare_driver_takes_a_sick_drivers_van_and_route():
    workspace = planned(staffed(driver("Ana", "Van 1"), driver("Ben", "Van 2"), driver("Cy")), TUE, "AB", "C")
    workspace = off(workspace, "Ana", TUE, WED)
    assert routes_on(workspace, TUE) == [("Van 1", "Cy", "AB"), ("Van 2", "Ben", "C")]
    assert [crew(workspace, date)["Van 1"] for date in (MON, WED, THU)] == ["Ana", "Cy", "Ana"]
    assert not day_on(workspace, TUE).project.plan_is_stale


def test_with_no_spare_driver_the_route_is_given_up_and_comes_back_with_the_driver():
    well = planned(staffed(driver("Ana", "Van 1"), driver("Ben", "Van 2")), TUE, "AB", "C")
    sick = off(well, "Ana", TUE)
    assert (routes_on(sick, TUE), day_on(sick, TUE).project.plan_is_stale) == ([("Van 2", "Ben", "C")], True)
    assert routes_on(sick.with_register(well.register), TUE) == routes_on(well, TUE)


def test_a_driver_who_falls_sick_on_the_road_stops_their_van():
    workspace = planned(staffed(driver("Ana", "Van 1"), driver("Ben", "Van 2")), MON, "AB", "C")
    logs = problem_on(off(reported(workspace, MON, 365), "Ben", MON), MON).under_way.logs
    assert [log.vehicle_type for log in logs if log.out_of_service] == ["Van 2"]


def test_the_driver_of_a_van_in_the_garage_takes_a_spare_one_and_the_route_along():
    workspace = planned(staffed(driver("Ana", "Van 1"), driver("Ben", "Van 2"), vans=3), TUE, "AB", "C")
    workspace = with_van_off(workspace, "v1#1", TUE, TUE)
    assert routes_on(workspace, TUE) == [("Van 3", "Ana", "AB"), ("Van 2", "Ben", "C")]
    assert crew(workspace, WED) == {"Van 1": "Ana", "Van 2": "Ben"}


def test_one_van_of_a_row_can_be_in_the_garage():
    workspace = with_van_off(planned(firm(), TUE, "AB", "C"), "v1#2", TUE, TUE)
    assert (routes_on(workspace, TUE), [*crew(workspace, WED)]) == ([("Van 1", "", "AB")], ["Van 1", "Van 2"])


@pytest.mark.parametrize(
    ("own", "van", "shared"),
    [
        ((480, 720), None, (480, 720)),
        ((480, 720), Window(600, 900), (600, 720)),
        ((None, 720), None, (360, 720)),
        ((480, None), Window(400, 900), (480, 900)),
        ((480, 720), Window(780, 900), None),
    ],
)
def test_a_van_works_within_its_own_shift_and_its_drivers(own, van, shared):
    workspace = staffed(driver("Ana", "Van", shift_start=own[0], shift_end=own[1]), vans=1, shift=van)
    [row] = problem_on(workspace, MON).fleet
    assert (row.shift if row.available else None) == shared


def longest_shifts(workspace, *dates):
    rows = [problem_on(workspace, date).fleet[0] for date in dates]
    return [row.longest_shift if row.available else 0 for row in rows]


def test_each_day_has_what_is_left_of_the_drivers_week():
    # A and B take 60 minutes.
    workspace = planned(planned(staffed(driver("Ana", "Van", week_hours=2), vans=1), MON, "AB"), TUE, "AB")
    assert longest_shifts(workspace, MON, TUE, WED, NEXT_MON) == [120, 60, 0, 120]
    assert minutes_in_week(workspace, FRI) == {id_of(workspace, "Ana"): 120}


def test_a_later_day_that_was_closed_first_counts_against_the_week():
    workspace = planned(planned(staffed(driver("Ana", "Van", week_hours=2), vans=1), MON, "A"), FRI, "AB")
    assert longest_shifts(close_day(workspace, FRI), MON) == [60]


def test_hours_count_for_the_spare_driver_who_took_over_a_planned_route():
    workspace = planned(staffed(driver("Ana", "Van"), driver("Cy", week_hours=2), vans=1), MON, "AB")
    workspace = off(workspace, "Ana", MON, TUE)
    assert (longest_shifts(workspace, TUE), minutes_in_week(workspace, TUE)) == ([60], {id_of(workspace, "Cy"): 60})


def stops_in(week):
    return ["".join(sorted(stop for route in day.project.plan.routes for stop in route.stops)) for day in week.days]


def test_a_week_gives_each_day_an_even_share_of_the_drivers_hours():
    # One van takes 116 minutes for B and C, and two take 50 and 70. An even share is 72.
    drivers = [driver(name, "Van", week_hours=6) for name in ("Ana", "Ben")]
    week = plan_week(staffed(*drivers, rows=[supplier("B"), supplier("C")]), MON, 7, QUICK)
    assert stops_in(week) == ["BC"] * 5
    assert [len(routes_on(week.workspace, day.date)) for day in week.days][:3] == [2, 2, 2]
    assert max(minutes_in_week(week.workspace, MON).values()) <= 360


def test_a_heavy_day_may_take_more_than_its_share():
    workspace = staffed(driver("Ana", "Van", week_hours=4), vans=1, rows=[supplier("A"), supplier("C", days={0})])
    assert stops_in(plan_week(workspace, MON, 7, QUICK)) == ["AC", "A", "A", "A", "A"]


def test_a_week_leaves_days_that_have_begun_alone():
    workspace = reported(planned(close_day(planned(firm(), MON, "A"), MON), TUE, "B"), TUE, 365)
    week = plan_week(workspace, MON, 3, QUICK)
    assert (stops_in(week), [day.state for day in week.days]) == (["A", "B", "ABC"], ["closed", "under way", "planned"])


def test_a_stopped_week_keeps_the_days_that_it_reached():
    reached = set()
    week = plan_week(
        firm(),
        MON,
        7,
        replace(QUICK, generations=5),
        on_progress=lambda date, _: reached.add(date),
        should_stop=lambda: TUE in reached,
    )
    assert [day.state for day in week.days] == ["planned", "planned", "open", "open", "open"]


def test_suppliers_stay_with_their_driver_while_the_usual_van_is_in_the_garage():
    workspace = staffed(driver("Ana", "Van 1"), driver("Ben", "Van 2"), vans=3)
    workspace = with_van_off(close_day(planned(workspace, MON, "AB", "C"), MON), "v1#1", TUE, TUE)
    usual = [[one.usual_vehicle for one in problem_on(workspace, date).suppliers] for date in (TUE, WED)]
    assert usual == [["Ana", "Ana", "Van 2"], ["Van 1", "Van 1", "Van 2"]]


def test_a_week_moves_an_order_that_does_not_fit_to_a_later_day_within_its_dates():
    rows = dated("A", 900, MON, priority=1), dated("B", 900, MON, WED), dated("C", 900, MON, MON)
    week = plan_week(firm(*rows, fleet=[VehicleType(count=1, capacity=(1000,))]), MON, 3, QUICK)
    assert (stops_in(week), [sorted(day.calls) for day in week.days]) == (["A", "B", ""], [["A", "C"], ["B"], []])
    assert not any(day.project.plan_is_stale for day in week.days)
