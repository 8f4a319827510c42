"""A made-up town: a 5 x 5 grid of streets, of which the southern one is one-way, and an island with no bridge."""

import contextlib

from tdvrp.model import Depot, Point, Problem, Supplier, VehicleType
from tdvrp.roads.attach import geometry_for
from tdvrp.schedule import evaluate

STEP = 0.004  # degrees between streets; about 445 m at the equator
BLOCK_KM = 0.444
ROWS = ["Quay Street", "Mill Lane", "Rua de São João", "Hauptstraße", "North Road"]
# (street, number, town, postcode, column, row)
DOORS = [
    ("Mill Lane", "12", "Gridton", "4050-100", 1.5, 1),
    ("Mill Lane", "20;22", "", "", 2.5, 1),
    ("Rua de São João", "7A", "Gridton", "", 0.5, 2),
    ("Hauptstraße", "5", "Gridton", "", 3.5, 3),
    ("North Road", "1", "Gridton", "", 0.5, 4),
    ("North Road", "1", "Eastby", "", 3.5, 4),
    ("Mühlenweg", "3", "Gridton", "", 2, 3.5),
    ("Mühlenweg", "9", "Gridton", "", 2, 3.8),
]


def at(column, row):
    return Point(round(10 + column * STEP, 6), round(1 + row * STEP, 6))


def write_town(path):
    import osmium

    ways = [
        ([1 + row * 5 + column for column in range(5)], {"highway": "residential", "name": name})
        for row, name in enumerate(ROWS)
    ]
    ways[0][1]["oneway"] = "yes"
    ways[4][1]["highway"] = "secondary"
    ways += [([1 + row * 5 + column for row in range(5)], {"highway": "residential"}) for column in range(5)]
    ways[1][1]["maxweight"] = "7.5"
    ways[7][1]["hgv"] = "no"
    ways.append(([26, 27], {"highway": "residential", "name": "Island Way"}))
    corners = [*(at(column, row) for row in range(5) for column in range(5)), at(8, 0), at(8, 1)]
    # osmium cannot open every folder on Windows.
    with contextlib.chdir(path.parent), osmium.SimpleWriter(path.name) as writer:
        for number, corner in enumerate(corners, 1):
            writer.add_node(osmium.osm.mutable.Node(id=number, location=corner))
        for number, (*words, column, row) in enumerate(DOORS, 100):
            keys = ("addr:street", "addr:housenumber", "addr:city", "addr:postcode")
            tags = {key: word for key, word in zip(keys, words, strict=True) if word}
            writer.add_node(osmium.osm.mutable.Node(id=number, location=at(column, row), tags=tags))
        for number, (nodes, tags) in enumerate(ways, 1):
            writer.add_way(osmium.osm.mutable.Way(id=number, nodes=nodes, tags=tags))
    return path


def drawn(day, plan, **options):
    return geometry_for(day, evaluate(day, plan).routes, **options)


def town_day(*extra):
    """The depot and A lie on the one-way street, A one block downstream."""
    spots = {"A": (1.5, 0), "B": (3.5, 2), "C": (0.5, 3), "D": (2.5, 4)}
    suppliers = [Supplier(id=name, position=at(*spot), load=(100,), service=5) for name, spot in spots.items()]
    return Problem(
        name="Town",
        depot=Depot(position=at(0.5, 0), hours=(480, 1080)),
        suppliers=[*suppliers, *extra],
        fleet=[VehicleType(capacity=(1000,))],
    )


ISLANDER = Supplier(id="I", name="Island Dairy", position=at(8, 0.5))
OFFSHORE = Supplier(id="F", name="Far Farm", position=at(2, 9))
