import math
import random
from dataclasses import replace
from statistics import NormalDist

import pytest

from tdvrp.analysis.risk import simulate
from tdvrp.analysis.simulated_days import SimulatedDays
from tdvrp.errors import CancelledError, InputError
from tdvrp.model import Break, Done, Plan, Route, Uncertainty, UnderWay, Unload, VehicleLog
from tdvrp.schedule import Evaluator
from tdvrp.schedule.timing import best_timing
from tests.days import line_day, plan_of, random_day, with_supplier, with_van

CERTAIN = Uncertainty(driving=0, loading=0, whole_day=0, days=2)
MANY = replace(CERTAIN, days=100_000)


def short_routes(day, seed):
    ids = [supplier.id for supplier in day.suppliers]
    random.Random(seed).shuffle(ids)
    groups = [ids[first : first + 3] for first in range(0, len(ids), 3)]
    return plan_of(*(sorted(group, key=lambda one: day.supplier(one).windows) for group in groups))


def log_normal(*spreads):
    """The logarithm of a product of factors of mean 1."""
    variance = sum(math.log1p(spread**2) for spread in spreads)
    return NormalDist(-variance / 2, math.sqrt(variance))


def leaving_at(departure, stops):
    return Plan(routes=[Route(stops=tuple(stops), departure=departure)])


@pytest.mark.parametrize("seed", range(40))
def test_without_uncertainty_it_equals_the_evaluator(seed):
    day = random_day(seed, 12)
    plan, evaluator = short_routes(day, seed), Evaluator(day)
    risk = simulate(day, plan, CERTAIN)
    routes = evaluator.schedule(plan).routes
    for route in routes:
        visits = SimulatedDays(evaluator, CERTAIN, 0).drive(route.route)
        for stop in route.stops:
            assert [times[0] for times in visits[stop.id]] == pytest.approx([stop.start, stop.finish, stop.late])
            assert risk.late_chance[stop.id] == bool(stop.late)
    assert risk.expected_minutes_late == pytest.approx(sum(stop.late for route in routes for stop in route.stops))


@pytest.mark.parametrize("seed", range(40))
def test_without_uncertainty_the_latest_safe_departure_is_the_last_that_the_evaluator_allows(seed):
    day = random_day(seed, 12)
    plan, evaluator = short_routes(day, seed), Evaluator(day)
    for route, latest in zip(plan.routes, simulate(day, plan, CERTAIN).latest_safe_departure, strict=True):
        assert (latest is not None) == best_timing(evaluator.itinerary(route)[0]).on_time
        if latest is not None:
            assert best_timing(evaluator.itinerary(replace(route, departure=latest))[0]).on_time
            assert not best_timing(evaluator.itinerary(replace(route, departure=latest + 0.01))[0]).on_time


@pytest.mark.parametrize(("driving", "whole_day"), [(0.2, 0), (0, 0.3), (0.25, 0.15)])
def test_one_leg_matches_its_closed_form(driving, whole_day):
    day = with_supplier(line_day(), "D", windows=[(480, 645)])
    risk = simulate(day, leaving_at(600, "D"), replace(MANY, driving=driving, whole_day=whole_day))
    stretch = log_normal(driving, whole_day)
    assert risk.late_chance["D"] == pytest.approx(1 - stretch.cdf(math.log(45 / 40)), abs=0.005)
    assert risk.latest_safe_departure[0] == pytest.approx(645 - 40 * math.exp(stretch.inv_cdf(0.9)), abs=0.3)


def test_a_slow_day_is_slow_on_every_leg():
    day = with_supplier(line_day(), "D", windows=[(480, 675)])
    risk = simulate(day, leaving_at(600, "ABCD"), replace(MANY, whole_day=0.2))
    assert risk.late_chance["D"] == pytest.approx(1 - log_normal(0.2).cdf(math.log(45 / 40)), abs=0.005)


def test_long_loading_is_late_only_when_it_must_finish_by_closing():
    day = with_supplier(line_day(), "A", windows=[(480, 622)])
    plan, uncertainty = leaving_at(600, "A"), replace(MANY, loading=0.3)
    assert simulate(day, plan, uncertainty).late_chance["A"] == 0
    chance = simulate(replace(day, finish_by_closing=True), plan, uncertainty).late_chance["A"]
    assert chance == pytest.approx(1 - log_normal(0.3).cdf(math.log(1.2)), abs=0.005)


def test_missing_the_morning_hours_means_waiting_and_makes_the_next_stop_late():
    day = with_supplier(line_day(), "A", windows=[(480, 611), (800, 900)])
    day = with_supplier(day, "B", windows=[(480, 700)])
    risk = simulate(day, leaving_at(600, "AB"), replace(MANY, driving=0.2))
    assert risk.late_chance["A"] == 0
    assert risk.late_chance["B"] == pytest.approx(1 - log_normal(0.2).cdf(math.log(1.1)), abs=0.005)


def test_the_break_brings_the_latest_safe_departure_forward():
    day = with_supplier(line_day(), "B", windows=[(480, 700)])
    rested = with_van(day, driver_break=Break(length=30, window=(660, 705)))
    assert simulate(day, plan_of("AB"), CERTAIN).latest_safe_departure == (670,)
    assert simulate(rested, leaving_at(600, "AB"), CERTAIN).latest_safe_departure == (640,)


def two_trips():
    """Leaves at 10:00 for A, is back at 10:30, unloads for 20 minutes, and reaches B at 11:10."""
    return Plan(routes=[Route(stops=("A", "B"), unloads=[Unload(1)], departure=600)])


def test_a_slow_unloading_makes_the_next_trip_late():
    day = with_van(with_supplier(line_day(), "A", service=0), trips=2)
    risk = simulate(with_supplier(day, "B", windows=[(480, 664)]), two_trips(), replace(MANY, loading=0.3))
    assert risk.late_chance["B"] == pytest.approx(1 - log_normal(0.3).cdf(math.log(24 / 20)), abs=0.005)
    assert (risk.tight_stops, risk.at_risk) == ({"B"}, (True,))


def test_a_cut_off_puts_a_van_at_risk_though_no_stop_is_late():
    day = with_van(with_supplier(line_day(), "A", due_at_depot=632), trips=2)
    risk = simulate(day, two_trips(), replace(MANY, whole_day=0.2))
    assert risk.route_chance[0] == pytest.approx(1 - log_normal(0.2).cdf(math.log(22 / 20)), abs=0.005)
    assert (risk.expected_late_stops, risk.tight_stops, risk.at_risk) == (0, set(), (True,))
    assert simulate(day, two_trips(), CERTAIN).latest_safe_departure == (602,)


def test_waiting_for_goods_absorbs_the_delays_of_the_trip_before():
    day = with_van(with_supplier(line_day(), "B", ready_at_depot=720, windows=[(480, 740)]), trips=2)
    assert simulate(day, two_trips(), replace(MANY, loading=0.2)).at_risk == (False,)


def test_a_stop_is_late_only_after_its_grace():
    day = with_supplier(line_day(), "D", windows=[(480, 640)], grace=5)
    risk = simulate(day, leaving_at(600, "D"), replace(MANY, driving=0.2))
    assert risk.late_chance["D"] == pytest.approx(1 - log_normal(0.2).cdf(math.log(45 / 40)), abs=0.005)


def test_a_break_after_hours_of_work_delays_the_stops_after_it():
    day = with_van(with_supplier(line_day(), "D", windows=[(480, 720)]), driver_break=Break(length=30, after=45))
    assert simulate(day, leaving_at(600, "ABCD"), CERTAIN).latest_safe_departure == (620,)


def test_on_a_day_under_way_only_the_rest_is_uncertain():
    done = [
        Done(kind="start", id="depot", arrive=600, start=600, leave=600),
        Done(kind="stop", id="A", arrive=650, start=650, leave=660),
    ]
    day = with_supplier(with_supplier(line_day(), "A", windows=[(480, 620)]), "D", windows=[(480, 695)])
    day = replace(day, under_way=UnderWay(now=660, logs=[VehicleLog(vehicle_type="Van", done=done)]))
    risk = simulate(day, plan_of("AD"), replace(MANY, driving=0.2))
    assert risk.late_chance == pytest.approx({"A": 1, "D": 1 - log_normal(0.2).cdf(math.log(35 / 30))}, abs=0.005)
    assert (risk.tight_stops, risk.latest_safe_departure) == ({"D"}, (None,))


def test_empty_and_hopeless_routes_have_no_safe_departure():
    day = with_supplier(line_day(), "D", windows=[(480, 521)])
    assert simulate(day, plan_of("", "D")).latest_safe_departure == (None, None)


def test_a_route_keeps_its_luck_when_another_changes_and_a_new_seed_changes_it():
    day = with_supplier(line_day(), "D", windows=[(480, 521)])
    chance = simulate(day, plan_of("AB", "D")).late_chance["D"]
    assert simulate(day, plan_of("C", "BA", "D")).late_chance["D"] == chance
    assert simulate(day, plan_of("AB", "D"), seed=1).late_chance["D"] != chance


def test_the_assumptions_are_stated():
    text = simulate(line_day(), Plan(), Uncertainty(driving=0.125, days=2000)).assumptions
    assert "2,000 simulated days" in text
    assert "drive typically varies by 12.5%" in text


def test_it_can_be_stopped_and_refuses_a_negative_seed():
    with pytest.raises(CancelledError):
        simulate(line_day(), plan_of("AB"), should_stop=lambda: True)
    with pytest.raises(InputError, match="seed"):
        simulate(line_day(), plan_of("AB"), seed=-1)
