"""The date line, and the credit for a road map."""

from dataclasses import replace

import numpy as np
import pytest

from tdvrp.model import LegTable, Roads
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.roads.drawing.projection import Projection
from tests.exports.days import island_day, town_day
from tests.exports.paper import pages_of, words
from tests.exports.reading import GPX, read_gpx, read_json, read_workbook, text_in

pytestmark = pytest.mark.usefixtures("qapp")
CREDIT = "Map data © OpenStreetMap contributors, openstreetmap.org/copyright"


@pytest.mark.parametrize("side", [1, -1])
def test_places_across_the_date_line_lie_side_by_side(side):
    problem = island_day(side).problem
    projection = Projection.of(problem)
    depot, mill = projection.to_plane(np.array([place.position for place in problem.places]))
    assert mill[0] - depot[0] == pytest.approx(side * 0.4 * 111.2, abs=0.1)
    assert projection.to_position(*mill) == pytest.approx(problem.suppliers[0].position)
    assert Projection.of(town_day(["Mill", "Forge"]).problem) == Projection(True)


def test_the_printed_maps_go_the_short_way():
    for page in map(words, pages_of(island_day())):
        assert page.partition(" km North is up")[0].split()[-1] in ("5", "10", "20")


def test_lines_for_other_maps_are_cut_at_the_date_line():
    project = island_day()
    lines = [
        [[179.9, -16.8], [180, -16.7]],
        [[-180, -16.7], [-179.7, -16.4], [-180, -16.7]],
        [[180, -16.7], [179.9, -16.8]],
    ]
    assert read_json(project, ".geojson")["features"][0]["geometry"] == {
        "type": "MultiLineString",
        "coordinates": lines,
    }
    ends = tuple(place.position for place in project.problem.places)
    segments = read_gpx(project, MapGeometry(paths={ends: np.array(ends)})).findall("trk/trkseg", GPX)
    longitudes = [[float(point.get("lon")) for point in segment] for segment in segments]
    assert longitudes == [[179.9, 179.9999999], [-180, -179.7, -180], [179.9999999, 179.9]]


def measured_by(kind):
    """Ten stops whose notes leave no room for a map."""
    project = town_day([f"Store {number}" for number in range(10)])
    suppliers = [replace(one, notes="Ring at the side gate. " * 30) for one in project.problem.suppliers]
    table = LegTable(kind=kind, ids=tuple(one.id for one in suppliers), distance=np.ones((11, 11)))
    return replace(project, problem=replace(project.problem, suppliers=suppliers, roads=Roads(table=table)))


@pytest.mark.parametrize("kind", ["map", "server", "matrix"])
def test_distances_from_a_road_map_are_credited_even_where_no_street_is_drawn(kind):
    project, is_owed = measured_by(kind), kind != "matrix"
    assert {CREDIT in words(page) for page in pages_of(project)} == {is_owed}
    assert (CREDIT in text_in(read_workbook(project))) == is_owed
    sheets = [*read_workbook(project), *read_workbook(project, ".arrivals.xlsx")]
    assert {sheet.oddFooter.center.text == CREDIT for sheet in sheets} == {is_owed}
    assert {read_json(project, end).get("attribution") == CREDIT for end in (".json", ".geojson")} == {is_owed}
    licence = read_gpx(project).findtext("metadata/copyright/license", namespaces=GPX)
    assert (licence == "https://www.openstreetmap.org/copyright") == is_owed
