from dataclasses import replace

import numpy as np
import pytest

from tdvrp.analysis.blind import at_average_speed, at_free_flow
from tdvrp.analysis.compare import compare
from tdvrp.analysis.departures import departure_curve
from tdvrp.analysis.tables import comparison_figures, describe_comparison
from tdvrp.display.units import Units
from tdvrp.errors import CancelledError
from tdvrp.model import Depot, Done, LegTable, Roads, Route, SpeedCurve, Traffic, UnderWay, VehicleLog, Window, Zone
from tdvrp.schedule import evaluate
from tests.analysis.rush import QUICK, rush_day
from tests.days import line_day, plan_of, with_supplier


def test_blind_plans_leave_when_they_believe_they_should_and_meet_the_real_traffic():
    shares = []
    comparison = compare(rush_day(), settings=QUICK, on_progress=shares.append)
    ours, average, free = comparison.with_traffic, comparison.average_speed, comparison.free_flow
    assert (ours.schedule.routes[0].depart, ours.missed_windows) == (625, 0)
    assert (free.schedule.routes[0].depart, free.missed_windows, free.minutes_late) == (660, 1, 25)
    # Our van is out for 132.5 minutes, in which a van covers 85 km.
    assert average.minutes_late == pytest.approx(700 - 40 * 132.5 / 85 + 80 - 705)
    assert comparison_figures(comparison, Units())["Late by"] == ["0 min", "13 min", "25 min"]
    assert shares == sorted(shares)
    assert 2 / 3 <= shares[-1] <= 1


def test_a_blind_plan_that_overruns_the_shift_or_leaves_work_out_says_so():
    comparison = compare(rush_day(depot=Depot(position=(0, 0), hours=(480, 760))), settings=QUICK)
    figures = comparison_figures(comparison, Units())
    # At the average speed the trip seems too long to make at all.
    assert (figures["Broken shifts"], figures["Left out"]) == (["0", "0", "1"], ["0", "1", "0"])
    assert "do not all serve the same" in describe_comparison(comparison)


def test_a_day_without_traffic_has_one_plan():
    comparison = compare(line_day(), settings=QUICK)
    assert comparison.with_traffic == comparison.average_speed == comparison.free_flow
    assert "no traffic" in describe_comparison(comparison)


def test_a_stopped_comparison_gives_no_unequal_result():
    shares = []
    with pytest.raises(CancelledError):
        compare(rush_day(), settings=QUICK, on_progress=shares.append, should_stop=lambda: bool(shares))


def test_each_zone_keeps_its_own_average():
    zone = Zone(name="Town", outline=[(0, 0), (1, 0), (0, 1)], curve=SpeedCurve(changes=(660,), factors=(0.2, 0.6)))
    day = rush_day()
    traffic = at_average_speed(replace(day, traffic=replace(day.traffic, zones=[zone])), Window(600, 840)).traffic
    assert [*traffic.curves[0].factors, *traffic.zones[0].curve.factors] == pytest.approx([0.75, 0.5])


def test_blind_days_also_ignore_a_matrixs_times_by_period():
    time = 10 * (1 - np.eye(5))
    table = LegTable(
        kind="matrix",
        ids=tuple("ABCD"),
        distance=time,
        time=time,
        period_changes=(600,),
        period_times=np.array([4 * time, 2 * time]),
    )
    day = line_day(roads=Roads(table=table), traffic=Traffic())
    assert evaluate(at_free_flow(day), plan_of("A")).routes[0].driving == pytest.approx(20)
    average = at_average_speed(day, Window(540, 660))
    assert evaluate(average, plan_of("A")).routes[0].driving == pytest.approx(20 / 0.375)


def test_the_departure_curve_has_the_duration_and_the_range_that_is_on_time():
    curve = departure_curve(rush_day(), Route(stops=("D",)))
    assert np.interp([480, 625, 800], curve.departures, curve.durations) == pytest.approx([275, 132.5, 90])
    assert curve.on_time == (pytest.approx((480, 625), abs=0.05),)


def test_a_van_that_has_left_has_no_other_departure():
    left = Done(kind="start", id="depot", arrive=500, start=500, leave=500)
    day = rush_day(under_way=UnderWay(now=500, logs=[VehicleLog(vehicle_type="Van", done=[left])]))
    assert departure_curve(day, Route(stops=("D",))).departures == (500,)


def test_a_route_that_is_always_late_has_no_range():
    day = with_supplier(rush_day(), "D", windows=[(480, 500)])
    assert departure_curve(day, Route(stops=("D",))).on_time == ()
