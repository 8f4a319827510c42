"""A made-up city, large enough for OSRM to treat it as the main network, with each hazard laid out beside it."""

import contextlib

from tdvrp.model import Depot, Point, Problem, Supplier, VehicleType

SIDE = 20  # streets each way, 100 m apart


def spot(east, north):
    """Metres from the city's south-west corner."""
    return Point(round(20 + east / 111_320, 7), round(north / 110_574, 7))


class MapMaker:
    def __init__(self):
        self.nodes, self.node_tags, self.ways, self.relations = {}, {}, [], []

    def node(self, point, **tags):
        number = self.nodes.setdefault(point, len(self.nodes) + 1)
        self.node_tags.setdefault(number, {}).update(tags)
        return number

    def road(self, *corners, **tags):
        nodes = [self.node(spot(*corner)) for corner in corners]
        self.ways.append((nodes, {"highway": "residential", **tags}))
        return len(self.ways)

    def grid(self, east=0, north=0, side=SIDE, name=""):
        for line in range(side):
            steps = range(0, 100 * side, 100)
            self.road(
                *((east + step, north + 100 * line) for step in steps), name=f"{name} Row {chr(65 + line)}".strip()
            )
            self.road(*((east + 100 * line, north + step) for step in steps))

    def write(self, path, options=""):
        import osmium
        from osmium.osm import mutable

        # osmium cannot open every folder on Windows.
        with contextlib.chdir(path.parent), osmium.SimpleWriter(osmium.io.File(path.name, f"pbf{options}")) as writer:
            for point, number in self.nodes.items():
                writer.add_node(mutable.Node(id=number, location=point, tags=self.node_tags[number]))
            for number, (nodes, tags) in enumerate(self.ways, 1):
                writer.add_way(mutable.Way(id=number, nodes=nodes, tags=tags))
            for number, (members, tags) in enumerate(self.relations, 1):
                writer.add_relation(mutable.Relation(id=number, members=members, tags=tags))
        return path


# A sign, and what a truck of 18 t may do: drive through, only load there, or nothing.
SIGNS = [
    ({}, "through"),
    ({"maxweight:hgv": "7.5"}, "closed"),
    ({"maxweightrating:hgv": "3.5"}, "closed"),
    ({"maxweightrating:hgv": "26"}, "through"),
    ({"maxlength:hgv": "8"}, "closed"),
    ({"maxweight": "7.5", "maxweight:conditional": "none @ delivery"}, "loading"),
    ({"maxweightrating:hgv": "7.5", "maxweightrating:hgv:conditional": "none @ (destination)"}, "loading"),
    ({"hgv": "delivery"}, "loading"),
    ({"hgv": "no", "hgv:conditional": "yes @ delivery"}, "loading"),
    ({"hgv": "no", "hgv:conditional": "delivery @ (Mo-Fr 06:00-11:00; Sa 06:00-09:00)"}, "loading"),
    ({"hgv:conditional": "no @ (weight>7.5)"}, "closed"),
    ({"hgv:conditional": "no @ (weight > 30)"}, "through"),
    ({"hgv:conditional": "no @ (08:00-18:00)"}, "loading"),
    ({"hgv:conditional": "no @ (22:00-06:00)"}, "through"),
    ({"hgv:conditional": "no @ (Su)"}, "through"),
    ({"maxspeed:hgv": "20"}, "through"),
]
DEPOT, ISLAND, BEYOND_LOW_BRIDGE = spot(50, 0), spot(2150, 0), spot(-300, 300)
BEHIND_BOLLARDS, PRIVATE_YARD, OVER_TUNNEL, BY_MOTORWAY = (
    spot(-75, 900),
    spot(-670, 1500),
    spot(550, 530),
    spot(1250, 530),
)


def signed_lane(number):
    """A point before, on and after the lane with this sign. The lane is 600 m long, and the way round it 1,400 m."""
    east = 1000 * number
    return spot(east, -1950), spot(east + 300, -2000), spot(east + 600, -1950)


def city_day(*fleet, depot=DEPOT, **places):
    suppliers = [Supplier(id=name, position=position, load=(100,)) for name, position in places.items()]
    return Problem(depot=Depot(position=depot), suppliers=suppliers, fleet=fleet or [VehicleType()])


def write_city(path):
    city = MapMaker()
    city.grid()
    city.road((2150, -200), (2150, 200))
    city.road((0, 300), (-50, 300))
    city.road((-50, 300), (-60, 300), maxheight="3.0")
    city.road((-60, 300), (-400, 300))
    city.road((0, 900), (-10, 900), (-80, 900))
    city.node(spot(-10, 900), barrier="bollard")
    city.road((0, 1500), (-680, 1500), highway="service", access="private")
    city.road((0, 500), (10, 530), (900, 530), (900, 600), highway="primary", tunnel="yes", oneway="yes")
    city.road((1000, 500), (1010, 530), (1890, 530), (1900, 600), highway="motorway")
    for number, (tags, _) in enumerate(SIGNS):
        west, east = 1000 * number, 1000 * number + 600
        city.road((west, -2000), (east, -2000), **tags)
        city.road((west, -2000), (west, -1550), (east, -1550), (east, -2000))
        city.road((east, -1550), (west + 1000, -1550))
    city.road((0, 0), (0, -1550))
    return city.write(path)
