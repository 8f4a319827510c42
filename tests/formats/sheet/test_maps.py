"""Files of map points, and VROOM's problems."""

import json

import pytest

from tdvrp.formats.grids import workbook
from tdvrp.model import LAST_STOP, Break
from tests.formats.sheet.books import DEPOT, as_zip

KML = """<?xml version="1.0"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document><Folder><name>Round</name>
<Placemark><name>Mill &amp; Co</name><description><![CDATA[Gewicht: 40<br><b>Ring</b> twice]]></description>
<ExtendedData><Data name="Gewicht"><value>40</value></Data></ExtendedData>
<Point><coordinates> -3.711,40.411,0 </coordinates></Point></Placemark>
<Placemark><name>Road</name><LineString><coordinates>1,2 3,4</coordinates></LineString></Placemark>
</Folder></Document></kml>"""
GPX = """<gpx xmlns="http://www.topografix.com/GPX/1/1"><wpt lat="40.411" lon="-3.711"><name>Mill &amp; Co</name>
<desc>Ring twice</desc></wpt><trk><trkseg><trkpt lat="1" lon="2"/></trkseg></trk></gpx>"""
POINT = {
    "type": "Feature",
    "geometry": {"type": "Point", "coordinates": [-3.711, 40.411, 600]},
    "properties": {"name": "Mill & Co", "weight_kg": 40, "notes": "Ring twice", "tags": {"a": 1}},
}
LINE = {"type": "Feature", "geometry": {"type": "LineString", "coordinates": [[1, 2], [3, 4]]}, "properties": None}
MAPS = {
    "kml": KML,
    "kmz": as_zip({"images/icon.png": "", "doc.kml": KML}),
    "gpx": GPX,
    "geojson": json.dumps({"type": "FeatureCollection", "features": [POINT, LINE]}),
}
VROOM = {
    "vehicles": [
        {"id": 1, "start": [-3.7, 40.4], "capacity": [900, 8], "skills": [2], "time_window": [25200, 61200],
         "breaks": [{"id": 1, "time_windows": [[43200, 46800]], "service": 1800}]},
    ],
    "jobs": [
        {"id": 5, "location": [-3.711, 40.411], "pickup": [40, 2], "delivery": [7, 1], "service": 600, "skills": [2],
         "time_windows": [[28800, 36000], [50400, 57600]], "colour": "red"},
    ],
}  # fmt: skip


@pytest.mark.parametrize("kind", MAPS)
def test_points_are_suppliers_and_lines_are_named_as_left_out(read, kind):
    (one,) = read.suppliers(MAPS[kind], depot=DEPOT)
    assert (one.name, one.position, one.notes) == ("Mill & Co", (-3.711, 40.411), "Ring twice")
    assert one.weight == (0 if kind == "gpx" else 40)
    assert "1 line" in read.notes(MAPS[kind], depot=DEPOT)


def test_a_vroom_problem(read):
    problem = read.problem(json.dumps(VROOM))
    (one,), (van,) = problem.suppliers, problem.fleet
    assert (one.id, one.load, one.deliver, one.service, one.needs) == ("5", (40,), (7,), 10, {"2"})
    assert (one.counts, one.deliver_counts, van.max_counts) == ({"measure 2": 2}, {"measure 2": 1}, {"measure 2": 8})
    assert (one.windows, problem.depot.position) == (((480, 600), (840, 960)), (-3.7, 40.4))
    assert (van.count, van.capacity, van.shift, van.end, van.features) == (1, (900,), (420, 1020), LAST_STOP, {"2"})
    assert van.driver_break == Break(length=30, window=(720, 810))
    assert "Not read from the file: colour" in read.notes(json.dumps(VROOM))


def test_vroom_times_that_count_from_1970(read):
    job = {"id": 1, "location": [-3.711, 40.411], "time_windows": [[1930377600, 1930381200]]}
    problem = read.problem(json.dumps({"jobs": [job], "vehicles": [{"id": 1, "start": [-3.7, 40.4]}]}))
    assert (str(problem.date), problem.suppliers[0].windows) == ("2031-03-04", ((480, 540),))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (KML.replace("<kml", '<!DOCTYPE kml [<!ENTITY a "b">]><kml').replace("Round", "&a;"), "document type"),
        (KML[:300], "damaged"),
        ("<kml><NetworkLink/></kml>", "no points"),
        ('{"type": "FeatureCollection", "features": [3]}', "damaged"),
        ('{"jobs": [{"id": 1}], "vehicles": [{"id": 1, "start": [1, 2]}]}', "VROOM"),
        ('{"shipments": [{}], "vehicles": []}', "shipments"),
    ],
)
def test_a_refusal_names_its_cause(read, content, cause):
    (fault,) = read.error(content).faults
    assert cause in fault.cause and fault.remedy


def test_an_archive_of_a_map_has_the_workbooks_limit(read, monkeypatch):
    monkeypatch.setattr(workbook, "LARGEST_UNPACKED", 200)
    assert "limit" in str(read.error(MAPS["kmz"]))
