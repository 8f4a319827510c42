"""Each fault of real road maps, on a generated one, against the real OSRM."""

from dataclasses import replace

import pytest

from tdvrp.errors import InputError
from tdvrp.model import Depot, Plan, Route, Unload, VehicleType
from tdvrp.roads.attach import attach_roads, geometry_for
from tdvrp.roads.describe import describe_roads
from tdvrp.roads.measure import is_measured
from tdvrp.schedule import evaluate
from tests.roads import hazards
from tests.roads.hazards import DEPOT, SIGNS, city_day, signed_lane, spot
from tests.roads.servers import osrm_routed

VAN, TRUCK = VehicleType(name="Van"), VehicleType(name="Truck", profile="truck")
NO_ROAD = float("inf")


def test_an_island_is_not_planned_from_the_shore(city):
    day, (note,) = attach_roads(city_day(Isle=hazards.ISLAND), city)
    assert (note.kind, "Isle" in note) == ("cut off", True)
    assert day.roads.table.distance[0, 1] == day.roads.table.time[1, 0] == NO_ROAD


def test_a_server_too_is_asked_for_the_islands_own_road(prepared_city, tmp_path):
    with osrm_routed(prepared_city.graph_folder("van"), tmp_path / "log") as (address, _):
        day, (note,) = attach_roads(city_day(Isle=hazards.ISLAND), address)
    assert (note.kind, day.roads.table.distance[0, 1]) == ("cut off", NO_ROAD)


def test_a_short_walk_from_the_bollards_is_planned_and_named(city):
    day, (note,) = attach_roads(city_day(Lane=hazards.BEHIND_BOLLARDS), city)
    assert (note.kind, "Lane (" in note) == ("moved", True)
    assert day.roads.table.distance[0, 1] == pytest.approx(0.95, abs=0.02)


def test_a_low_bridge_stops_the_truck_only(city):
    day = city_day(Mill=hazards.BEYOND_LOW_BRIDGE)
    assert attach_roads(day, city)[1] == ()
    by_truck, (note,) = attach_roads(day, city, vehicle="truck")
    assert (note.kind, "Mill" in note, by_truck.roads.table.distance[0, 1]) == ("cut off", True, NO_ROAD)


def test_vans_and_trucks_share_a_day_each_on_its_own_roads(city):
    before, on, after = signed_lane(1)
    day = city_day(VAN, TRUCK, A=before, B=after, Mill=hazards.BEYOND_LOW_BRIDGE, Shop=on)
    assert not is_measured(replace(attach_roads(replace(day, fleet=[VAN]), city)[0], fleet=day.fleet))
    day, (note,) = attach_roads(day, city)
    assert is_measured(day)
    assert "other vehicles: Mill, Shop" in note
    assert describe_roads(day).endswith("for a van and a truck.")
    van, truck = (day.roads.table_for(vehicle.profile).distance for vehicle in day.fleet)
    assert (van[1, 2], truck[1, 2]) == pytest.approx((0.7, 1.4), abs=0.01)
    assert (van[0, 3] < NO_ROAD, truck[0, 3], truck[0, 4]) == (True, NO_ROAD, NO_ROAD)
    routes = [
        evaluate(day, Plan(routes=[Route(vehicle_type=name, stops=("A", "B"))])).routes[0] for name in ("Van", "Truck")
    ]
    geometry = geometry_for(day, routes)
    assert geometry.path(before, after)[:, 1].min() == pytest.approx(on.y, abs=1e-5)
    assert geometry.path(before, after, "truck")[:, 1].max() == pytest.approx(spot(0, -1550).y, abs=1e-5)


@pytest.mark.parametrize("place", [hazards.OVER_TUNNEL, hazards.BY_MOTORWAY])
def test_no_gate_opens_onto_a_tunnel_or_motorway(city, place):
    street = type(place)(place.x, spot(0, 500).y)
    table = attach_roads(city_day(A=place, B=street), city)[0].roads.table
    assert (table.distance[1, 2], table.distance[2, 1]) == pytest.approx((0, 0), abs=0.005)


def test_a_depot_far_up_a_private_drive_is_reached(city):
    day, notes = attach_roads(city_day(depot=hazards.PRIVATE_YARD, A=spot(50, 1500)), city)
    assert (notes, day.roads.table.distance[0, 1]) == ((), pytest.approx(0.72, abs=0.01))
    assert day.roads.table.time[1, 0] < 5


@pytest.mark.parametrize("number", range(len(SIGNS)), ids=[str(tags) for tags, _ in SIGNS])
def test_the_truck_obeys_lorry_signs_and_the_van_passes(city, number):
    before, on, after = signed_lane(number)
    roads = attach_roads(city_day(VAN, TRUCK, A=before, B=after, On=on), city)[0].roads
    van, truck = roads.table.distance, roads.table_for("truck").distance
    found = "closed" if truck[1, 3] == NO_ROAD else "through" if truck[1, 2] < 1 else "loading"
    assert found == SIGNS[number][1]
    assert (van[1, 2], van[1, 3]) == pytest.approx((0.7, 0.35), abs=0.01)


def test_a_speed_limit_for_lorries_slows_the_truck(city):
    before, _, after = signed_lane(len(SIGNS) - 1)
    roads = attach_roads(city_day(VAN, TRUCK, A=before, B=after), city)[0].roads
    assert roads.table_for("truck").time[1, 2] > 1.3 * roads.table.time[1, 2]


def test_an_unknown_profile_is_refused_by_name(city):
    with pytest.raises(InputError, match='Barge has the unknown road profile "boat"'):
        attach_roads(city_day(VehicleType(name="Barge", profile="boat"), A=spot(300, 0)), city)


def test_other_depots_are_measured_and_drawn_and_stops_get_their_street(city):
    hub, home, a, b = spot(950, 900), spot(50, 1800), spot(450, 200), spot(1450, 1400)
    others = [Depot(id="hub", position=hub), Depot(id="home", position=home, is_home=True)]
    day = replace(city_day(A=a, B=b), other_depots=others, fleet=[VehicleType(trips=None, start="home")])
    day, _ = attach_roads(day, city)
    assert day.roads.table.ids == ("A", "B", "hub", "home")
    routes = evaluate(day, Plan(routes=[Route(stops=("A", "B"), unloads=[Unload(1, "hub")])])).routes
    geometry = geometry_for(day, routes)
    assert set(geometry.paths) == {(home, a), (a, hub), (hub, b), (b, DEPOT)}
    assert (geometry.street_at(a), geometry.street_at(b)) == ("Row C", "Row O")
