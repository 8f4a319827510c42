"""The evaluator against the enumeration's own reading of the rules, on tiny days."""

import random
from collections import Counter
from dataclasses import replace

import pytest

from tdvrp.model import DAY, Plan, Window
from tdvrp.model.safety import cautious
from tdvrp.schedule import Evaluator, evaluate
from tests.solver.enumeration import all_plans, may_call, orders, route_of
from tests.solver.timetable import Van
from tests.solver.tiny_checks import calls_made
from tests.solver.tiny_days import awkward_day, mixed_day


def some_routes(day, count):
    draw = random.Random(day.name)
    for vehicle in day.fleet:
        van = Van(day, vehicle)
        tied_to_first = [one for one in day.suppliers if may_call(vehicle, 1, one)]
        every = list(orders(van, tied_to_first[:4]))
        for calls in draw.sample(every, min(count, len(every))):
            yield van, calls, route_of(vehicle, calls)


def check_timing(day, count, seen):
    evaluator = Evaluator(day)
    for van, calls, route in some_routes(day, count):
        priced, by_minutes = evaluator.route(route), van.timed(calls)
        assert calls_made(priced) == calls
        seen.update(broken.rule for broken in priced.violations)
        if priced.violations:
            assert by_minutes is None, (day.name, route)
            continue
        figures = priced.grace, priced.duration, priced.distance
        assert van.timed(calls, priced.depart) == pytest.approx(figures, abs=1e-3), (day.name, route)
        if by_minutes:
            assert priced.grace <= by_minutes.grace + 1e-4, (day.name, route)
            is_shortest = priced.duration <= by_minutes.duration + 1e-4
            assert is_shortest or priced.grace < by_minutes.grace - 1e-6, (day.name, route)
        seen.update({"legal": 1, "grace": priced.grace > 0, "rest": bool(priced.rest), "trips": priced.trips > 1})


def test_timings_agree_under_any_mix_of_rules():
    seen = Counter()
    for seed in range(120):
        check_timing(mixed_day(seed), 12, seen)
    assert min(seen[key] for key in ("legal", "grace", "rest", "trips", "late", "cut-off", "longest shift")) >= 10


def test_timings_agree_on_awkward_roads_and_nights():
    seen = Counter()
    for seed in range(60):
        check_timing(awkward_day(seed), 12, seen)
    assert min(seen[key] for key in ("legal", "late", "no road", "longest shift")) >= 10


def check_impossible(day, seen):
    servable = {supplier.id for served in all_plans(day, any_calls=True) for supplier in served}
    for entry in evaluate(day, Plan()).unassigned:
        assert not (entry.impossible and entry.id in servable), (day.name, entry.id, entry.reason)
        assert entry.reason and entry.remedy
        seen["impossible"] += entry.impossible
        seen["only in company"] += entry.kind != "unplanned" and entry.id in servable


def test_no_plan_serves_a_supplier_called_impossible():
    seen = Counter()
    for seed in range(70):
        check_impossible(awkward_day(seed), seen)
    for seed in range(20):
        check_impossible(mixed_day(seed), seen)
    assert seen["impossible"] >= 10
    assert seen["only in company"] >= 10


def a_day_later(day):
    """Shifts and depots' hours move by 24 hours. Every other time is a clock time, and so repeats."""

    def later(window):
        return window and Window(window.opens + DAY, window.closes + DAY)

    depots = [replace(depot, hours=later(depot.hours)) for depot in day.depots]
    fleet = [replace(vehicle, shift=later(vehicle.shift)) for vehicle in day.fleet]
    return replace(day, depot=depots[0], other_depots=depots[1:], fleet=fleet)


@pytest.mark.parametrize("make_day", [awkward_day, mixed_day])
def test_a_day_later_only_the_dates_change(make_day):
    def figures(route, days):
        times = [time - days * DAY for one in route.activities for time in (one.arrive, one.start, one.leave)]
        return [*times, route.cost, *(broken.amount for broken in route.violations)]

    for day in map(make_day, range(40)):
        today, tomorrow = Evaluator(day), Evaluator(a_day_later(day))
        for _, _, route in some_routes(day, 4):
            assert figures(tomorrow.route(route), 1) == pytest.approx(figures(today.route(route), 0), abs=1e-4), (
                day.name
            )
        kinds = [[(one.kind, one.impossible) for one in each.schedule(Plan()).unassigned] for each in (today, tomorrow)]
        assert kinds[0] == kinds[1], day.name


def test_with_a_margin_a_break_after_hours_of_work_comes_no_sooner_than_on_the_harder_day():
    def place(route):
        return [one.kind for one in route.activities].index("break")

    checked = 0
    for seed in range(60):
        day = replace(mixed_day(seed, {"break after", "trips"}), safety=1.0)
        real, harder = Evaluator(day), Evaluator(cautious(day))
        for _, _, route in some_routes(day, 12):
            if (slow := harder.route(route)).rest and not slow.violations:
                for planned in real.routes([route, replace(route, departure=slow.depart)]):
                    assert not planned.rest or place(planned) >= place(slow), (seed, route)
                    checked += bool(planned.rest)
    assert checked > 50
