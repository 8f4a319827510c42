"""Each part of the default search does its job, and the search uses it."""

import os
import random
import sys
import threading
import time
from dataclasses import replace
from statistics import fmean

import pytest

from resources.samples import SAMPLES
from tdvrp import Depot, Problem, Supplier, VehicleType, evaluate, read
from tdvrp.model import SearchSettings
from tdvrp.solver.budget import Budget
from tdvrp.solver.memetic import evolution, parallel_annealing
from tdvrp.solver.memetic import search as phases
from tdvrp.solver.memetic.crossover import exchange_routes, insert_segment
from tdvrp.solver.memetic.individual import Individual, Tour
from tdvrp.solver.memetic.recombination import recombine
from tdvrp.solver.memetic.worker import SearchWorker
from tdvrp.solver.memetic.worker_pool import WorkerPool
from tdvrp.solver.packing.day import pack
from tdvrp.solver.parameters import Parameters
from tdvrp.solver.search import search
from tdvrp.solver.strain import Prices
from tests.days import line_day, random_day


def town(size, seed=0, objective="vehicles", **van):
    """Suppliers with hours of 1 to 4 hours, within 30 km."""
    draw = random.Random(seed)
    suppliers = []
    for number in range(size):
        opens = draw.randrange(450, 900, 10)
        suppliers.append(
            Supplier(
                id=str(number), position=(draw.uniform(-20, 20), draw.uniform(-20, 20)), service=10,
                load=(draw.randrange(20, 200),), windows=[(opens, opens + draw.choice([60, 120, 240]))],
            )
        )  # fmt: skip
    depot = Depot(position=(0, 0), hours=(420, 1200))
    fleet = [VehicleType(**{"capacity": (2500,), **van})]
    return Problem(depot=depot, suppliers=suppliers, fleet=fleet, geographic=False, objective=objective)


def planned(day, generations, seed=0, **parameters):
    settings = SearchSettings(generations=generations, threads=1, seed=seed)
    schedule = evaluate(day, search(day, settings, parameters=Parameters(**parameters)).plan)
    assert not schedule.violations and not schedule.unassigned
    return schedule


def individual(*routes, costs=None):
    return Individual(tuple(Tour(0, route) for route in routes), costs or (1.0,) * len(routes), 0)


def test_route_exchange_gives_a_child_whole_routes_of_both_parents():
    day = random_day(0, 8, [])
    packed = pack(day, day.suppliers, Parameters())
    mother, father = individual((1, 2), (3, 4), (5, 6), (7, 8)), individual((2, 1), (4, 3), (6, 5), (8, 7))
    children = [set(exchange_routes(mother, father, packed, random.Random(seed))) for seed in range(20)]
    assert all(sorted(stop for tour in child for stop in tour.stops) == list(range(1, 9)) for child in children)
    assert all(child & set(father.tours) and child & set(mother.tours) for child in children)


def test_segment_insertion_moves_a_piece_of_the_father_and_keeps_unloadings():
    mother, father = individual((1, -1, 2), (3, 4)), individual((1, 3), (2, 4))
    children = {
        tuple(tour.visits for tour in insert_segment(mother, father, random.Random(seed))) for seed in range(40)
    }
    assert children == {((1, -1, 2), (3, 4)), ((1, 3, -1, 2), (4,)), ((1, -1, 2, 4), (3,))}


def test_recombination_joins_the_good_routes_of_several_plans():
    day = replace(line_day(), objective="distance")
    best = individual((1, 2), (3, 4), costs=(10.0, 10.0))
    columns = [(Tour(0, (1, -1, 3)), 6.0), (Tour(0, (2, 4)), 7.0), (Tour(0, (1, 2, 3)), 5.0), (Tour(0, (4,)), 9.0)]
    packed = pack(day, day.suppliers, Parameters())
    chosen = recombine(packed, Parameters(), columns, best, 10.0, lambda: False)
    assert chosen == [Tour(0, (1, -1, 3)), Tour(0, (2, 4))]


@pytest.mark.parametrize("part", ["exchange_routes", "insert_segment", "recombine"])
def test_the_search_educates_what_each_operator_makes(monkeypatch, part):
    made, educated = [], []
    operator, educate = getattr(evolution, part), evolution.Evolution._educate
    monkeypatch.setattr(evolution, part, lambda *arguments: made.append(operator(*arguments)) or made[-1])
    monkeypatch.setattr(
        evolution.Evolution, "_educate", lambda *given, **named: educated.append(given[-2]) or educate(*given, **named)
    )
    planned(town(40), 80)
    assert sum(any(tours is child for tours in educated) for child in made) >= 3


def test_evolution_beats_one_long_annealing():
    days = [town(60, seed, "distance") for seed in range(6)]
    evolved, annealed = (sum(planned(day, 40, evolves=on).value for day in days) for on in (True, False))
    assert evolved < annealed


def test_fleet_reduction_saves_vans():
    days = [town(150, seed, capacity=(9000,)) for seed in range(4)]
    reduced, unreduced = (sum(planned(day, 15, reduces_fleet=on).vehicles for day in days) for on in (True, False))
    assert reduced < unreduced


def test_strain_finds_cheaper_plans_for_full_vans():
    day = read(SAMPLES[-1].path)
    day = replace(day, safety=0, fleet=[replace(van, trips=1, count=None, driver="") for van in day.fleet])
    strained, strict = (sum(planned(day, 40, seed, first_price=price).cost for seed in range(3)) for price in (10, 0))
    assert strained < 0.995 * strict


def test_a_strain_that_cannot_be_mended_is_given_up():
    """A price this low never ends an overload, so every strained plan needs more vans once it is mended."""
    day, prices = town(150, capacity=(700,)), {"first_price": 0.01, "least_price": 0.01, "highest_price": 0.01}
    watched, unwatched = (planned(day, 100, settling_share=0, longest_strain=share, **prices) for share in (0.08, 1))
    assert watched.value < 0.8 * unwatched.value


@pytest.mark.parametrize(("trips", "spreads"), [(1, True), (None, False)])
def test_only_nearly_full_vans_spread_a_route_as_overload(monkeypatch, trips, spreads):
    weight, overloaded, press = sum(one.weight for one in town(900).suppliers), [], SearchWorker.anneal_out_absences

    def note(worker, steps, temperature):
        overloaded.append(steps > 0 and worker.prices.overload > 0)
        press(worker, steps, temperature)

    monkeypatch.setattr(SearchWorker, "anneal_out_absences", note)
    planned(town(900, capacity=(weight / 73.9,), trips=trips), 3)
    assert overloaded and any(overloaded) == spreads


def test_stops_that_share_no_vehicle_are_not_neighbours():
    day = town(300)
    fleet = [replace(day.fleet[0], name=name, features={name}) for name in ("chilled", "crane")]
    suppliers = [replace(one, needs={fleet[at % 2].name}) for at, one in enumerate(day.suppliers)]
    arrays = pack(replace(day, suppliers=suppliers, fleet=fleet), suppliers, Parameters()).arrays
    needs = arrays.jobs["needs"]
    for near in (arrays.near_in_space, arrays.near_in_time):
        assert (needs[near[1:, :20]] == needs[1:301, None]).mean() > 0.98


@pytest.mark.skipif(sys.platform != "linux", reason="reads a thread's niceness")
@pytest.mark.parametrize("gives_way", [False, True])
def test_only_the_threads_of_a_search_give_way(gives_way):
    def niceness(_worker=None):
        return os.getpriority(os.PRIO_PROCESS, threading.get_native_id())

    day, own = town(5), niceness()
    pool = WorkerPool(pack(day, day.suppliers, Parameters()), 1, Budget(SearchSettings()), print, gives_way=gives_way)
    assert pool.submit(niceness).result() == min(own + 10 * gives_way, 19)
    pool.close()
    assert niceness() == own


def test_a_large_day_gives_up_routes_while_it_anneals():
    day = town(900, capacity=(1200,), trips=None)
    assert planned(day, 6).vehicles <= planned(day, 6, reduces_fleet=False).vehicles - 2


@pytest.mark.parametrize(("price", "counted"), [(0, 1000), (30, 300)])
def test_an_absence_with_a_price_is_counted_at_fewer_steps(price, counted):
    day = town(1, capacity=(1,))
    worker = SearchWorker(pack(day, day.suppliers, Parameters()))
    worker.load([], prices=Prices(absence=price))
    worker.anneal_out_absences(1000, 0.3)
    assert worker.failures[1] - Parameters().first_failures == pytest.approx(counted, rel=0.15)


@pytest.mark.parametrize(("apart_below", "apart_from", "tasks"), [(300, 0, {1, 2}), (100, 0, {2}), (300, 2, {2})])
def test_threads_work_apart_on_a_small_day_with_steps_to_spare(monkeypatch, apart_below, apart_from, tasks):
    sizes, take = set(), parallel_annealing.Cooling.take
    monkeypatch.setattr(
        parallel_annealing.Cooling, "take", lambda own, found: sizes.add(len(found)) or take(own, found)
    )
    day, settings = town(120, objective="distance"), SearchSettings(generations=10, threads=2)
    parameters = Parameters(apart_below=apart_below, apart_from=apart_from)
    plan, again = (search(day, settings, parameters=parameters).plan for _ in range(2))
    assert (sizes, plan, evaluate(day, plan).unassigned) == (tasks, again, ())


def test_a_mixed_fleet_starts_cooler_where_no_supplier_has_hours(monkeypatch):
    heats, day = [], town(40)
    monkeypatch.setattr(phases, "_run_stage", lambda _run, hot: heats.append(hot))
    day = replace(day, fleet=[*day.fleet, VehicleType(name="Small", capacity=(900,))])
    for suppliers in (day.suppliers, [replace(one, windows=()) for one in day.suppliers]):
        planned(replace(day, suppliers=suppliers), 1)
    assert heats[0] > Parameters().hot > heats[1]


def test_the_first_plan_of_a_large_day_is_near_the_last():
    day = town(2000, capacity=(1500,))
    last = planned(day, 8).value
    assert planned(day, 0).value < 1.4 * last < planned(day, 0, builds_routes_from=10_000).value


# The vans and values are the best that searches of 3,000 generations found.
@pytest.mark.parametrize(
    ("day", "vans", "value"),
    [
        (town(60, 1), 3, 605.1),
        (town(60, 2, "distance"), None, 554.3),
        (town(60, 3, "cost", capacity=(700,), trips=None, fixed_cost=80, hourly_cost=24), None, 2002.0),
    ],
)
def test_a_short_search_comes_within_two_per_cent(day, vans, value):
    schedules = [planned(day, 150, seed) for seed in range(3)]
    assert all(vans in (None, schedule.vehicles) for schedule in schedules)
    assert fmean(schedule.value for schedule in schedules) <= 1.02 * value


def test_a_long_search_first_cools_as_a_short_one_would(monkeypatch):
    stages = []
    monkeypatch.setattr(
        phases, "_run_stage", lambda run, _hot: stages.append(run.budget.seconds + run.budget.seconds_left)
    )
    for limit in (10, 60):
        search(line_day(), SearchSettings(time_limit=limit, threads=1))
    assert stages == pytest.approx([10, 9.5, 60], abs=0.01)


def test_a_stage_never_shares_a_worker_with_the_last_one(monkeypatch):
    busy, stages, run_stage = [], [], phases._run_stage

    def educate(_self, *arguments, **_named):
        busy.append(worker := arguments[-1])
        deadline = time.monotonic() + 5
        while not worker.halted and time.monotonic() < deadline:
            time.sleep(0.01)
        busy.remove(worker)
        return []

    monkeypatch.setattr(evolution.Evolution, "_educate", educate)
    monkeypatch.setattr(phases, "founder_count", lambda *_: 4)
    monkeypatch.setattr(phases, "_run_stage", lambda *arguments: stages.append(len(busy)) or run_stage(*arguments))
    parameters = Parameters(stage_ends=(0.4,), stage_growth=1)
    search(line_day(), SearchSettings(time_limit=0.5, threads=2), parameters=parameters)
    assert stages == [0, 0]


def test_a_stage_has_a_fraction_and_an_end_of_its_own():
    budget = Budget(SearchSettings(time_limit=1000))
    budget.begin_stage(0)
    assert (budget.fraction, budget.is_cut_short) == (1, True) and budget.whole_fraction < 0.5
    budget.begin_stage(2000)
    assert budget.fraction < 0.5 and not budget.is_cut_short and budget.seconds_left <= 1000
