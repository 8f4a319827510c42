"""Projects in which no field has its default. `fixtures/version-N.tdvrp` are these, as each version saved them."""

import datetime
import math
from dataclasses import replace

import numpy as np

from tdvrp.model import (
    Break,
    Depot,
    Done,
    LegTable,
    PaperSettings,
    Plan,
    Point,
    Problem,
    Project,
    Roads,
    Route,
    SearchSettings,
    SpeedCurve,
    Supplier,
    Traffic,
    Uncertainty,
    UnderWay,
    Unload,
    VehicleLog,
    VehicleType,
    Zone,
)
from tdvrp.model.under_way import Setback


def version_1_project():
    distance = np.array([[0, 1 / 3, 2.1], [0.7, 0, math.inf], [2.2, 1e-9, 0]])
    time = np.array([[0, 1.1, 3], [2, 0, math.inf], [4, 5, 0]], np.float32)
    table = LegTable(
        kind="map",
        source="região.osm.pbf",
        profile="truck",
        ids=("007", "B"),
        positions=(Point(1.5, 2.5), Point(0.1, -0.2), None),
        distance=distance,
        time=time,
        road_class=np.array([[0, 1, 0], [1, 0, 1], [0, 0, 0]], np.uint8),
        period_changes=(540.0,),
        period_times=np.stack([time, time * 2]),
    )
    supplier = Supplier(
        id="007",
        name='Łódź 北京 "=1+1" <b>A&B</b>',
        position=(0.1, -0.2),
        load=(1250.5, 2.25),
        windows=[(480, 720), (1380, 1530)],
        service=12.5,
        needs={"tail lift", "chilled"},
        priority=3,
        address="Unit 4, Mill Lane",
        contact="Goods out desk",
        phone="+44 117 496 0000",
        notes="Ring twice.\nGate B.",
    )
    truck = VehicleType(
        name="Truck",
        count=2,
        capacity=(math.inf, 18.5),
        shift=(360, 1560),
        longest_shift=540,
        driver_break=Break(length=45, window=(690, 840)),
        fixed_cost=80,
        distance_cost=0.7,
        hourly_cost=31,
        speed_factor=0.9,
        features={"chilled", "tail lift"},
    )
    zone = Zone(name="Centre", outline=[(0, 0), (1, 0), (0, 1)], curve=SpeedCurve(changes=[450], factors=[1, 0.3]))
    curves = [SpeedCurve(changes=[420, 570], factors=[1, 0.55, 0.9]), SpeedCurve(factors=[1.2])]
    route = Route(
        vehicle_type="Truck",
        number=2,
        stops=["007"],
        locked=True,
        pinned={"007"},
        driver="Early shift",
        departure=455.5,
    )
    return Project(
        problem=Problem(
            name="Every feature",
            date=datetime.date(2026, 3, 9),
            depot=Depot(id="D", name="Armazém", position=(1.5, 2.5), hours=(300, 1600), address="Dock Road"),
            suppliers=[supplier, Supplier(id="B", skipped=True)],
            fleet=[truck, VehicleType()],
            traffic=Traffic(name="Mondays", curves=curves, zones=[zone]),
            roads=Roads(detour=1.45, speed=52, table=table),
            objective="cost",
            geographic=False,
            real_units=False,
            finish_by_closing=True,
            safety=0.25,
        ),
        plan=Plan(routes=[route, Route()]),
        plan_is_stale=True,
        search=SearchSettings(
            algorithm="paper",
            time_limit=45,
            generations=900,
            stagnation=70,
            target=123.5,
            seed=11,
            threads=3,
            paper=PaperSettings(population=40, tournament=5, overlap=0.2, mutation_rate=0.03, heuristic_share=0.75),
        ),
        uncertainty=Uncertainty(driving=0.3, loading=0.15, whole_day=0.05, days=250),
    )


def version_2_project():
    old = version_1_project()
    day, (truck, van), (first, second) = old.problem, old.problem.fleet, old.problem.suppliers
    first = replace(
        first,
        deliver=(40, 0.5),
        counts={"pallets": 2},
        deliver_counts={"pallets": 1, "roll cages": 3},
        due_at_depot=960,
        ready_at_depot=420,
        setup=4,
        grace=15,
        only_vehicles={"Truck", "Ana"},
        usual_vehicle="Truck 2",
        days={0, 3},
    )
    van = replace(
        van,
        count=1,
        driver_break=Break(length=30, after=270),
        max_counts={"pallets": 6},
        driver="Ana",
        available=False,
        trips=None,
        unload_time=12.5,
        start="H",
        end="last stop",
        unload_at={"D", "E"},
        max_stops=14,
        max_distance=180.5,
        profile="van",
    )
    done = [
        Done(kind="start", id="D", arrive=455.5, start=455.5, leave=455.5, deliveries=["007"]),
        Done(kind="stop", id="007", arrive=470, start=480, leave=495, load=(1100.0, 2.0), confirmed=True),
        Done(kind="stop", id="B", arrive=500, start=500, leave=505, failed=True),
    ]
    log = VehicleLog(vehicle_type="Truck", number=2, done=done, free_from=640, out_of_service=True)
    day = replace(
        day,
        suppliers=[first, replace(second, fault='"lots" is not a number.')],
        fleet=[replace(truck, trips=3), van],
        roads=replace(day.roads, other_tables=[replace(day.roads.table, profile="van")]),
        other_depots=[Depot(id="E", name="East", position=(3, 1)), Depot(id="H", name="Home", is_home=True)],
        balance=0.4,
        late_price=2.5,
        loyalty=9,
        under_way=UnderWay(
            now=600,
            logs=[log],
            pace=SpeedCurve(changes=[590], factors=[1, 0.8]),
            setbacks=[Setback(id="B", kind="postponed", windows=[(480, 520)])],
            morning=Plan(routes=[Route(vehicle_type="Truck", number=2, stops=["007", "B"])]),
            issued=old.plan,
            new_orders=("B",),
        ),
    )
    return replace(
        old,
        problem=day,
        plan=Plan(routes=[replace(old.plan.routes[0], unloads=[Unload(0), Unload(1, "E")]), Route()]),
        baseline=Plan(routes=[Route(stops=["B", "007"])]),
    )


def full_project():
    """Give a new field its value here."""
    old = version_2_project()
    first, second = old.problem.suppliers
    first = replace(first, usual_grace=5, email="gate@example.com")
    return replace(old, problem=replace(old.problem, suppliers=[first, second]))
