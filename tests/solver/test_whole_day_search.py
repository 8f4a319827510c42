"""What the search does with each rule, on days that a reader can check by hand."""

from dataclasses import fields, replace

import numpy as np
import pytest

from tdvrp import Depot, InputError, Plan, Roads, Route, Supplier, Unload, VehicleType, evaluate, read, solve
from tdvrp.model import LegTable
from tdvrp.solver import supported
from tdvrp.solver.handover import keep_vehicles
from tests.days import line_day, plan_of, with_supplier, with_van
from tests.solver.test_search_parts import town


def planned(day, start=None, generations=10, **options):
    return evaluate(day, solve(day, generations=generations, threads=1, start=start, **options))


def calls(route):
    return [one.id for one in route.activities if one.kind in ("stop", "unload")]


def test_a_full_van_unloads_and_goes_out_again():
    (route,) = planned(with_van(line_day(), capacity=(200,), trips=None)).routes
    assert (route.trips, route.distance, route.duration) == (2, 40 + 80, 120 + 4 * 10 + 20)
    assert planned(with_van(line_day(), capacity=(200,))).vehicles == 2


def test_a_van_unloads_at_the_depot_on_its_way():
    day = line_day(other_depots=[Depot(id="east", position=(25, 0))])
    (route,) = planned(with_van(day, capacity=(200,), trips=None)).routes
    assert (calls(route)[2], route.distance) == ("east", 80)


def test_deliveries_make_room_before_pickups():
    day = with_van(line_day(), capacity=(300,))
    (route,) = planned(with_supplier(day, "D", load=(0,), deliver=(300,))).routes
    assert calls(route)[0] == "D"


def test_a_set_departure_is_kept():
    start = Plan(routes=[Route(stops=("B", "A"), departure=600, driver="Ann")])
    (route,) = planned(line_day(), start).routes
    assert (route.depart, route.driver, len(route.stops)) == (600, "Ann", 4)


def test_a_supplier_goes_to_its_only_van_and_stays_with_its_usual_one():
    day = with_van(line_day(objective="distance"), count=3, capacity=(200,))
    day = with_supplier(with_supplier(day, "A", only_vehicles={"Van 3"}), "D", usual_vehicle="van 2")
    assert {route.label: sorted(calls(route)) for route in planned(day).routes} == {
        "Van 3": ["A", "B"],
        "Van 2": ["C", "D"],
    }


@pytest.mark.parametrize("second_capacity", [200, 250])
def test_drivers_keep_their_routes(second_capacity):
    fleet = [
        VehicleType(name=name, count=1, driver=driver, capacity=(capacity,))
        for name, driver, capacity in (("Red", "Ann", 200), ("Blue", "Bo", second_capacity))
    ]
    for near, far in (("Red", "Blue"), ("Blue", "Red")):
        start = Plan(routes=[Route(vehicle_type=near, stops=("A",)), Route(vehicle_type=far, stops=("D", "C"))])
        for seed in range(4):
            routes = planned(line_day(fleet=fleet), start, seed=seed).routes
            assert {route.vehicle.name: sorted(calls(route)) for route in routes} == {near: ["A", "B"], far: ["C", "D"]}


def test_an_adopted_plan_keeps_drivers_and_locks():
    old = Plan(
        routes=[
            Route(number=1, stops=("A",), locked=True),
            Route(number=2, stops=("B",), driver="Ann"),
            Route(number=3, stops=("C", "D"), driver="Bo"),
        ]
    )
    new = Plan(routes=[Route(stops=("D", "C"), unloads=[Unload(1)]), Route(number=2, stops=("A", "B"))])
    kept = keep_vehicles(with_van(line_day(), trips=2), old, new)
    assert kept.routes == (*old.routes[:2], replace(old.routes[2], stops=("D", "C"), unloads=[Unload(1)]))


def test_fixed_costs_count_among_the_fewest_vans_but_not_in_the_value():
    fleet = [VehicleType(name="Lorry", fixed_cost=400, distance_cost=0.9), VehicleType(name="Own")]
    schedule = planned(line_day(fleet=fleet), target=80)
    assert ([route.vehicle.name for route in schedule.routes], schedule.value) == (["Own"], 80)


def test_with_no_costs_the_smallest_vehicle_goes_the_shortest_way():
    fleet = [VehicleType(name=str(size), capacity=(size,), distance_cost=0) for size in (3000, 500, 300, 1000)]
    day = with_supplier(line_day(fleet=fleet), "B", position=(-20, 0))
    assert [(route.vehicle.name, route.distance) for route in planned(day).routes] == [("500", 120)]


@pytest.mark.parametrize("extra", [0, 40])
def test_of_equal_distances_the_quicker_way_round_is_taken(extra):
    idle = [Supplier(id=f"at depot {number}", position=(0, 0)) for number in range(extra)]
    early = Supplier(id="early", position=(10, 0), windows=[(490, 500), (1000, 1010)])
    late = Supplier(id="late", position=(0, 10), windows=[(510, 520)], service=30)
    day = line_day(suppliers=[early, late, *idle])
    for seed in range(6):
        assert planned(replace(day, objective="distance"), seed=seed).duration < 70


def test_two_orders_at_one_gate_are_one_call():
    distance = np.array([[0, 10, 10, 20], [10, 0, 0, 10], [10, 0, 0, 10], [20, 10, 10, 0.0]])
    suppliers = [Supplier(id=name, position=(x, 0)) for name, x in (("M1", 10), ("M2", 10), ("F", 20))]
    roads = Roads(table=LegTable(kind="matrix", ids=("M1", "M2", "F"), distance=distance))
    for seed in range(12):
        assert calls(planned(line_day(suppliers=suppliers, roads=roads), seed=seed).routes[0])[1] != "F"


def test_suppliers_that_can_only_be_served_together_are_found_on_a_larger_day():
    day = town(40)
    positions = np.array([place.position for place in day.places])
    distance = np.linalg.norm(positions[:, None] - positions, axis=2)
    distance[:, 2] = distance[1, :] = np.inf
    distance[1, 2] = 1.0
    distance[3:, 1] = distance[2, 3:] = np.inf
    day = replace(day, roads=Roads(table=LegTable(kind="matrix", ids=tuple(day.numbers), distance=distance)))
    day = with_supplier(with_supplier(day, "0", windows=()), "1", windows=())
    assert ["0", "1"] in [calls(route) for route in planned(day, generations=40).routes]


def test_balance_evens_out_the_days():
    def spread(balance):
        day = replace(town(40, 4, capacity=(1400,), hourly_cost=24), balance=balance)
        day = replace(day, suppliers=[replace(one, windows=(), service=25) for one in day.suppliers])
        hours = [route.duration for route in planned(day, generations=30).routes]
        return max(hours) / min(hours)

    assert spread(1) < 1.15 < 1.4 < spread(0)


@pytest.mark.parametrize("algorithm", ["paper", "exact"])
@pytest.mark.parametrize(
    ("day", "words"),
    [
        (with_van(line_day(), trips=2), "second trips of Van"),
        (with_supplier(line_day(), "B", deliver=(5,)), "deliveries of Supplier B"),
        (with_supplier(line_day(), "B", grace=5), "the grace period of Supplier B"),
        (line_day(balance=0.5), '"balance"'),
    ],
)
def test_the_other_algorithms_refuse_a_rule_that_they_do_not_list(algorithm, day, words):
    with pytest.raises(InputError, match=words):
        solve(day, algorithm=algorithm, generations=1)


def test_every_supported_rule_is_a_field():
    for kind, names in supported._SUPPORTED.items():
        assert set(names.split()) < {field.name for field in fields(kind)}


def test_the_other_algorithms_refuse_a_set_departure():
    start = Plan(routes=[replace(plan_of("AB").routes[0], departure=600)])
    with pytest.raises(InputError, match="set departures"):
        solve(line_day(), algorithm="paper", start=start)


@pytest.mark.parametrize(
    ("name", "roads", "distance", "duration", "cost"),
    [
        ("01-long-shift-rush.xlsx", None, 130.1, 215, None),
        ("02-night-traffic.xlsx", None, 57.8, 183, None),
        ("03-hired-lorry.xlsx", None, None, None, 9.78),
        ("07-open-overnight.csv", None, 5.8, 19, None),
        ("08-pair.csv", "08-one-way-roads.csv", 30, 40, None),
        ("08-pair.csv", "08-slow-direct-roads.csv", 30, 40, None),
        ("10-only-day-rate.xlsx", None, 51.1, None, 150),
        ("12-no-road-order.tdvrp", None, 99, None, None),
    ],
)
def test_the_shared_faults_are_right(data, name, roads, distance, duration, cost):
    folder = data / "faults" / "rules"
    schedule = planned(read(folder / name, roads=roads and folder / roads), generations=50)
    found = round(schedule.distance, 1), round(schedule.duration), round(schedule.cost, 2)
    assert not schedule.unassigned
    assert all(right in (None, own) for right, own in zip((distance, duration, cost), found, strict=True)), found
