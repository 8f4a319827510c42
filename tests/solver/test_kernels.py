"""The kernels against their twin, the evaluator."""

import random

import pytest

from tdvrp import Plan, Route, evaluate
from tdvrp.schedule import Evaluator
from tdvrp.schedule.objective import route_value
from tdvrp.solver.memetic.individual import Tour
from tdvrp.solver.memetic.worker import SearchWorker
from tdvrp.solver.packing.day import pack
from tdvrp.solver.parameters import Parameters
from tests.days import random_day


def worker(day, seed=0):
    packed = pack(day, day.suppliers, Parameters(scan_all_below=15, scanned_neighbours=4))
    worker = SearchWorker(packed)
    worker.seed(seed)
    return packed, worker


def as_route(day, packed, tour):
    return Route(
        vehicle_type=day.fleet[tour.vehicle].name, stops=[packed.suppliers[stop - 1].id for stop in tour.stops]
    )


def assert_agrees(day, packed, individual):
    schedule = evaluate(day, Plan(routes=[as_route(day, packed, tour) for tour in individual.tours]))
    assert schedule.violations == (), day.name
    values = [route_value(day, route) + packed.vehicle_penalty for route in schedule.routes]
    assert individual.costs == pytest.approx(values, abs=1e-5), day.name
    worth = packed.arrays.stops["worth"][1:]
    assert individual.absent_prize == sum(worth[packed.suppliers.index(one.supplier)] for one in schedule.unassigned)


def test_any_order_gets_the_same_verdict_and_price():
    verdicts = []
    for seed in range(250):
        day, draw = random_day(seed, 8), random.Random(seed)
        (packed, worker), evaluator = worker(day), Evaluator(day)
        for _ in range(8):
            tour = Tour(draw.randrange(len(day.fleet)), tuple(draw.sample(range(1, 9), draw.randint(1, 4))))
            worker.load([tour])
            verdicts.append(worker.best().tours == (tour,))
            assert verdicts[-1] == (not evaluator.route(as_route(day, packed, tour)).violations), seed
            assert_agrees(day, packed, worker.best())
    assert 0.2 < sum(verdicts) / len(verdicts) < 0.8


def test_annealing_and_squeezing_keep_every_rule_and_exact_costs():
    for seed in range(200):
        day = random_day(seed, 1 + seed % 30)
        packed, worker = worker(day, seed)
        worker.load([])
        worker.insert_absent()
        worker.anneal(300, 1.0, 0.1)
        assert_agrees(day, packed, worker.best())
        plan = worker.completed()
        assert_agrees(day, packed, plan)
        worker.load(plan.tours[1:], most_routes=max(len(plan.tours) - 1, 1))
        worker.anneal_out_absences(100, 0.3)
        worker.allow_absence(1.0)
        worker.anneal(100, 1.0, 0.1)
        assert_agrees(day, packed, worker.completed())
