"""VRPLIB instances with depots, reloads, costs and allowed stops, and their solution files."""

from pathlib import Path

import pytest

import tdvrp
from tdvrp import InputError, Plan, Route, Unload
from tdvrp.formats.instances.sol import read_sol
from tests.days import line_day

# Depots at 0 and 100 on a line, and stops at 10, 20 and 90.
FLEET = """NAME: LINE
TYPE: MDVRPTW
EDGE_WEIGHT_TYPE: EUC_2D
DIMENSION: 5
VEHICLES: 3
SERVICE_TIME: 5
NODE_COORD_SECTION
1 0 0
2 100 0
3 10 0
4 20 0
5 90 0
DEMAND_SECTION
1 0
2 0
3 8
4 8
5 8
TIME_WINDOW_SECTION
1 0 500
2 0 400
3 0 500
4 0 500
5 0 500
RELEASE_TIME_SECTION
1 0
2 0
3 0
4 50
5 0
CAPACITY_SECTION
1 10
2 10
3 30
VEHICLES_FIXED_COST_SECTION
1 7
2 7
3 100
VEHICLES_UNIT_DISTANCE_COST_SECTION
1 1
2 1
3 2
VEHICLES_DEPOT_SECTION
1 1
2 1
3 2
VEHICLES_RELOAD_DEPOT_SECTION
1 1
2 1
VEHICLES_ALLOWED_CLIENTS_SECTION
1 3 4
2 3 4
3 4 5
DEPOT_SECTION
1
2
EOF
"""
SOLUTION = "Route #1:\nRoute #2: 2 0 3\nRoute #3: 4\nCost 207.0\n"


@pytest.fixture
def read(tmp_path):
    def read(text=FLEET, **options):
        (tmp_path / "line.vrp").write_text(text, encoding="utf-8")
        return tdvrp.read(tmp_path / "line.vrp", **options)

    return read


def test_like_vehicles_become_one_type(read):
    day = read()
    fleet = [(van.name, van.count, van.capacity, van.start, van.trips, van.unload_time) for van in day.fleet]
    assert fleet == [("Van A", 2, (10,), "depot", None, 0), ("Van B", 1, (30,), "depot 2", 1, 0)]
    assert [(one.id, one.only_vehicles, one.ready_at_depot, one.service) for one in day.suppliers] == [
        ("2", {"Van A"}, None, 5),
        ("3", set(), 50, 5),
        ("4", {"Van B"}, None, 5),
    ]
    assert ([depot.hours for depot in day.depots], day.objective) == ([(0, 500), (0, 400)], "cost")


def test_a_solution_names_vehicles_and_reloads_and_is_written_as_it_was_read(read, tmp_path):
    day = read()
    plan = read_sol(SOLUTION, day)
    assert plan.routes == (
        Route(vehicle_type="Van A", number=2, stops=("2", "3"), unloads=[Unload(1, "depot")]),
        Route(vehicle_type="Van B", number=1, stops=("4",)),
    )
    schedule = tdvrp.evaluate(day, plan)
    assert (schedule.violations, schedule.value) == ((), 7 + 60 + 100 + 2 * 20)
    tdvrp.write(tmp_path / "plan.sol", day, plan)
    assert (tmp_path / "plan.sol").read_text(encoding="ascii") == SOLUTION


def test_a_depot_at_the_ends_of_a_route_is_no_reload():
    assert read_sol("Route #1: 0 2 1 0", line_day()) == Plan(routes=[Route(stops="BA")])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Route #4: 2", "no vehicle 4"),
        ("Route #1: 2\nRoute #1: 3", "row 2: Route #1 is given twice"),
        ("Route #1: 5", "from 2 to 4"),
    ],
)
def test_a_solution_of_another_instance_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read_sol(text, read())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("VEHICLES: 3\n", "", "VEHICLES is missing"),
        ("VEHICLES: 3", "VEHICLES: 2000000000", "the limit is 100,000"),
        ("VEHICLES: 3", "VEHICLES: 3\nCAPACITY: 5", "both CAPACITY and CAPACITY_SECTION"),
        ("3 30\n", "", "CAPACITY_SECTION has no row for vehicle 3"),
        ("3 30\n", "3 30 4\n", "row 34: CAPACITY_SECTION takes 2 numbers"),
        ("3 30\n", "4 30\n", "row 34: There is no vehicle 4"),
        ("3 30\n", "2 30\n", "row 34: Vehicle 2 is in CAPACITY_SECTION twice"),
        ("3 2\nVEHICLES_RELOAD", "3 5\nVEHICLES_RELOAD", "row 46: There is no depot 5"),
        ("3 2\nVEHICLES_RELOAD", "VEHICLES_RELOAD", "needs one depot for vehicle 3"),
        ("3 4 5\n", "3 4\n", "No vehicle may visit node 5"),
        ("2 0\n3 8", "2 1\n3 8", "a demand at the depot"),
    ],
)
def test_a_fault_in_the_fleet_is_named(read, old, new, message):
    with pytest.raises(InputError, match=message):
        read(FLEET.replace(old, new))


@pytest.mark.parametrize(
    ("rounding", "leg"), [("none", 13**0.5), ("integer", 4), ("tenths-down", 3.6), ("thousandths", 3.606)]
)
def test_each_leg_is_rounded_in_length_and_time(read, rounding, leg):
    day = read(FLEET.replace("3 10 0", "3 2 3"), round=rounding)
    [route] = tdvrp.evaluate(day, Plan(routes=[Route(vehicle_type="Van A", stops=["2"])])).routes
    assert (route.distance, route.duration) == pytest.approx((2 * leg, 2 * leg + 5))


def test_only_a_benchmark_is_rounded(read):
    with pytest.raises(InputError, match="no way of rounding"):
        read(round="up")
    with pytest.raises(InputError, match="Leave out --round"):
        tdvrp.read(Path(__file__).parent / "fixtures" / "release-0.1" / "margin.tdvrp", round="integer")
