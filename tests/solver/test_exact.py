import threading
import time
from dataclasses import replace
from itertools import combinations, permutations

import highspy
import numpy as np
import pytest

from tdvrp.errors import InputError
from tdvrp.formats.instances.reader import read_instance
from tdvrp.model import Break, Depot, LegTable, Plan, Roads, Route, SearchSettings, SpeedCurve, Traffic, VehicleType
from tdvrp.model.problem import OBJECTIVES
from tdvrp.schedule import Evaluator, evaluate
from tdvrp.schedule.objective import rank, route_score
from tdvrp.solver.exact import model as exact_model
from tdvrp.solver.exact import proof as exact_proof
from tdvrp.solver.exact import search as exact_search
from tdvrp.solver.exact.network import usable_arcs
from tdvrp.solver.exact.search import search_exact
from tdvrp.solver.progress import Outcome
from tdvrp.solver.search import search
from tests.days import line_day, random_day, with_supplier, with_van
from tests.solver.enumeration import best_plan
from tests.solver.tiny_days import awkward_day

PATIENT = SearchSettings(time_limit=300)
RULE_SETS = [
    ("traffic",),
    ("traffic", "zones", "volume", "finish"),
    ("traffic", "windows", "few", "priority"),
    ("traffic", "zones", "types", "features", "few"),
]


def from_nothing(day, settings=PATIENT, **options):
    """HiGHS alone: the default search has no part in the answer."""
    return search_exact(day, settings, **options)


def rank_of(day, plan):
    return rank(day, evaluate(day, plan))


def best_by_enumeration(day):
    evaluator = Evaluator(day)

    def best_route(vehicle, stops):
        routes = evaluator.routes([Route(vehicle_type=vehicle.name, stops=order) for order in permutations(stops)])
        legal = [route for route in routes if not route.violations]
        return min(legal, key=lambda route: route_score(day, route)).route if legal else None

    ids = [supplier.id for supplier in day.suppliers]
    groups = [group for size in range(1, len(ids) + 1) for group in combinations(ids, size)]
    routes = [route for vehicle in day.fleet for group in groups if (route := best_route(vehicle, group))]

    def plans(left):
        if not left:
            yield ()
            return
        yield from plans(left[1:])
        for route in routes:
            if left[0] in route.stops and set(route.stops) <= set(left):
                yield from ((route, *rest) for rest in plans([stop for stop in left if stop not in route.stops]))

    return min(rank(day, evaluator.schedule(Plan(routes=plan))) for plan in plans(ids))


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("rules", RULE_SETS, ids="+".join)
def test_it_agrees_with_enumeration(rules, objective):
    day = random_day(7 * RULE_SETS.index(rules) + OBJECTIVES.index(objective), 5, rules, objective)
    outcome, best = from_nothing(day), best_by_enumeration(day)
    assert outcome.proven
    assert rank_of(day, outcome.plan) == pytest.approx(best, abs=1e-4)
    assert outcome.bound == pytest.approx(evaluate(day, outcome.plan).value, abs=1e-3)


@pytest.mark.parametrize(("seed", "objective"), list(enumerate(OBJECTIVES)))
def test_it_agrees_with_the_default_search_in_traffic(seed, objective):
    day = random_day(seed, 8, ["traffic"], objective)
    cold, warm = from_nothing(day), search_exact(day, PATIENT, warm_start=search)
    default = search(day, SearchSettings(generations=10, threads=1))
    assert cold.proven and warm.proven
    assert rank_of(day, cold.plan) == pytest.approx(rank_of(day, default.plan), abs=1e-4)
    assert rank_of(day, cold.plan) == pytest.approx(rank_of(day, warm.plan), abs=1e-4)


@pytest.mark.parametrize("seed", range(10))
def test_it_reaches_the_independently_enumerated_optimum_of_nights_and_odd_roads(seed):
    day = with_van(awkward_day(seed), longest_shift=None, driver_break=None)
    outcome = from_nothing(day)
    assert outcome.proven
    assert rank_of(day, outcome.plan) == pytest.approx(rank_of(day, best_plan(day)), abs=1e-3)


def test_among_plans_with_the_fewest_vans_fixed_costs_count():
    hired, own = VehicleType(name="Lorry", fixed_cost=400, distance_cost=0.9), VehicleType(name="Own")
    outcome = from_nothing(line_day(fleet=[hired, own]))
    assert outcome.proven and outcome.bound == pytest.approx(80)
    assert [route.vehicle_type for route in outcome.plan.routes] == ["Own"]


def test_of_two_equally_short_routes_it_takes_the_quicker():
    day = with_supplier(line_day(objective="distance"), "A", windows=[(480, 495), (900, 1000)])
    day = with_supplier(replace(day, suppliers=day.suppliers[:2]), "B", windows=[(520, 530)])
    schedule = evaluate(day, from_nothing(day).plan)
    assert (schedule.distance, schedule.duration) == (40, 65)


def test_a_night_shift_meets_the_next_mornings_traffic_and_hours():
    rush = Traffic(curves=[SpeedCurve(changes=[300, 420], factors=[1, 0.5, 1])])
    day = line_day(depot=Depot(position=(0, 0), hours=(1320, 1920)), traffic=rush, objective="duration")
    day = replace(day, suppliers=[replace(day.supplier("D"), windows=[(300, 300)])])
    outcome = from_nothing(day)
    assert outcome.proven and outcome.bound == pytest.approx(40 + 10 + 80)


def test_suppliers_on_a_one_way_loop_are_served_together():
    distance = np.array([[0, 10, np.inf], [np.inf, 0, 10], [10, np.inf, 0]])
    day = line_day(roads=Roads(table=LegTable(kind="matrix", ids="AB", distance=distance)))
    outcome = from_nothing(replace(day, suppliers=day.suppliers[:2]))
    assert outcome.proven and [route.stops for route in outcome.plan.routes] == [("A", "B")]


def test_it_improves_on_a_poor_warm_start(monkeypatch):
    one_van_each = Plan(routes=[Route(number=number, stops=(stop,)) for number, stop in enumerate("ABCD", 1)])
    monkeypatch.setattr(exact_search, "warm_up", lambda _: None)
    outcome = search_exact(line_day(), PATIENT, warm_start=lambda *_, **__: Outcome(plan=one_van_each))
    assert outcome.proven
    assert rank_of(line_day(), outcome.plan) == pytest.approx((0, 0, 1, 80))


def test_it_proves_c101(data):
    path = data / "solomon" / "C101.txt"
    day = read_instance(path, path.read_bytes())
    outcome = search(day, replace(PATIENT, algorithm="exact"))
    schedule = evaluate(day, outcome.plan)
    assert outcome.proven
    assert (schedule.vehicles, round(schedule.distance, 2), round(outcome.bound, 2)) == (10, 828.94, 828.94)


def test_a_leg_that_meets_rush_hour_bends_where_the_speed_changes():
    day = line_day(traffic=Traffic(curves=[SpeedCurve(changes=[600], factors=[1, 0.5])]), objective="duration")
    [outward] = [arc for arc in usable_arcs(day, day.suppliers) if (arc.origin, arc.target) == (0, 1)]
    assert outward.pieces == ((480, 590, 490, 600), (590, 600, 600, 620), (600, 1030, 620, 1050))


def test_arcs_that_no_legal_route_could_use_are_left_out():
    day = with_supplier(with_supplier(line_day(), "A", windows=[(480, 500)]), "D", load=(950,))
    legs = {(arc.origin, arc.target) for arc in usable_arcs(day, day.suppliers)}
    assert legs == {(0, 1), (0, 2), (0, 3), (0, 4), (1, 0), (2, 0), (3, 0), (4, 0), (1, 2), (1, 3), (2, 3), (3, 2)}


@pytest.mark.parametrize(
    ("closes", "capacity", "fewest"), [(520, 1000, 2), (1000, 1000, 1), (1000, 150, 4), (1000, 200, 2)]
)
def test_loads_and_clashing_hours_bound_the_fleet(closes, capacity, fewest):
    day = with_van(with_supplier(line_day(), "D", windows=[(520, 520)]), capacity=(capacity,))
    day = with_supplier(day, "A", windows=[(510, closes)])
    assert (
        exact_model.ArcFlowModel(day, day.suppliers, list(usable_arcs(day, day.suppliers))).fewest_vehicles() == fewest
    )


def test_suppliers_at_one_door_cannot_form_a_loop_of_their_own():
    day = line_day()
    day = replace(day, suppliers=[replace(one, position=(30, 0), load=(0,), service=0) for one in day.suppliers])
    outcome = from_nothing(day)
    assert outcome.proven
    assert rank_of(day, outcome.plan) == pytest.approx((0, 0, 1, 60))


def test_an_optimum_that_the_evaluator_refuses_is_cut_off(monkeypatch):
    # The model sees a roomier van than the evaluator does, as HiGHS's tolerances would let it.
    day, model = with_van(line_day(), capacity=(300,)), exact_model.ArcFlowModel
    monkeypatch.setattr(model, "_add_load", lambda *_: None)
    monkeypatch.setattr(model, "fewest_vehicles", lambda self: 0)
    outcome = from_nothing(day)
    assert outcome.proven
    assert rank_of(day, outcome.plan) == pytest.approx((0, 0, 2, 100))


def test_a_large_model_gains_its_loads_once_a_solution_is_too_heavy(monkeypatch):
    monkeypatch.setattr(exact_model, "_FEW_ARCS", 0)
    monkeypatch.setattr(exact_model.ArcFlowModel, "forbid", lambda *_: pytest.fail("the loads were not added"))
    day = with_van(line_day(objective="distance"), capacity=(200,))
    outcome = from_nothing(day)
    assert outcome.proven
    assert rank_of(day, outcome.plan) == pytest.approx((0, 0, 0, 40 + 80))


def test_suppliers_that_no_van_can_serve_are_left_out():
    day = with_supplier(with_supplier(line_day(), "D", load=(5000,)), "C", needs={"chilled"})
    outcome = from_nothing(with_supplier(day, "A", position=None))
    assert outcome.proven
    assert [route.stops for route in outcome.plan.routes] == [("B",)]


@pytest.mark.parametrize(
    "day", [line_day(suppliers=[]), with_van(line_day(), count=0), with_van(line_day(), capacity=(1,))]
)
def test_a_day_with_nothing_to_do_gives_the_empty_plan(day):
    assert from_nothing(day).plan == Plan()


def test_an_unfinished_proof_gives_a_true_bound_and_says_so(monkeypatch):
    monkeypatch.setattr(exact_proof, "_NODES_A_GENERATION", 1)
    day = random_day(3, 7, ["traffic"], "duration")
    day = replace(day, suppliers=[replace(one, windows=()) for one in day.suppliers])
    outcome = search_exact(day, SearchSettings(generations=1), warm_start=search)
    schedule = evaluate(day, outcome.plan)
    assert not outcome.proven and not schedule.violations and not schedule.unassigned
    assert sum(one.service for one in day.suppliers) < outcome.bound < schedule.value
    assert outcome.notes[0].startswith("No plan takes less than ")


def test_stop_keeps_a_legal_plan_and_leaves_nothing_running():
    day, reports = random_day(1, 30, ["traffic"], "duration"), []
    outcome = from_nothing(day, on_progress=reports.append, should_stop=lambda: len(reports) >= 3)
    assert not outcome.proven and outcome.notes and not evaluate(day, outcome.plan).violations
    deadline = time.monotonic() + 60
    for thread in threading.enumerate():
        if thread.name == "HiGHS":
            thread.join(deadline - time.monotonic())
            assert not thread.is_alive()


@pytest.mark.filterwarnings("error::pytest.PytestUnhandledThreadExceptionWarning")
def test_it_ends_its_thread_cleanly_with_highspy_1_15(monkeypatch):
    resets = []

    class OlderHighs(highspy.Highs):
        resetThreadScheduler = None
        resetGlobalScheduler = staticmethod(resets.append)

    monkeypatch.setattr(highspy, "Highs", OlderHighs)
    assert from_nothing(line_day()).proven and resets


def test_the_same_seed_gives_the_same_plan():
    day = random_day(5, 7, ["traffic"], "distance")
    assert from_nothing(day).plan == from_nothing(day).plan


def test_it_names_each_rule_that_it_does_not_cover():
    day = with_van(line_day(safety=0.5), longest_shift=300, driver_break=Break(length=30, window=(700, 800)))
    with pytest.raises(InputError) as refused:
        from_nothing(day)
    assert [fault.cause.removeprefix("The exact algorithm does not cover ") for fault in refused.value.faults] == [
        "the driver's break of Van.",
        "the longest shift of Van.",
        "a safety margin.",
    ]


def test_it_refuses_large_days(monkeypatch):
    with pytest.raises(InputError, match=r"does not cover 101 suppliers\. Keep at most 100"):
        from_nothing(random_day(0, 101, []))
    monkeypatch.setattr(exact_search, "MOST_PIECES", 10)
    with pytest.raises(InputError, match="over 10 combinations"):
        from_nothing(line_day())
