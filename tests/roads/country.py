"""A made-up country, wide enough to be cut."""

import math
import random

from tests.roads.hazards import MapMaker, city_day, spot

EAST = 80_000
ADDRESS = {"addr:street": "West Row B", "addr:housenumber": "7"}


def write_country(path, padding=0):
    """Two towns on one long road, each with a village of one name. Westby bans a turn. `padding` is in bytes."""
    country = MapMaker()
    for east, name in ((0, "West"), (EAST, "East")):
        country.grid(east, side=4, name=name)
        country.node(spot(east + 150, 150), place="town", name=f"{name}by")
        country.node(spot(east + 160, 160), place="village", name="Newton")
    country.node(spot(150, 105), **ADDRESS)
    for east in range(300, EAST, 2000):
        country.road((east, 0), (min(east + 2000, EAST), 0), highway="primary")
    first, second = country.road((0, 0), (-300, 0)), country.road((-300, 0), (-300, 200))
    country.road((-300, 0), (-600, 0), (-600, 200), (-300, 200))
    members = [("w", first, "from"), ("n", country.node(spot(-300, 0)), "via"), ("w", second, "to")]
    country.relations.append((members, {"type": "restriction", "restriction": "no_right_turn"}))
    draw = random.Random(0)
    for number in range(math.ceil(padding / 1000)):
        country.node(spot(200_000 + number, 0), note=draw.randbytes(500).hex())
    return str(country.write(path, ",pbf_compression=none" * bool(padding)))


def west_day():
    return city_day(A=spot(250, 200), B=spot(-300, 50))
