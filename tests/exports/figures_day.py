"""A day whose figures can be checked by hand, and differ, so that none can stand in for another.

    Van 1, Ana    km   min  arrive  start  leave   collects         delivers   then on board
    Yard                                   08:00                               45 kg
    Mill          11    14  08:14   08:20  08:32   120 kg, 1.5 m³              165 kg, 1.5 m³    waits 6 min to open
    Forge          7     9  08:41   08:44  09:00   230 kg, 2.25 m³  45 kg      350 kg, 3.75 m³   3 min to report in
    Yard          13    17  09:17   09:17  09:42                               nothing
    Dairy         19    23  10:05   10:47  10:55   310 kg, 0.5 m³              310 kg, 0.5 m³    break 10:10 to 10:40
    Yard          21    27  11:22
                  71    90  202 min in all, 6 + 5 + 7 = 18 of them waiting. Cost 40 + 71 * 0.5 + 202 * 0.3 = 136.10

    Van 2, Rui
    Yard                                   08:05
    Quarry         4     5  08:10   08:10  08:29   65 kg, 0.25 m³
    Yard           6     8  08:37
                  10    13  32 min in all. Cost 40 + 10 * 0.5 + 32 * 0.3 = 54.60

Together: 81 km, 234 min, a cost of 190.70, and 725 kg and 4.5 m³ collected.
"""

import datetime

import numpy as np

from tdvrp.model import Break, Depot, LegTable, Plan, Problem, Project, Roads, Route, Supplier, VehicleType

# From and to, as place numbers: km and minutes.
LEGS = {(0, 1): (11, 14), (1, 2): (7, 9), (2, 0): (13, 17), (0, 3): (19, 23), (3, 0): (21, 27)}
LEGS |= {(0, 4): (4, 5), (4, 0): (6, 8)}


def figures_day():
    distance, time = 50 * (1 - np.eye(5)), 60 * (1 - np.eye(5))
    for leg, (km, minutes) in LEGS.items():
        distance[leg], time[leg] = km, minutes
    suppliers = [
        Supplier(id="M", name="Mill", position=(-8.51, 41.21), load=(120, 1.5), service=12, windows=[(500, 570)]),
        Supplier(id="F", name="Forge", position=(-8.52, 41.26), load=(230, 2.25), service=16, setup=3, deliver=(45,)),
        Supplier(id="D", name="Dairy", position=(-8.73, 41.03), load=(310, 0.5), service=8, windows=[(647, 735)]),
        Supplier(id="Q", name="Quarry", position=(-8.64, 41.14), load=(65, 0.25), service=19),
    ]
    van = VehicleType(
        capacity=(500, 9), trips=2, unload_time=25, driver_break=Break(length=30, window=(610, 640)),
        fixed_cost=40, distance_cost=0.5, hourly_cost=18,
    )  # fmt: skip
    problem = Problem(
        name="By hand",
        date=datetime.date(2027, 3, 1),
        depot=Depot(name="Yard", position=(-8.6, 41.15), hours=(420, 1080)),
        suppliers=suppliers,
        fleet=[van],
        roads=Roads(table=LegTable(kind="matrix", ids=tuple("MFDQ"), distance=distance, time=time)),
        objective="duration",
    )
    routes = [
        Route(number=1, driver="Ana", stops="MFD", unloads=[(2, "")], departure=480),
        Route(number=2, driver="Rui", stops="Q", departure=485),
    ]
    return Project(problem=problem, plan=Plan(routes=routes))
