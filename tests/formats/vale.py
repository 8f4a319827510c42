"""The day that the frozen data folder of release 03d262c was made from."""

import datetime

from tdvrp.model import Depot, Problem, SpeedCurve, Supplier, Traffic, VehicleType, Zone

HARVEST = Traffic(
    name="Harvest",
    curves=[SpeedCurve(changes=[480, 570], factors=[1, 0.7, 0.95])],
    zones=[
        Zone(name="Bridge", outline=[(-1.16, 52.68), (-1.14, 52.68), (-1.15, 52.72)], curve=SpeedCurve(factors=[0.5]))
    ],
)
VALE = Problem(
    name="Vale",
    date=datetime.date(2031, 3, 5),
    geographic=True,
    depot=Depot(id="yard", name="Vale yard", position=(-1.2, 52.6), hours=(420, 1080)),
    other_depots=[Depot(id="home", name="Ines's home", position=(-1.22, 52.62), is_home=True)],
    fleet=[
        VehicleType(name="Luton", count=1, capacity=(1100, 9), driver="Ines", start="home", trips=2, unload_time=20),
        VehicleType(name="Hired", count=2, capacity=(800,), max_counts={"pallets": 4}, fixed_cost=90),
    ],
    suppliers=[
        Supplier(id="A", name="Mill", position=(-1.2, 52.7), load=(300,), service=25),
        Supplier(id="B", name="Müller's Dairy", address="4 Church Road", position=(-1.1, 52.7), load=(200,)),
        Supplier(id="C", name="Orchard", position=(-1.3, 52.65), load=(150,), counts={"pallets": 2}, service=25),
        Supplier(id="E", name="Apiary", position=(-1.35, 52.55), load=(40,), windows=[(600, 720)]),
    ],
    traffic=HARVEST,
)
