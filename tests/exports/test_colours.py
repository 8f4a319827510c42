from dataclasses import replace

from tdvrp.display.colours import ROUTE_COLOURS, route_colours
from tdvrp.exports.pack.maps import Maps
from tdvrp.model import Plan, Project, Route, UnderWay, VehicleType
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.schedule import evaluate
from tests.days import line_day
from tests.exports.reading import read_json


def routes_of(*vans):
    return [Route(vehicle_type=van.split()[0], number=int(van.split()[1]), stops=[van]) for van in vans]


def colours(day, *vans):
    return dict(zip(vans, route_colours(day, routes_of(*vans)), strict=True))


def test_each_vehicle_of_a_small_fleet_has_its_own_colour_in_any_plan():
    counts = {"Van": 7, "Truck": 4, "Chiller": 1}
    day = line_day(fleet=[VehicleType(name=name, count=count) for name, count in counts.items()])
    vans = [f"{name} {number}" for name, count in counts.items() for number in range(1, count + 1)]
    whole = colours(day, *vans)
    assert set(whole.values()) == set(ROUTE_COLOURS)
    for some in (vans[::-1], vans[3::2], vans[-1:]):
        assert colours(day, *some).items() <= whole.items()
    one_more = replace(
        day, fleet=[replace(day.fleet[0], count=8), replace(day.fleet[1], available=False), day.fleet[2]]
    )
    assert colours(one_more, *vans) == whole


def test_in_a_large_fleet_vans_in_use_differ_and_a_spare_takes_no_colour_from_them():
    vans = ["Van 13", "Van 2", "Van 14", "Van 3"]
    morning = colours(line_day(), *vans)
    day = line_day(under_way=UnderWay(now=600, morning=Plan(routes=routes_of(*vans))))
    later = colours(day, "Van 1", "Van 4", *vans[::-1])
    assert morning.items() <= later.items() and len(set(later.values())) == 6


def test_paper_and_geojson_colour_the_van_and_not_its_place_in_the_plan(qapp):
    project = Project(problem=line_day(), plan=Plan(routes=[Route(number=3, stops="AB"), Route(number=1, stops="C")]))
    expected = [ROUTE_COLOURS[2], ROUTE_COLOURS[0]]
    assert [line["properties"]["stroke"] for line in read_json(project, ".geojson")["features"][:2]] == expected
    maps = Maps(project.problem, MapGeometry(), evaluate(project.problem, project.plan))
    assert [maps.route_pen(index).color().name().upper() for index in (0, 1)] == expected
