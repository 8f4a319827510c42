"""Limits and bans of each kind, on a generated map, against the real OSRM."""

from dataclasses import replace

import pytest

from tdvrp.model import VehicleType
from tdvrp.roads import maps
from tdvrp.roads.attach import attach_roads
from tdvrp.roads.describe import describe_roads
from tdvrp.roads.maps import map_of
from tdvrp.roads.measure import is_measured, with_table
from tdvrp.roads.on_map import measure_on_map
from tdvrp.roads.osrm import graph
from tdvrp.roads.progress import NO_PROGRESS
from tests.roads.hazards import MapMaker, city_day, signed_lane, spot
from tests.roads.town import town_day

THROUGH, LOADING, CLOSED = "through", "loading", "closed"
WORKDAYS = "(Mo-Sa 07:00-19:00)"
# The tags, and what the truck and the van may do.
ON_WAYS = [
    # Conditional limits
    ({"maxweight:conditional": "7.5 @ (Mo-Fr 06:00-20:00)"}, LOADING, THROUGH),
    ({"maxweightrating:hgv:conditional": "7.5 @ (Mo-Fr 06:00-20:00)"}, LOADING, THROUGH),
    ({"maxlength:conditional": "8 @ (08:00-10:00,16:00-18:00)"}, LOADING, THROUGH),
    ({"maxweight:conditional": "7.5 @ (22:00-06:00)"}, THROUGH, THROUGH),
    ({"maxweight:conditional": "26 @ (06:00-20:00)"}, THROUGH, THROUGH),
    ({"maxweight:conditional": "12 @ (axles=2); 26 @ (axles>=3)"}, CLOSED, THROUGH),
    ({"maxweight": "7.5", "maxweight:conditional": "none @ agricultural"}, CLOSED, THROUGH),
    ({"maxweight": "7.5", "maxweight:conditional": "none @ (delivery AND 22:00-06:00)"}, CLOSED, THROUGH),
    ({"maxweight": "7.5", "maxweight:conditional": "12 @ delivery"}, CLOSED, THROUGH),
    ({"maxweight": "7.5", "maxweight:hgv:conditional": "26 @ delivery"}, LOADING, THROUGH),
    ({"maxwidth": "2.2", "maxwidth:conditional": "none @ destination"}, LOADING, THROUGH),
    ({"hgv": "no", "maxweight": "7.5", "maxweight:conditional": "none @ delivery"}, CLOSED, THROUGH),
    # Conditional bans
    ({"motor_vehicle:conditional": f"no @ {WORKDAYS}"}, LOADING, LOADING),
    ({"vehicle:conditional": f"no @ {WORKDAYS}"}, LOADING, LOADING),
    ({"access:conditional": f"no @ {WORKDAYS}"}, LOADING, LOADING),
    ({"access:conditional": f"private @ {WORKDAYS}"}, LOADING, LOADING),
    ({"access:conditional": "no @ (Nov-Apr)"}, LOADING, LOADING),
    ({"access:conditional": "no @ (20:00-07:30)"}, LOADING, LOADING),
    ({"access:conditional": "no @ (Mo-Fr 22:00-06:00; Sa,Su 00:00-24:00)"}, THROUGH, THROUGH),
    ({"access:conditional": "no @ (sunset-sunrise); no @ flood"}, THROUGH, THROUGH),
    ({"motor_vehicle:conditional": "no @ (weight>7.5)"}, CLOSED, THROUGH),
    ({"motor_vehicle:conditional": f"no @ {WORKDAYS}", "hgv": "designated"}, THROUGH, LOADING),
    ({"hgv:conditional": "no @ (weight>7.5 AND 08:00-18:00)"}, LOADING, THROUGH),
    ({"access": "no", "hgv:conditional": "no @ (08:00-18:00)"}, CLOSED, CLOSED),
    ({"motor_vehicle": "no", "motor_vehicle:conditional": "delivery @ (06:00-11:00)"}, LOADING, LOADING),
    ({"motor_vehicle": "no", "motor_vehicle:conditional": "yes @ (weight<=3.5)"}, CLOSED, THROUGH),
    # Legal beside physical limits
    ({"maxheight": "3.5", "maxheight:physical": "4.5"}, CLOSED, THROUGH),
    ({"maxheight": "4.5", "maxheight:physical": "3.5"}, CLOSED, THROUGH),
    ({"maxwidth": "2.3", "maxwidth:physical": "3.5"}, CLOSED, THROUGH),
    ({"maxwidth": "3.5", "maxwidth:physical": "2.3"}, CLOSED, THROUGH),
    ({"maxheight:physical": "3.5", "maxheight:conditional": "none @ delivery"}, CLOSED, THROUGH),
    ({"maxheight": "default", "maxwidth": "3"}, THROUGH, THROUGH),
    ({"width": "2.3"}, CLOSED, THROUGH),
    # Units
    ({"hgv:conditional": "no @ (weight>10000 lbs)"}, CLOSED, THROUGH),
    ({"hgv:conditional": "no @ (weight>7500 kg)"}, CLOSED, THROUGH),
    ({"hgv:conditional": "no @ (length>30 ft)"}, CLOSED, THROUGH),
    ({"hgv:conditional": "no @ (height>12'6\")"}, THROUGH, THROUGH),
    ({"hgv:conditional": "no @ (height>12'5\")"}, CLOSED, THROUGH),
    ({"maxweight": "19 st"}, CLOSED, THROUGH),
    ({"maxweight": "40,000 lbs"}, THROUGH, THROUGH),
    ({"maxweight": "7,5 t"}, CLOSED, THROUGH),
    ({"maxheight": "12 ft"}, CLOSED, THROUGH),
    # Goods and axles
    ({"maxweightrating:goods": "7.5"}, CLOSED, THROUGH),
    ({"maxweight:goods": "3"}, CLOSED, CLOSED),
    ({"maxheight:hgv": "3.5"}, CLOSED, THROUGH),
    ({"goods": "no"}, CLOSED, CLOSED),
    ({"motor_vehicle": "no", "goods": "yes"}, CLOSED, THROUGH),
    ({"maxaxleload": "4"}, CLOSED, THROUGH),
    ({"maxaxleload": "11.5"}, THROUGH, THROUGH),
]
ON_NODES = [
    ({"barrier": "gate"}, THROUGH, THROUGH),
    ({"barrier": "gate", "maxheight": "2.1"}, CLOSED, CLOSED),
    ({"barrier": "height_restrictor", "maxheight": "3", "access": "yes"}, CLOSED, THROUGH),
    ({"barrier": "arch", "maxheight:physical": "3"}, CLOSED, THROUGH),
    ({"traffic_calming": "choker", "maxwidth": "6'6\""}, CLOSED, CLOSED),
    ({"traffic_calming": "choker", "maxwidth": "7'"}, CLOSED, THROUGH),
    ({"barrier": "cattle_grid", "maxweight": "7.5"}, CLOSED, THROUGH),
    ({"maxweight": "7.5", "maxweight:conditional": "none @ delivery"}, LOADING, THROUGH),
    ({"barrier": "lift_gate", "motor_vehicle:conditional": f"no @ {WORKDAYS}"}, LOADING, LOADING),
]
ONE_WAY_LIMIT = {"maxweight:forward:conditional": "7.5 @ (06:00-20:00)"}
LANES = [("way", *sign) for sign in ON_WAYS] + [("node", *sign) for sign in ON_NODES]


@pytest.fixture(scope="module")
def distances(town_file, tmp_path_factory):
    """The truck's and the van's, between the points before, on and after each lane."""
    city, folder = MapMaker(), tmp_path_factory.mktemp("signs")
    city.grid()
    city.road((0, 0), (0, -1550))
    lanes = [*LANES, ("way", ONE_WAY_LIMIT)]
    for number, (element, tags, *_) in enumerate(lanes):
        west, east = 1000 * number, 1000 * number + 600
        corners = [(west + step, -2000) for step in (0, 100, 500, 600)]
        city.road(*corners, highway="primary", **(tags if element == "way" else {}))
        for corner in corners[1:3] if element == "node" else ():
            city.node(spot(*corner), **tags)
        city.road((west, -2000), (west, -1550), (east, -1550), (east, -2000))
        city.road((east, -1550), (west + 1000, -1550))
    places = {f"{number} {side}": at for number in range(len(lanes)) for side, at in enumerate(signed_lane(number))}
    day = city_day(VehicleType(name="Van"), VehicleType(name="Truck", profile="truck"), **places)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TDVRP_HOME", str(folder))
        patch.setattr(graph, "CONTRACTION_SECONDS", 0)
        roads = attach_roads(day, city.write(folder / "signs.osm.pbf"))[0].roads
    return roads.table_for("truck").distance[1:, 1:], roads.table.distance[1:, 1:]


@pytest.mark.parametrize("number", range(len(LANES)), ids=[f"{lane[0]} {lane[1]}" for lane in LANES])
def test_each_vehicle_obeys_the_signs_that_are_meant_for_it(distances, number):
    before, on, after = range(3 * number, 3 * number + 3)
    # A place on a closed lane has no road, or is planned from another street.
    found = [
        THROUGH if km[before, after] < 1 else LOADING if km[before, on] == pytest.approx(0.35, abs=0.01) else CLOSED
        for km in distances
    ]
    assert tuple(found) == LANES[number][2:]


def test_a_limit_in_one_direction_leaves_the_other_open(distances):
    truck, _ = distances
    assert (truck[-3, -1], truck[-1, -3]) == pytest.approx((1.4, 0.7), abs=0.01)


def test_a_map_is_prepared_again_when_the_signs_are_read_differently(town, tmp_path, monkeypatch):
    prepared = map_of(attach_roads(town_day(), town)[0].roads.table)
    changed = tmp_path / "signs.lua"
    changed.write_text(graph.PROFILE_SCRIPTS[0].read_text().replace("7 * 60", "6 * 60"))
    monkeypatch.setattr(graph, "PROFILE_SCRIPTS", (changed, *graph.PROFILE_SCRIPTS[1:]))
    monkeypatch.setattr(maps, "_recipe", maps._recipe.__wrapped__)
    assert not prepared.can_route("van")
    attach_roads(town_day(), town)
    assert prepared.can_route("van")


def test_legs_that_an_earlier_version_measured_are_named_and_measured_again(town):
    day, _ = attach_roads(town_day(), town)
    table, prepared = day.roads.table, map_of(day.roads.table)
    old = with_table(day, replace(table, source=f"town.osm.pbf ({prepared.key})", distance=table.distance / 2))
    assert map_of(old.roads.table) == prepared
    assert [is_measured(day), is_measured(old)] == [True, False]
    assert ["earlier version" in describe_roads(one) for one in (day, old)] == [False, True]
    tables, notes = measure_on_map(old, prepared, "van", NO_PROGRESS)
    assert (tables, [note.kind for note in notes]) == ((table,), ["measured again"])
