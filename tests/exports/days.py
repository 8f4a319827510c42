"""Planned days for the pack and the exports."""

import datetime
import math
import random

from tdvrp.model import Break, Depot, Plan, Problem, Project, Route, Supplier, VehicleType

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
