"""Planned days for the pack and the exports."""

import datetime
import math
import random
from dataclasses import replace
from itertools import pairwise

from tdvrp.model import Break, Depot, Done, Plan, Problem, Project, Route, Supplier, UnderWay, VehicleLog, VehicleType
from tdvrp.model.edits import move_stops
from tdvrp.schedule import evaluate

AWKWARD_NAMES = ("=1+1", "<b>A&B</b>", "Łódź 北京", "@SUM(A1)", '-2+3 "fine", office; AVATAR', "_x0041_ 100% {0}")
LONG_NAME = "Cooperativa Agrícola e Vitivinícola dos Produtores Reunidos do Vale Superior do Douro e Afluentes"


def town_day(names, *, per_route=None, **changes):
    """Suppliers on a wobbly ring round a depot in Porto, visited in order."""
    draw = random.Random(1)
    suppliers = []
    for number, name in enumerate(names, 1):
        turn, reach = 2 * math.pi * number / len(names), draw.uniform(0.012, 0.02)
        suppliers.append(
            Supplier(
                id=f"{number:03}",
                name=name,
                position=(-8.615 + 1.5 * reach * math.cos(turn), 41.16 + reach * math.sin(turn)),
                load=(12.5,),
                service=5,
                windows=[(480, 1140)],
                address=f"Rua das Oficinas {number}, Porto",
                contact="Goods out desk",
                phone="+351 220 000 000",
                notes="Ring at the side gate" * (number % 3 == 0),
            )
        )
    problem = Problem(
        **{
            "name": "Porto pickups",
            "date": datetime.date(2027, 3, 1),
            "depot": Depot(position=(-8.615, 41.16), hours=(420, 1200), address="Rua do Armazém 1, Porto"),
            "suppliers": suppliers,
            "fleet": [VehicleType(capacity=(1000,), driver_break=Break(length=30, window=(690, 810)))],
            **changes,
        }
    )
    ids, size = [supplier.id for supplier in suppliers], per_route or len(names) or 1
    routes = [Route(number=n, stops=ids[at : at + size]) for n, at in enumerate(range(0, len(ids), size), 1)]
    return Project(problem=problem, plan=Plan(routes=routes))


def island_day(side=1):
    """A mill across the date line from its depot, which lies west of that for a `side` of 1 and east for -1."""
    mill = Supplier(id="Mill", position=(-179.7 * side, -16.4))
    problem = Problem(depot=Depot(position=(179.9 * side, -16.8)), suppliers=[mill])
    return Project(problem=problem, plan=Plan(routes=[Route(stops=["Mill"])]))


def whole_day():
    """Ana leaves home, loads at the Yard, makes three trips by way of two depots, and drives home.

    Stops 002 and 003 are two orders at one gate, 005 is served in its grace, 011 came in faulty and 012 is for Fridays.
    """
    names = ["Mill", "Forge", "Forge", "Dairy", "Quarry", "Bakery", "Tannery", "Brewery", "Pottery", "Smithy"]
    problem = town_day([*names, "Broken row", "Fridays only"]).problem
    forge = problem.supplier("002")
    changes = {
        "001": {"deliver": (40,), "deliver_counts": {"pallets": 1}, "counts": {"pallets": 2}, "windows": [(480, 510)]},
        "003": {"position": forge.position, "address": forge.address, "load": (100,), "due_at_depot": 780},
        "004": {"load": (0,), "deliver": (25,)},
        "005": {"windows": [(480, 540)], "grace": 60},
        "008": {"deliver": (70,), "windows": [(700, 750), (810, 1005)]},
        "011": {"skipped": True, "fault": 'Row 12: "heavy" is no weight.'},
        "012": {"days": {4}},
    }
    van = replace(
        problem.fleet[0], name="Van 7", count=1, driver="Ana", trips=None, start="home", end="home",
        max_counts={"pallets": 6},
    )  # fmt: skip
    problem = replace(
        problem,
        depot=replace(problem.depot, name="Yard"),
        suppliers=[replace(one, **changes.get(one.id, {})) for one in problem.suppliers],
        fleet=[van],
        other_depots=[
            Depot(id="north", name="North dock", position=(-8.63, 41.19), address="Cais do Norte 4"),
            Depot(id="home", name="Ana's home", position=(-8.66, 41.15), address="Travessa 9", is_home=True),
        ],
    )
    stops = [one.id for one in problem.suppliers[:10]]
    unloads = [(0, "depot"), (4, "north"), (7, "depot"), (10, "north")]
    return Project(
        problem=problem, plan=Plan(routes=[Route(vehicle_type="Van 7", stops=stops, unloads=unloads, departure=465)])
    )


def under_way(project, now, failed=()):
    """The plan as kept until `now`, with the call that the van is driving to."""
    route = evaluate(project.problem, project.plan).routes[0]
    past = [one for before, one in pairwise([route.activities[0], *route.activities]) if before.leave <= now]
    done = [
        Done(kind=one.kind, id=one.id, arrive=one.arrive, start=one.start, leave=one.leave, failed=one.id in failed)
        for one in past
    ]
    log = VehicleLog(vehicle_type=route.vehicle.name, done=done)
    plan = move_stops(project.plan, list(failed), None)
    return replace(project, problem=replace(project.problem, under_way=UnderWay(now=now, logs=[log])), plan=plan)
