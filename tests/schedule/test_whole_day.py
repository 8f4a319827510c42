"""The rules of a van's whole day, on the line of tests/days.py: A to D lie 10 to 40 minutes east, and load for 10."""

from dataclasses import replace

import numpy as np
import pytest

from tdvrp.model import LAST_STOP, Break, Depot, LegTable, Plan, Roads, Route, SpeedCurve, Traffic, Zone
from tdvrp.model.legs import Legs
from tdvrp.schedule import Evaluator, evaluate
from tests.days import line_day, with_supplier, with_van

EAST = Depot(id="east", name="East", position=(50, 0), hours=(480, 1080))
HOME = Depot(id="home", name="Home", position=(-10, 0), is_home=True)


def timed(day, stops, *unloads, **changes):
    return evaluate(day, Plan(routes=[Route(stops=stops, unloads=unloads, **changes)])).routes[0]


def diary(route):
    return [(one.kind, one.id, one.arrive, one.leave) for one in route.activities]


def weights(route):
    return [one.load[0] for one in route.activities]


def broken(route):
    return [(violation.rule, pytest.approx(violation.amount)) for violation in route.violations]


def test_a_second_trip_starts_empty_after_the_unloading_time():
    route = timed(with_van(line_day(), capacity=(100,), trips=2), "AB", (1, ""))
    assert diary(route) == [
        ("start", "depot", 480, 480),
        ("stop", "A", 490, 500),
        ("unload", "depot", 510, 530),
        ("stop", "B", 550, 560),
        ("end", "depot", 580, 580),
    ]
    assert (weights(route), [one.trip for one in route.activities]) == ([0, 100, 0, 100, 0], [1, 1, 1, 2, 2])
    assert (route.trips, route.load, route.driving, route.waiting, route.violations) == (2, (100, 0), 60, 0, ())


def test_an_unloading_goes_to_the_allowed_depot_least_out_of_the_way():
    day = with_van(line_day(other_depots=[EAST]), trips=2)
    assert timed(day, "CD", (1, "")).activities[2].id == "east"
    assert timed(day, "AB", (1, "")).activities[2].id == "depot"
    day = with_van(day, unload_at={"depot"})
    assert timed(day, "CD", (1, "")).activities[2].id == "depot"
    assert broken(timed(day, "CD", (1, "east"))) == [("depot", 1)]


def test_an_unloading_keeps_the_depots_hours():
    day = with_van(line_day(other_depots=[replace(EAST, hours=(480, 530))]), trips=2)
    assert broken(timed(day, "CD", (1, "east"))) == [("depot hours", 10)]


def test_a_van_from_home_fetches_its_deliveries_and_unloads_before_it_goes_home():
    day = with_van(line_day(other_depots=[HOME]), start="home", end="home")
    assert [one.id for one in timed(day, "A").activities] == ["home", "A", "depot", "home"]
    route = timed(with_supplier(day, "A", deliver=(50,), load=(0,)), "A")
    assert diary(route) == [
        ("start", "home", 480, 480),
        ("unload", "depot", 490, 510),
        ("stop", "A", 520, 530),
        ("end", "home", 550, 550),
    ]
    assert (weights(route), route.trips) == ([0, 50, 0, 0], 1)


def test_the_last_stop_is_the_last_delivery_or_unloading():
    day = with_van(line_day(), end=LAST_STOP)
    assert diary(timed(with_supplier(day, "B", deliver=(50,), load=(0,)), "B"))[-1] == ("end", "B", 510, 510)
    assert diary(timed(day, "B"))[-2:] == [("unload", "depot", 530, 550), ("end", "depot", 550, 550)]


def test_the_load_must_fit_at_every_point():
    day = with_van(with_supplier(line_day(), "B", deliver=(250,), load=(0,)), capacity=(300,))
    assert (weights(timed(day, "BA")), broken(timed(day, "BA"))) == ([250, 0, 100, 0], [])
    route = timed(day, "AB")
    assert (weights(route), route.load, broken(route)) == ([250, 350, 100, 0], (350, 0), [("weight", 50)])


def test_a_cut_off_binds_the_arrival_of_its_own_trip():
    day = with_van(with_supplier(line_day(), "A", due_at_depot=510), trips=2)
    assert broken(timed(day, "AB")) == [("cut-off", 30)]
    route = timed(day, "AB", (1, ""))
    assert (broken(route), route.activities[2].spare) == ([], 0)


def test_a_trip_waits_for_its_goods():
    day = with_supplier(with_van(line_day(), trips=2), "B", deliver=(50,), ready_at_depot=600)
    assert timed(day, "AB").depart == 600
    assert broken(timed(day, "AB", departure=590)) == [("release", 10)]
    route = timed(day, "AB", (1, ""), departure=480)
    assert (diary(route)[2], route.activities[2].held, route.waiting) == (("unload", "depot", 510, 600), 70, 70)


def test_set_up_is_paid_once_at_a_gate_and_may_overlap_a_wait():
    day = with_supplier(with_supplier(line_day(), "A", setup=7), "B", setup=7, position=(10, 0))
    assert [(stop.arrive, stop.start) for stop in timed(day, "AB").stops] == [(490, 497), (507, 507)]
    assert timed(with_supplier(day, "A", windows=[(500, 600)]), "A", departure=480).stops[0].start == 500


def test_grace_is_priced_flagged_and_limited():
    day = with_supplier(line_day(late_price=2), "B", windows=[(480, 504)], grace=10)
    route = timed(day, "AB")
    assert (route.grace, route.stops[1].late, route.cost, route.violations) == (6, 0, 40 + 2 * 6, ())
    assert [(warning.rule, warning.supplier_id) for warning in route.warnings] == [("grace", "B")]
    assert broken(timed(with_supplier(day, "B", grace=4), "AB")) == [("late", 2)]


def test_grace_is_not_spent_on_a_shorter_day_unless_the_longest_shift_demands_it():
    day = with_supplier(with_supplier(line_day(), "A", windows=[(480, 500)], grace=60), "B", windows=[(600, 700)])
    assert (timed(day, "AB").grace, timed(day, "AB").duration) == (0, 140)
    route = timed(with_van(day, longest_shift=125), "AB")
    assert (route.grace, route.duration, route.violations) == (pytest.approx(15), pytest.approx(125), ())


def test_a_break_after_hours_of_work_falls_in_their_last_third():
    day = with_van(line_day(), driver_break=Break(length=30, after=90))
    assert timed(day, "D").rest is None
    route = timed(day, "ABCD")
    assert 60 <= route.rest.start - route.depart <= 90
    assert (route.duration, route.violations) == (120 + 30, ())
    # Done at D after 60 minutes, and on the road until 100: the driver waits until 64 to rest.
    route = timed(with_van(day, driver_break=Break(length=30, after=96)), "AD")
    assert (route.rest.start - route.depart, route.duration) == (64, 134)


def test_the_break_may_be_taken_at_the_depot():
    day = with_van(line_day(), trips=2, driver_break=Break(length=30, window=(510, 540)))
    route = timed(day, "AD", (1, ""), departure=480)
    assert diary(route)[2:4] == [("break", "depot", 510, 540), ("unload", "depot", 540, 560)]
    assert (route.rest.at_depot, route.stops[0].leave) == (True, 500)


def test_a_long_day_that_dodges_its_break_is_flagged():
    day = with_van(with_supplier(line_day(), "A", service=400), driver_break=Break(length=30, window=(540, 600)))
    route = timed(day, "A")
    assert (route.depart, route.rest, [warning.rule for warning in route.warnings]) == (570, None, ["no break"])
    assert timed(day, "B").warnings == ()


@pytest.mark.parametrize(
    ("van", "supplier", "expected"),
    [
        ({"max_counts": {"pallets": 3}}, {"counts": {"pallets": 5}}, ("count", 2)),
        ({"max_stops": 1}, {}, ("stops", 1)),
        ({"max_distance": 45}, {}, ("distance", 15)),
        ({"trips": 1}, {}, ("trips", 1)),
        ({}, {"only_vehicles": {"Van 2"}}, ("vehicle", 1)),
        ({"available": False}, {}, ("fleet", 1)),
    ],
)
def test_a_limit_of_the_van(van, supplier, expected):
    day = with_van(with_supplier(line_day(), "B", **supplier), **{"trips": 2} | van)
    assert broken(timed(day, "AB", (1, ""))) == [expected]


def test_a_supplier_may_be_tied_to_the_routes_driver():
    day = with_supplier(line_day(), "A", only_vehicles={"ann"})
    assert (broken(timed(day, "A", driver="Ann")), broken(timed(day, "A", driver="Bo"))) == ([], [("vehicle", 1)])


def test_a_truck_takes_its_own_roads():
    table = LegTable(kind="matrix", profile="truck", ids=["A"], distance=np.array([[0, 25], [15, 0]]))
    day = line_day(roads=Roads(detour=1, speed=60, other_tables=[table]))
    assert (timed(day, "A").distance, timed(with_van(day, profile="truck"), "A").distance) == (20, 40)


def test_spare_minutes_run_to_the_closing_of_the_window_in_use():
    route = timed(with_supplier(line_day(), "A", windows=[(480, 505), (600, 700)]), "A", departure=480)
    assert [one.spare for one in route.activities[1:]] == [15, 1080 - 510]


MORNING_RUSH = SpeedCurve(changes=[420, 600], factors=[1, 0.5, 1])
TOWN = Zone(name="Town", outline=[(-5, -5), (50, -5), (50, 5), (-5, 5)], curve=MORNING_RUSH)
TEN = np.array([[0, 10], [10, 0]])
BY_PERIOD = LegTable(
    kind="matrix",
    ids=["A"],
    distance=TEN,
    time=TEN,
    period_changes=[420, 600],
    period_times=np.array([TEN, 2 * TEN, TEN]),
)


@pytest.mark.parametrize(
    "rush",
    [
        {"traffic": Traffic(curves=[MORNING_RUSH])},
        {"traffic": Traffic(zones=[TOWN])},
        {"roads": Roads(table=BY_PERIOD)},
    ],
)
@pytest.mark.parametrize("days", [-1, 1])
def test_the_morning_rush_comes_every_day(rush, days):
    day = with_van(line_day(depot=Depot(position=(0, 0)), **rush), shift=(days * 1440 - 120, days * 1440 + 600))
    assert [timed(day, "A", departure=days * 1440 + time).driving for time in (120, 480)] == [20, 40]


def test_a_daytime_plan_has_no_more_periods_than_its_traffic():
    assert Legs(line_day(traffic=Traffic(curves=[MORNING_RUSH]))).changes == (420, 600)


def test_a_benchmarks_traffic_does_not_repeat():
    day = line_day(depot=Depot(position=(0, 0), hours=(0, 3000)), traffic=Traffic(curves=[MORNING_RUSH]))
    assert timed(replace(day, real_units=False), "A", departure=1440 + 480).driving == 20


def test_the_steps_as_driven_hold_the_break():
    day = with_van(with_supplier(line_day(), "A", setup=5), driver_break=Break(length=30, window=(495, 525)))
    departure, steps = Evaluator(day).driven(Route(stops="A", departure=480))
    assert (departure, [step.role for step in steps]) == (480, ["drive", "setup", "break", "work", "drive"])


@pytest.mark.parametrize("rest", [None, Break(length=30, after=180), Break(length=30, window=(720, 840))])
def test_a_route_that_is_late_anyway_does_not_leave_early_to_wait(rest):
    day = with_supplier(with_supplier(line_day(), "A", windows=[(660, 720)]), "B", windows=[(900, 960)])
    route = timed(with_van(with_supplier(day, "C", windows=[(480, 700)]), driver_break=rest), "ABC")
    assert (route.depart, broken(route)) == (710, [("late", 220)])
