import csv
import datetime
import io
import json
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from tdvrp.errors import OutputError
from tdvrp.exports.arrivals import arrivals_bytes
from tdvrp.exports.csv_plan import csv_bytes
from tdvrp.exports.geojson import geojson_bytes
from tdvrp.exports.gpx import gpx_bytes
from tdvrp.exports.wording import clean
from tdvrp.exports.xlsx_plan import xlsx_bytes
from tdvrp.importing.loading import load
from tdvrp.model import Depot, Plan, Problem, Route, VehicleType
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.schedule import evaluate
from tests.days import line_day, plan_of, with_supplier, with_van
from tests.exports.days import AWKWARD_NAMES, town_day

GPX = {"": "http://www.topografix.com/GPX/1/1"}


def export(writer, problem, plan, **options):
    return writer(problem, evaluate(problem, plan), **options)


def workbook(content):
    return openpyxl.load_workbook(io.BytesIO(content))


def records(sheet):
    header, *rows = sheet.iter_rows(values_only=True)
    return [dict(zip(header, row, strict=True)) for row in rows]


def csv_records(content, delimiter=","):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline=""), delimiter=delimiter))


@pytest.fixture
def day():
    """Van 1 leaves at 08:00 and loads at A from 08:10 and at B from 08:30."""
    return with_supplier(line_day(date=datetime.date(2027, 3, 1)), "A", windows=[(490, 490)], load=(100.5,))


def test_the_workbook_has_real_times_and_numbers(day):
    book = workbook(export(xlsx_bytes, day, plan_of("AB", "", "C")))
    assert book.sheetnames == ["Summary", "All stops", "Van 1", "Van 3"]
    leave, _, second, back, *_, left_out = records(book["All stops"])
    assert leave["Leave"] == datetime.time(8, 0)
    assert (second["Arrive"], second["Weight on board (kg)"]) == (datetime.time(8, 30), 200.5)
    assert (back["Arrive"], back["Distance (km)"]) == (datetime.time(9, 0), 20)
    assert (left_out["Type"], left_out["ID"]) == ("Unassigned", "D")
    total = next(row for row in book["Summary"].iter_rows(values_only=True) if row[0] == "Total")
    assert (total[2], total[5], total[6]) == (3, datetime.timedelta(minutes=130), 100)
    sheet = book["Van 1"]
    assert (sheet.print_title_rows, sheet.page_setup.orientation) == ("$3:$3", "landscape")
    assert sheet.sheet_properties.pageSetUpPr.fitToPage


def test_times_after_midnight_show_their_day():
    night = with_supplier(line_day(depot=Depot(position=(0, 0), hours=(1320, 1800))), "A", windows=[(1530, 1530)])
    cell = workbook(export(xlsx_bytes, night, plan_of("A")))["All stops"]["K3"]
    assert (cell.value.time(), cell.number_format) == (datetime.time(1, 30), 'hh:mm" +1"')
    assert "01:30 the next day" in records(workbook(export(arrivals_bytes, night, plan_of("A"))).active)[0]["Message"]


def test_benchmark_times_stay_plain_numbers(day):
    day = replace(day, real_units=False)
    assert records(workbook(export(xlsx_bytes, day, plan_of("A")))["All stops"])[1]["Arrive"] == 490
    assert csv_records(export(csv_bytes, day, plan_of("A")))[1]["Arrive"] == "490"


def test_sheet_names_are_legal_and_distinct():
    names = ["A/B", "A:B", "a?b", "'Quoted'", "Refrigerated articulated lorry, long", "=[x]*\x01&P", "🚚" * 20]
    problem = replace(town_day(names).problem, fleet=[VehicleType(name=name) for name in names])
    plan = Plan(routes=[Route(vehicle_type=one.name, stops=[one.id]) for one in problem.suppliers])
    assert workbook(export(xlsx_bytes, problem, plan)).sheetnames[2:] == [
        "A B 1", "A B 1 (2)", "a b 1 (3)", "Quoted 1", "Refrigerated articula…y, long 1", "= x &P 1", "1",
    ]  # fmt: skip


@pytest.mark.parametrize("writer", [xlsx_bytes, arrivals_bytes])
def test_names_stay_text_in_workbooks(writer):
    names = [*AWKWARD_NAMES, "{=1+1}", "https://example.org", "007"]
    project = town_day(names, name="=2+2")
    plan = Plan(routes=[replace(project.plan.routes[0], driver="=3+3")])
    content = export(writer, project.problem, plan)
    cells = [cell for sheet in workbook(content) for row in sheet.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f" or cell.hyperlink]
    sheet = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(int(writer is xlsx_bytes))
    assert set(names) <= {cell for row in sheet.to_python() for cell in row}


def test_the_csv_suits_excel_in_both_conventions(day):
    content = export(csv_bytes, with_van(day, capacity=(150,)), plan_of("AB"))
    assert content.startswith(b"\xef\xbb\xbfVehicle,Driver,") and content.endswith(b"\r\n")
    leave, first, *_ = rows = csv_records(content)
    assert [row["Type"] for row in rows] == ["Departure", "Pickup", "Pickup", "Return", "Unassigned", "Unassigned"]
    assert (first["Arrive"], first["Weight (kg)"], first["X"]) == ("08:10", "100.5", "10")
    assert leave["Warnings"] == "Van 1 carries 50.5 kg more than its 150 kg."
    assert csv_records(export(csv_bytes, day, plan_of("AB"), decimal_comma=True), ";")[1]["Weight (kg)"] == "100,5"


def test_the_csv_disarms_formulas_but_not_negative_numbers():
    project = town_day(["=1+1", "\t=1+1", " @A1", "-1", "Łódź 北京", 'a,"b"\nc'])
    rows = csv_records(export(csv_bytes, project.problem, project.plan))
    assert [row["Name"] for row in rows[1:-1]] == ["'=1+1", "'=1+1", "'@A1", "'-1", "Łódź 北京", 'a,"b" c']
    assert (rows[0]["Longitude"], rows[1]["Phone"]) == ("-8.615", "'+351 220 000 000")


@pytest.mark.parametrize("way", ["commas", "semicolons", "saved again by Excel"])
def test_guarded_cells_read_back_as_they_were(way, tmp_path):
    texts = ["=1+1", "+351 22", "-A", "@x", "＝1+1", "'=1+1", "''+1", '="007"', '"=1"', "'t Hoekje", "O'Neill"]
    project = town_day(texts)
    suppliers = [
        replace(supplier, address=text, contact=text, phone=text, notes=text)
        for supplier, text in zip(project.problem.suppliers, texts, strict=True)
    ]
    problem = replace(project.problem, suppliers=suppliers)
    content = export(csv_bytes, problem, project.plan, decimal_comma=way == "semicolons")
    path = tmp_path / "stops"
    path.write_bytes(content)
    if way == "saved again by Excel":
        book = openpyxl.Workbook()
        for row in csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")):
            book.active.append(row)
        assert not [cell for row in book.active.iter_rows() for cell in row if cell.data_type == "f"]
        book.save(path)
    read = load(path).project.problem.suppliers
    assert [(one.name, one.address, one.contact, one.phone, one.notes) for one in read] == [(t,) * 5 for t in texts]


def test_arrivals_tell_each_supplier_when_loading_starts(day):
    day = with_supplier(with_supplier(day, "B", windows=[(600, 700)]), "D", skipped=True)
    _, waits, left_out = records(workbook(export(arrivals_bytes, day, plan_of("AB"))).active)
    assert (waits["Arrive"], waits["Start loading"]) == (datetime.time(8, 30), datetime.time(10, 0))
    assert waits["Message"] == "For your pickup on Monday 1 March 2027, we expect to collect 100 kg at about 10:00."
    assert (left_out["ID"], left_out["Vehicle"], left_out["Arrive"]) == ("C", "Unassigned", None)


@pytest.fixture
def mapped():
    """One stop by way of a bend, one stop without a position, and one supplier unassigned."""
    problem = with_supplier(town_day(["Mill", "Forge", "Dairy"]).problem, "001", position=(-8.6, 41.2))
    problem = with_supplier(problem, "002", position=None)
    ends = problem.depot.position, problem.suppliers[0].position
    map_geometry = MapGeometry(
        paths={ends: np.array([ends[0], (-8.7, 41.18), ends[1]])}, credit="© OpenStreetMap contributors"
    )
    return problem, evaluate(problem, plan_of(["001", "002"])), map_geometry


def test_geojson_follows_the_roads_with_longitude_first(mapped):
    collection = json.loads(geojson_bytes(*mapped))
    route, _, mill, forge, _ = features = collection["features"]
    assert [one["properties"]["type"] for one in features] == ["Route", "Depot", "Pickup", "Pickup", "Unassigned"]
    assert route["geometry"]["coordinates"] == [[-8.615, 41.16], [-8.7, 41.18], [-8.6, 41.2], [-8.615, 41.16]]
    assert (mill["geometry"]["coordinates"], forge["geometry"]) == ([-8.6, 41.2], None)
    assert collection["attribution"] == "Map data © OpenStreetMap contributors, openstreetmap.org/copyright"


def test_gpx_has_stops_in_order_and_names_the_one_it_cannot_place(mapped):
    gpx = ElementTree.fromstring(gpx_bytes(*mapped))
    assert [child.tag.split("}")[1] for child in gpx] == ["metadata", "wpt", "rte", "trk"]
    assert [name.text for name in gpx.findall("rte/rtept/name", GPX)] == ["Depot", "1. Mill", "Depot"]
    assert "Stop 2, Forge, has no position" in gpx.findtext("rte/desc", namespaces=GPX)
    assert gpx.findall("trk/trkseg/trkpt", GPX)[1].attrib == {"lat": "41.1800000", "lon": "-8.7000000"}


def test_x_and_y_are_never_passed_off_as_degrees(day):
    assert "not longitude" in json.loads(export(geojson_bytes, day, plan_of("A")))["note"]
    with pytest.raises(OutputError, match="latitude and longitude"):
        export(gpx_bytes, day, plan_of("A"))


def test_an_empty_day_exports():
    empty = Problem(), Plan()
    assert workbook(export(xlsx_bytes, *empty)).sheetnames == ["Summary", "All stops"]
    assert records(workbook(export(arrivals_bytes, *empty)).active) == csv_records(export(csv_bytes, *empty)) == []
    assert len(json.loads(export(geojson_bytes, *empty))["features"]) == 1
    assert ElementTree.fromstring(export(gpx_bytes, *empty)).find("rte", GPX) is None


@settings(max_examples=25)
@given(st.text(st.sampled_from("<>&\"'=;,_x0r/ é北🚚\0\x0b\r\n\x85\ud800\uffff\u202e"), max_size=12))
def test_any_name_survives_every_format(middle):
    name = f"A{middle}Z"
    project = town_day([name], name=name)
    arguments, kept = (project.problem, project.plan), clean(name)
    assert csv_records(export(csv_bytes, *arguments))[1]["Name"] == kept
    assert records(workbook(export(xlsx_bytes, *arguments))["All stops"])[1]["Name"] == kept
    assert json.loads(export(geojson_bytes, *arguments))["features"][2]["properties"]["name"] == kept
    assert ElementTree.fromstring(export(gpx_bytes, *arguments)).findall("rte/rtept/name", GPX)[1].text == f"1. {kept}"
