import random
from dataclasses import replace

import numpy as np
import pytest

from tdvrp import Depot, InputError, Plan, Roads, Route, VehicleType, evaluate
from tdvrp.model import LegTable, SearchSettings
from tdvrp.model.edits import move_stops, with_route
from tdvrp.schedule.objective import rank
from tdvrp.solver.search import search
from tests.days import RULES, line_day, plan_of, random_day, with_supplier, with_van
from tests.solver.evaluated_optimum import best_rank


def plan_for(day, start=None, **settings):
    return search(day, SearchSettings(**{"generations": 4, "threads": 1, **settings}), start=start).plan


def score(day, plan):
    return rank(day, evaluate(day, plan))


def test_tiny_days_reach_the_enumerated_optimum():
    for seed in range(120):
        day = random_day(seed, 2 + seed % 4)
        assert score(day, plan_for(day, generations=12)) == pytest.approx(best_rank(day), abs=1e-4), seed


def test_plans_break_no_rule_under_any_mix():
    for seed in range(60):
        day = random_day(seed, 10 + seed)
        schedule = evaluate(day, plan_for(day, threads=1 + seed % 3))
        assert schedule.violations == (), seed
        assert not [one for one in schedule.unassigned if "spare" in one.reason], seed


@pytest.mark.parametrize(("size", "generations"), [(20, 40), (150, 3)])
def test_a_seed_repeats_its_plan_on_two_threads(size, generations):
    day = random_day(1, size, ["traffic"], "vehicles")
    first, second = (plan_for(day, generations=generations, threads=2, seed=5) for _ in range(2))
    assert first == second


@pytest.mark.parametrize("objective", ["vehicles", "cost"])
@pytest.mark.parametrize("rules", [RULES, ["traffic", "break"], []])
def test_evolution_beats_the_first_plan_and_drops_nobody(objective, rules):
    day = random_day(3, 30, rules, objective)
    plan = plan_for(day, generations=40, threads=2)
    assert score(day, plan) < score(day, plan_for(day, generations=0))
    assert not [one for one in evaluate(day, plan).unassigned if "spare" in one.reason]


def test_priority_decides_who_is_left_out():
    day = with_supplier(with_van(line_day(), count=1, capacity=(300,)), "D", load=(300,))
    assert sorted(plan_for(day).routes[0].stops) == ["A", "B", "C"]
    assert plan_for(with_supplier(day, "D", priority=1)).routes[0].stops == ("D",)


def test_the_cheapest_able_vehicle_goes():
    fleet = [VehicleType(name="Truck", fixed_cost=90, features={"chilled"}), VehicleType(fixed_cost=30)]
    day = line_day(fleet=fleet, objective="cost")
    assert [route.label for route in plan_for(day).routes] == ["Van 1"]
    assert [route.label for route in plan_for(with_supplier(day, "A", needs={"Chilled"})).routes] == ["Truck 1"]


def test_the_rest_is_planned_when_some_cannot_be_served():
    distance = np.abs(np.subtract.outer(*[np.arange(5) * 10.0] * 2))
    distance[:, 2] = np.inf
    day = line_day(roads=Roads(table=LegTable(kind="matrix", ids=tuple("ABCD"), distance=distance)))
    schedule = evaluate(*(day := with_supplier(day, "C", load=(5000,)), plan_for(day)))
    assert [(one.id, one.impossible) for one in schedule.unassigned] == [("B", True), ("C", True)]


def test_times_by_period_reach_the_kernels():
    draw = np.random.default_rng(0)
    time = draw.uniform(5, 30, (71, 71))
    day = random_day(2, 70, ["zones"], "duration")
    by_period = time * draw.uniform(1, 2, (2, 71, 71))
    ids = tuple(day.numbers)
    table = LegTable(kind="matrix", ids=ids, distance=time, time=time, period_changes=(700,), period_times=by_period)
    day = replace(day, roads=Roads(table=table))
    assert evaluate(day, plan_for(day)).violations == ()


@pytest.mark.parametrize(
    "day", [line_day(suppliers=[]), with_van(line_day(), count=0), with_van(line_day(), shift=(0, 9))]
)
def test_nothing_to_do_gives_an_empty_plan(day):
    assert plan_for(day) == Plan()


def test_a_depot_without_a_position_is_refused():
    with pytest.raises(InputError, match="depot has no position"):
        plan_for(line_day(depot=Depot()))


def test_improving_keeps_locks_and_pins_and_is_never_worse():
    for seed in range(40):
        day, draw = random_day(seed, 24), random.Random(seed)
        start = plan_for(day, generations=0)
        start = Plan(
            routes=[
                replace(
                    route, locked=draw.random() < 0.3, pinned=draw.sample(route.stops, seed % 2), driver=route.label
                )
                for route in start.routes
            ]
        )
        if seed % 3 == 0:
            start = move_stops(start, start.routes[0].stops[:1], len(start.routes) - 1)
        improved = plan_for(day, start, generations=12, threads=2)
        by_label = {route.label: route for route in improved.routes}
        assert len(by_label) == len(improved.routes)
        assert score(day, improved) <= score(day, start), seed
        for route in start.routes:
            if route.locked:
                assert by_label[route.label] == route, seed
            if route.pinned:
                assert (by_label[route.label].pinned, by_label[route.label].driver) == (route.pinned, route.driver), (
                    seed
                )


def test_improving_gathers_stops_on_the_pinned_van():
    start = plan_of("B", "D", "CA")
    improved = plan_for(line_day(), with_route(start, 1, Route(number=2, stops=("D",), pinned={"D"})))
    assert [(route.label, len(route.stops)) for route in improved.routes] == [("Van 2", 4)]


def test_progress_streams_ever_better_plans_and_stop_keeps_the_best():
    day, seen = random_day(4, 120, ["traffic"], "cost"), []
    outcome = search(
        day,
        SearchSettings(time_limit=600, threads=2),
        on_progress=lambda progress: seen.append(score(day, progress.plan)),
        should_stop=lambda: len(set(seen)) >= 3 or len(seen) > 50,
    )
    assert seen == sorted(seen, reverse=True)
    assert score(day, outcome.plan) <= seen[-1] < seen[0]


@pytest.mark.parametrize("rule", [{"stagnation": 3}, {"target": 80}])
def test_other_stopping_rules(rule):
    assert search(line_day(), SearchSettings(generations=500, threads=1, **rule)).generations < 10
