"""A day under way on the line of tests/days.py. The van left at 08:00 and has collected at A, from 08:10 to 08:20."""

import random
from dataclasses import replace

import pytest

from tdvrp.model import Break, Done, Plan, Route, SpeedCurve, UnderWay, VehicleLog
from tdvrp.schedule import Evaluator, evaluate
from tdvrp.schedule.insertion import best_places, insert_best
from tests.days import line_day, plan_of, with_supplier, with_van
from tests.schedule.test_against_enumeration import some_routes
from tests.solver.tiny_days import mixed_day

LEFT = Done(kind="start", id="depot", arrive=480, start=480, leave=480, deliveries=())
AT_A = Done(kind="stop", id="A", arrive=490, start=490, leave=500)
BACK = Done(kind="end", id="depot", arrive=510, start=510, leave=510)


def at(now, day=None, done=(LEFT, AT_A), **changes):
    log = VehicleLog(vehicle_type="Van", done=done, **changes)
    return replace(day or line_day(), under_way=UnderWay(now=now, logs=[log]))


def rules(day, plan):
    return [violation.rule for violation in evaluate(day, plan).violations]


@pytest.mark.parametrize(("now", "free_from", "arrival"), [(495, None, 510), (520, None, 530), (520, 545, 555)])
def test_the_van_drives_on_when_it_is_free_and_not_before_now(now, free_from, arrival):
    route = evaluate(at(now, free_from=free_from), plan_of("AB")).routes[0]
    assert [(one.arrive, one.is_past) for one in route.activities[:3]] == [(480, True), (490, True), (arrival, False)]
    assert (route.depart, route.distance, route.driving) == (480, 40, 40)


def test_a_van_without_a_log_leaves_no_earlier_than_now():
    plan = Plan(routes=[Route(stops="A"), Route(number=2, stops="B"), Route(number=3, stops="C", departure=500)])
    assert [route.depart for route in evaluate(at(600), plan).routes] == [480, 600, 600]


def test_the_state_holds_the_real_load_and_the_work_done():
    day = at(495, with_supplier(line_day(), "A", due_at_depot=900), (LEFT, replace(AT_A, load=(950,))))
    state = Evaluator(day).start_state(Route(stops="AB"))
    assert (state.place.id, state.departures, state.collected, state.due) == ("A", (500, 500), (950, 0), 900)
    assert (state.began, state.trips, state.stops, state.distance, state.is_mid_trip) == (480, 1, 1, 10, True)
    assert rules(day, plan_of("AB")) == ["weight"]


def test_the_longest_shift_and_the_break_count_from_the_first_departure():
    assert rules(at(600, with_van(line_day(), longest_shift=150)), plan_of("AB")) == ["longest shift"]
    day = with_van(line_day(), driver_break=Break(length=30, after=120))
    assert 560 <= evaluate(at(570, day), plan_of("AB")).routes[0].rest.start <= 600
    overdue = evaluate(at(610, day), plan_of("AB"))
    assert (overdue.violations, [warning.rule for warning in overdue.warnings]) == ((), ["no break"])


def test_lateness_in_the_past_is_shown_but_breaks_no_rule():
    route = evaluate(at(500, with_supplier(line_day(), "A", windows=[(480, 485)])), plan_of("AB")).routes[0]
    assert (route.stops[0].late, route.violations) == (5, ())


def test_the_past_cannot_change():
    assert rules(at(500), plan_of("BA")) == ["past"]
    assert rules(at(500), plan_of("B", "A")) == ["past", "past"]


def test_a_failed_stop_is_an_activity_but_no_stop():
    schedule = evaluate(at(500, done=(LEFT, replace(AT_A, failed=True))), plan_of(""))
    route = schedule.routes[0]
    assert [(one.kind, one.failed, one.load[0]) for one in route.activities[1:]] == [
        ("stop", True, 0),
        ("end", False, 0),
    ]
    assert (route.stops, route.distance, schedule.vehicles) == ((), 20, 1)


def delivery_day(**changes):
    day = with_supplier(with_supplier(with_van(line_day(), trips=2), "B", deliver=(70,)), "C", deliver=(30,))
    return at(500, day, (replace(LEFT, deliveries=("B",)), AT_A), **changes)


def test_deliveries_stay_with_the_trip_that_carries_them():
    day = delivery_day()
    assert [one.load[0] for one in evaluate(day, plan_of("AB")).routes[0].activities] == [70, 170, 200, 0]
    for plan in (plan_of("A", "B"), plan_of("ABC"), Plan(routes=[Route(stops="AB", unloads=[(1, "")])])):
        assert rules(day, plan) == ["delivery"]
    assert rules(day, Plan(routes=[Route(stops="ABC", unloads=[(2, "")])])) == []


def test_a_delivery_left_off_rides_back_to_the_depot():
    schedule = evaluate(delivery_day(), plan_of("A"))
    assert (schedule.routes[0].activities[-1].put_down[0], schedule.unassigned[0].kind) == (170, "on board")


def test_a_van_out_of_service_ends_where_it_is():
    day = delivery_day(out_of_service=True)
    schedule = evaluate(day, plan_of("A"))
    end = schedule.routes[0].activities[-1]
    assert (end.kind, end.id, end.arrive, end.load[0], schedule.violations) == ("end", "A", 500, 170, ())
    assert (schedule.unassigned[0].kind, schedule.unassigned[0].impossible) == ("out of service", True)
    assert rules(day, plan_of("AD")) == ["out of service"]


def test_a_van_that_is_back_goes_out_again_once_unloaded():
    day = at(515, with_van(line_day(), count=1, trips=2), (LEFT, AT_A, BACK))
    plan = insert_best(Evaluator(day), plan_of("A"), "B")
    assert (plan.routes[0].unloads, evaluate(day, plan).routes[0].stops[1].arrive) == (((1, "depot"),), 550)
    assert insert_best(Evaluator(with_van(day, trips=1)), plan_of("A"), "B") is None


def test_slower_traffic_from_now_on():
    day = at(500)
    day = replace(day, under_way=replace(day.under_way, pace=SpeedCurve(changes=[500], factors=[1, 0.5])))
    assert evaluate(day, plan_of("AB")).routes[0].stops[1].arrive == 520


def test_an_order_is_placed_after_the_past():
    at_b = Done(kind="stop", id="B", arrive=500, start=500, leave=510)
    places = best_places(Evaluator(at(505, with_van(line_day(), count=1), (LEFT, at_b))), plan_of("BC"), "A", 5)
    assert [place.route.route.stops for place in places] == [("B", "C", "A"), ("B", "A", "C")]


def logged(activities, count):
    """The first `count` activities as a log."""
    done = []
    for index, one in enumerate(activities[:count]):
        deliveries = None
        if one.kind in ("start", "unload") and any(
            later.kind != "break" or later.place is not one.place for later in activities[index + 1 : count]
        ):
            ahead = activities[index + 1 :]
            trip = ahead[: next(place for place, later in enumerate(ahead) if later.kind in ("unload", "end"))]
            deliveries = [later.id for later in trip if later.kind == "stop" and later.place.delivers]
        times = {"arrive": one.arrive, "start": one.start, "leave": one.leave}
        done.append(Done(kind=one.kind, id=one.id, deliveries=deliveries, **times))
    return done


def test_a_plan_kept_so_far_stays_as_it_was():
    checked = 0
    for seed in range(150):
        day = mixed_day(seed)
        for _, _, route in some_routes(day, 8):
            planned = Evaluator(day).route(route)
            if planned.violations:
                continue
            count = random.Random(checked).randint(2, len(planned.activities))
            log = VehicleLog(vehicle_type=route.vehicle_type, done=logged(planned.activities, count))
            kept = Evaluator(replace(day, under_way=UnderWay(now=planned.depart, logs=[log]))).route(route)
            assert (kept.violations, kept.distance) == ((), pytest.approx(planned.distance)), (seed, route, count)
            assert (kept.back, kept.cost) == pytest.approx((planned.back, planned.cost)), (seed, route, count)
            loads = [[one.load for one in each.activities if one.kind != "break"] for each in (kept, planned)]
            assert loads[0] == loads[1], (seed, route, count)
            checked += 1
    assert checked > 300


def test_a_van_with_no_trip_left_is_given_as_the_reason():
    day = at(515, with_van(line_day(), count=1), (LEFT, AT_A, BACK))
    entry = evaluate(day, plan_of("A")).unassigned[0]
    assert (entry.kind, entry.reason) == ("trips", "It would take another trip, and Van 1 has none left.")


def test_deliveries_are_stranded_on_a_van_that_fails_on_its_first_leg():
    day = at(485, with_supplier(line_day(), "B", deliver=(70,)), [replace(LEFT, deliveries=["B"])], out_of_service=True)
    assert evaluate(day, plan_of("")).unassigned[1].kind == "out of service"
    assert insert_best(Evaluator(day), plan_of(""), "B") is None
