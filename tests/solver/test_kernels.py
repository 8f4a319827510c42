"""The kernels against their twin, the evaluator."""

import random
from dataclasses import replace

import numpy as np
import pytest

from tdvrp import Break, Depot, Plan, Problem, Supplier, Unload, VehicleType, evaluate
from tdvrp.model.edits import with_calls
from tdvrp.schedule import Evaluator
from tdvrp.schedule.objective import route_score
from tdvrp.solver.memetic.individual import Tour
from tdvrp.solver.memetic.worker import SearchWorker
from tdvrp.solver.packing.day import pack
from tdvrp.solver.packing.indexes import check_indexes
from tdvrp.solver.parameters import Parameters
from tdvrp.solver.strain import Prices
from tdvrp.solver.vehicle_classes import vehicle_classes
from tests.days import line_day, random_day
from tests.solver.tiny_days import RULES, awkward_day, mixed_day


class Bench:
    """One worker on one day."""

    def __init__(self, day, seed=0, **parameters):
        self.day, self.evaluator = day, Evaluator(day)
        self.classes = vehicle_classes(self.evaluator)
        parameters = Parameters(scan_all_below=15, scanned_neighbours=4, tie_weight=0, **parameters)
        self.packed = pack(self.evaluator, day.suppliers, parameters, classes=self.classes)
        self.worker = SearchWorker(self.packed)
        self.worker.seed(seed)

    def route(self, tour):
        suppliers, depots = self.packed.suppliers, self.packed.depots
        calls = [suppliers[one - 1].id if one > 0 else Unload(0, depots[-1 - one].id) for one in tour.visits]
        return with_calls(self.classes[tour.vehicle].example, calls)

    def assert_agrees(self, individual):
        routes = self.evaluator.routes([self.route(tour) for tour in individual.tours])
        assert [broken.message for route in routes for broken in route.violations] == [], self.day.name
        scores = [route_score(self.day, route) for route in routes]
        costs = np.subtract(individual.costs, self.packed.vehicle_penalty)
        assert list(costs) == pytest.approx(scores, abs=1e-3, rel=1e-6), self.day.name
        prizes = self.packed.arrays.jobs["prize"]
        assert individual.absent_prize == prizes.sum() - prizes[individual.served].sum()

    def work_hard(self):
        worker = self.worker
        worker.load([])
        worker.insert_absent(builds_routes=len(self.day.suppliers) % 2)
        worker.anneal(300, 1.0, 0.1)
        self.assert_agrees(worker.best())
        plan = worker.completed()
        self.assert_agrees(plan)
        worker.load(plan.tours[1:], most_routes=max(len(plan.tours) - 1, 1))
        worker.anneal_out_absences(100, 0.3)
        worker.prices = Prices(absence=1.0)
        worker.anneal(100, 1.0, 0.1)
        self.assert_agrees(worker.completed())
        self.strain(plan)
        return plan

    def strain(self, plan):
        """Only loads and shifts may be strained, never in the best plan, and loading without prices mends them."""
        worker = self.worker
        worker.load(plan.tours, members=plan.served, prices=Prices(0.5, 0.5, 5.0))
        worker.anneal(200, 1.0, 1.0, strains=2.0)
        self.assert_agrees(worker.best().also_lacking(plan.absent_prize))
        present = worker.present()
        routes = self.evaluator.routes([self.route(tour) for tour in present.tours])
        self.strained_rules = {broken.rule for route in routes for broken in route.violations}
        assert self.strained_rules <= {"weight", "volume", "count", "longest shift"}, self.day.name
        assert worker.best_is_strained == bool(self.strained_rules), self.day.name
        worker.load(present.tours, members=plan.served, prices=Prices(0.5, 0.5, 5.0))
        assert worker.best_is_strained == bool(self.strained_rules), self.day.name
        worker.load(present.tours)
        self.assert_agrees(worker.completed())


def crowded_day(seed):
    """A random mix of all rules, with the suppliers of several tiny days, usual vehicles and balance."""
    draw = random.Random(seed)
    rules = {rule for rule in RULES if draw.random() < 0.4} - {"profile"}
    day = mixed_day(seed, rules)
    others = (mixed_day(seed + 1000 * turn, rules - {"tied"}).suppliers for turn in range(1, 2 + seed % 8))
    suppliers = [
        replace(one, id=f"S{number}", usual_vehicle=draw.choice(["", "", "Van 1"]) * (seed % 3 == 0))
        for number, one in enumerate((*day.suppliers, *(one for group in others for one in group)))
    ]
    return replace(day, suppliers=suppliers, balance=draw.choice([0, 0, 0.5]))


def test_any_order_gets_the_same_verdict_and_price():
    verdicts = []
    for seed in range(250):
        bench, draw = Bench(random_day(seed, 8)), random.Random(seed)
        for _ in range(8):
            tour = Tour(draw.randrange(len(bench.day.fleet)), tuple(draw.sample(range(1, 9), draw.randint(1, 4))))
            bench.worker.load([tour])
            verdicts.append(bench.worker.best().tours == (tour,))
            assert verdicts[-1] == (not bench.evaluator.route(bench.route(tour)).violations), seed
            bench.assert_agrees(bench.worker.best())
    assert 0.2 < sum(verdicts) / len(verdicts) < 0.8


def test_any_order_with_unloadings_gets_the_same_verdict_and_price():
    verdicts = []
    for seed in range(400):
        bench, draw = Bench(mixed_day(seed)), random.Random(seed)
        usable = [number for number, count in enumerate(bench.packed.vehicle_counts) if count]
        for _ in range(6):
            stops = draw.sample(range(1, len(bench.day.suppliers) + 1), draw.randint(1, 3))
            if bench.packed.depots:
                stops.insert(draw.randrange(len(stops) + 1), -draw.randint(1, len(bench.packed.depots)))
            tour = Tour(draw.choice(usable), tuple(stops))
            route = bench.evaluator.route(bench.route(tour))
            bench.worker.load([tour])
            bench.assert_agrees(found := bench.worker.best())
            # Kernels drop a call that serves no purpose, and the evaluator adds one that is missing.
            is_spelt_out = sum(one.kind in ("stop", "unload") for one in route.activities) == len(stops)
            if is_spelt_out and min(stops[0], stops[-1]) > 0:
                verdicts.append(found.tours == (tour,))
                assert verdicts[-1] == (not route.violations), (seed, tour)
    assert 0.2 < sum(verdicts) / len(verdicts) < 0.8


def day_of_trips(seed):
    """Sixteen suppliers who send, receive or both, and vans that must unload several times."""
    draw = random.Random(seed)
    suppliers = [
        Supplier(
            id=str(number), position=(draw.uniform(-9, 9), draw.uniform(-9, 9)), service=draw.choice([2, 15]),
            load=(draw.choice([10, 30, 50]),), deliver=(draw.choice([0, 0, 40]),),
        )
        for number in range(16)
    ]  # fmt: skip
    van = VehicleType(capacity=(100,), count=1, trips=None, unload_time=draw.choice([1, 20]), hourly_cost=24)
    depot = Depot(position=(0, 0), hours=(0, 1400))
    return Problem(depot=depot, suppliers=suppliers, fleet=[van], geographic=False, objective="cost")


def test_no_bound_hides_a_stops_cheapest_place_among_trips():
    with_call = 0
    for seed in range(120):
        bench, draw = Bench(day_of_trips(seed), driving_weight=0, estimate_margin=0), random.Random(seed)
        *others, stop = draw.sample(range(1, 17), 16)
        bench.worker.load([], members=others)
        ((_, visits),) = bench.worker.completed().tours
        tours = (
            Tour(0, (*visits[:gap], *added, *visits[gap:]))
            for gap in range(len(visits) + 1)
            for added in ((stop,), (stop, -1), (-1, stop))
        )
        routes = (bench.evaluator.route(bench.route(tour)) for tour in tours)
        least = min(route_score(bench.day, route) for route in routes if not route.violations)
        bench.worker.load([Tour(0, visits)])
        found = bench.worker.completed()
        assert found.costs == pytest.approx([least]), seed
        with_call += len(found.tours[0].visits) == len(visits) + 2
    assert 10 < with_call < 110


def test_a_break_is_not_waiting_that_a_stop_could_fill():
    day = day_of_trips(0)
    van = replace(day.fleet[0], capacity=(9000,), driver_break=Break(length=30, window=(0, 1440), after=60))
    worker = Bench(replace(day, fleet=[van])).worker
    worker.load([Tour(0, tuple(range(1, 6)))])
    (route,) = worker._work.routes[worker._work.routes["stop_count"] == 5]
    assert (route["estimate"] > 90, route["waiting"]) == (True, 0)


def test_annealing_keeps_every_rule_and_exact_costs():
    for seed in range(150):
        Bench(random_day(seed, 1 + seed % 30), seed).work_hard()
    for seed in range(100):
        Bench(awkward_day(seed), seed, blind_share=0.2).work_hard()


def test_annealing_keeps_the_rules_of_a_whole_day():
    benches = [Bench(crowded_day(seed), seed, blind_share=0.05) for seed in range(250)]
    plans = [bench.work_hard() for bench in benches]
    assert sum(any(tour.stops != tour.visits for tour in plan.tours) for plan in plans) > 80
    assert {"weight", "count", "longest shift"} <= {rule for bench in benches for rule in bench.strained_rules}


@pytest.mark.parametrize("geographic", [False, True])
def test_a_day_without_a_matrix_has_the_same_distances(geographic):
    day = random_day(5, 40, ["traffic"], "cost")
    if geographic:
        moved = [replace(one, position=(one.position.x / 90, 52 + one.position.y / 110)) for one in day.suppliers]
        day = replace(day, suppliers=moved, depot=replace(day.depot, position=(0, 52)), geographic=True)
    bench = Bench(replace(day, fleet=[replace(day.fleet[0], end="last stop", trips=None)]), largest_matrix=10)
    assert bench.packed.arrays.distance.size == 1
    assert len(bench.work_hard().served) > 30


def test_a_missing_road_does_not_round_real_legs_away():
    for seed in range(40):
        bench = Bench(day := replace(awkward_day(seed, "missing roads"), objective="distance"), seed)
        bench.worker.load([])
        bench.worker.insert_absent()
        bench.worker.anneal(2000, 5.0, 5.0)
        plan = bench.worker.completed()
        routes = [replace(bench.route(tour), number=number) for number, tour in enumerate(plan.tours, 1)]
        assert sum(plan.costs) == pytest.approx(evaluate(day, Plan(routes=routes)).distance, abs=1e-9)


@pytest.mark.parametrize("tour", [Tour(0, (5,)), Tour(1, (1,)), Tour(0, (1, 1)), Tour(0, (1, -1, 2)), Tour(0, (0, 1))])
def test_a_bad_index_never_reaches_the_kernels(tour):
    with pytest.raises(IndexError):
        Bench(line_day()).worker.load([tour])


@pytest.mark.parametrize("field", ["place", "first_window", "window_count", "depot", "pinned_slot"])
def test_a_bad_index_in_a_packed_day_is_found(field):
    arrays = Bench(line_day()).packed.arrays
    arrays.jobs[field][2] = 99
    with pytest.raises(IndexError):
        check_indexes(arrays)
