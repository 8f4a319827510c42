"""Trips, depots, deliveries and a day under way, in the pack and every export."""

import csv
import io
import json
from dataclasses import replace
from xml.etree import ElementTree

import openpyxl
import pytest

from tdvrp.exports.messages import driver_message, supplier_message
from tdvrp.exports.plan_json import describe_day
from tdvrp.exports.writing import FORMATS, write_output
from tdvrp.model import LAST_STOP, Plan, Project, Route
from tdvrp.replanning.events import OutOfService
from tdvrp.replanning.recording import record
from tdvrp.schedule import evaluate
from tests.days import line_day, plan_of, with_supplier, with_van
from tests.exports.days import town_day, under_way, whole_day
from tests.exports.paper import pages_of, words

pytestmark = pytest.mark.usefixtures("qapp")
GPX = {"": "http://www.topografix.com/GPX/1/1"}
PLAN_ENDINGS = [one.ending for one in FORMATS if one.menu_text]


@pytest.fixture
def written(tmp_path):
    def write(ending, project=None):
        write_output(tmp_path / f"day{ending}", project or whole_day())
        return (tmp_path / f"day{ending}").read_bytes()

    return write


@pytest.fixture
def text_of(written):
    def read(ending, project):
        if ending == ".pdf":
            return words(" ".join(pages_of(project)))
        if ending.endswith(".xlsx"):
            book = openpyxl.load_workbook(io.BytesIO(written(ending, project)))
            return " ".join(str(cell) for sheet in book for row in sheet.values for cell in row)
        return written(ending, project).decode()

    return read


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def in_order(text, *parts):
    at = 0
    for part in parts:
        assert part in text[at:], part
        at = text.index(part, at) + len(part)


def two_trips():
    """Out to A and B, 20 minutes at the depot from 09:00, then out to C with its delivery."""
    day = with_van(line_day(), trips=2, max_counts={"pallets": 4})
    day = with_supplier(with_supplier(day, "A", counts={"pallets": 3}), "C", deliver=(30,))
    return Project(problem=day, plan=Plan(routes=[Route(stops="ABC", unloads=[(2, "")], departure=480)]))


def test_json_lists_activities_beside_the_suppliers(written):
    plan = json.loads(written(".json", two_trips()))
    (route,) = plan["routes"]
    assert (plan["vehicles"], route["trips"], [stop["id"] for stop in route["stops"]]) == (1, 2, ["A", "B", "C"])
    keys = "kind", "id", "arrive", "start", "leave", "load", "counts"
    assert [[one[key] for key in keys] for one in route["activities"]] == [
        ["start", "depot", 480, 480, 480, [0, 0], {"pallets": 0}],
        ["stop", "A", 490, 490, 500, [100, 0], {"pallets": 3}],
        ["stop", "B", 510, 510, 520, [200, 0], {"pallets": 3}],
        ["unload", "depot", 540, 540, 560, [30, 0], {"pallets": 0}],
        ["stop", "C", 590, 590, 600, [100, 0], {"pallets": 0}],
        ["end", "depot", 630, 630, 630, [0, 0], {"pallets": 0}],
    ]


def test_json_stops_keep_their_meaning_around_a_break(written):
    project = town_day(["Mill", "Forge", "Dairy"])
    problem = with_supplier(with_supplier(project.problem, "001", windows=[(480, 600)]), "003", windows=[(800, 900)])
    (route,) = json.loads(written(".json", replace(project, problem=problem)))["routes"]
    expected = evaluate(problem, project.plan).routes[0]
    keys = "arrive", "start", "leave", "distance"
    assert [[stop[key] for key in keys] for stop in route["stops"]] == [
        [getattr(stop, key) for key in keys] for stop in expected.stops
    ]
    rest = expected.rest
    assert route["break"] == {"at": expected.stops[rest.stop_index].id, "start": rest.start, "end": rest.end}


def test_the_check_json_has_the_sheets_own_column_names():
    project = whole_day()
    day = json.loads(json.dumps(describe_day(project.problem, project.plan)))
    mill, (van,) = day["suppliers"][0], day["fleet"]
    assert (mill["deliver"], mill["pallets"], mill["deliver_pallets"]) == ([40], 2, 1)
    assert (van["driver"], van["trips"], van["start"], van["pallets"]) == ("Ana", "any", "home", 6)
    assert [depot["type"] for depot in day["depots"]] == ["depot", "depot", "home"]
    assert (day["suppliers"][-1]["days"], day["routes"][0]["driver"]) == (["Friday"], "Ana")


def test_new_csv_columns_follow_the_old_ones_and_only_where_used(written):
    plain, rows = rows_of(written(".csv", town_day(["Mill"]))), rows_of(written(".csv", two_trips()))
    assert list(plain[0])[-1] == "Longitude" and len(plain[0]) == 23
    assert list(rows[0])[23:] == ["Trip", "Pallets", "Pallets on board", "Weight delivered (kg)"]
    assert [(row["Type"], row["Trip"], row["Weight (kg)"], row["Weight on board (kg)"]) for row in rows[:6]] == [
        ("Departure", "1", "", ""),
        ("Pickup", "1", "100", "100"),
        ("Pickup", "1", "100", "200"),
        ("Unloading", "1", "", "30"),
        ("Delivery and pickup", "2", "100", "100"),
        ("Return", "2", "", ""),
    ]
    assert rows[3]["Notes"] == "Unload 200 kg, 3 pallets. Load 30 kg"
    assert sum(float(row["Distance (km)"] or 0) for row in rows) == 100


def test_the_workbook_totals_all_trips_and_lists_the_dock(written):
    book = openpyxl.load_workbook(io.BytesIO(written(".xlsx", two_trips())))
    _, _, _, header, _, total, *_ = book["Summary"].values
    total = dict(zip(header, total, strict=True))
    assert [total[title] for title in ("Weight (kg)", "Trips", "Pallets", "Weight delivered (kg)")] == [300, 2, 3, 30]
    header, *rows = book["Dock"].values
    assert [(f"{row[0]:%H:%M}", row[header.index("Weight unloaded (kg)")]) for row in rows] == [
        ("09:00", 200),
        ("10:30", 100),
    ]


def test_maps_and_satnavs_go_by_way_of_the_depots(written):
    names = [name.text for name in ElementTree.fromstring(written(".gpx")).findall("rte/rtept/name", GPX)]
    assert names[:7] == ["Ana's home", "Yard", "1. Mill", "2. Forge", "3. Dairy", "North dock", "4. Quarry"]
    line, *points = json.loads(written(".geojson"))["features"]
    assert line["geometry"]["coordinates"][:2] == [[-8.66, 41.15], [-8.615, 41.16]]
    assert (line["properties"]["driver"], line["properties"]["trips"]) == ("Ana", 3)
    assert [point["properties"]["type"] for point in points[:4]] == ["Depot", "Depot", "Home", "Loading"]


@pytest.mark.parametrize("ending", PLAN_ENDINGS)
def test_every_export_names_the_driver_the_grace_and_the_faulty_row(text_of, ending):
    text = text_of(ending, whole_day())
    assert "Ana" in text and "Broken row" in text and "is no weight" in text and "Uses 11 min of" in text
    assert ("Fridays only" in text) == (ending in (".pdf", ".xlsx"))


@pytest.mark.parametrize("ending", [".pdf", ".csv", ".json", ".geojson", ".gpx"])
def test_a_shortfall_of_the_whole_day_is_said_once(text_of, ending):
    project = town_day(["Mill", "Forge", "Dairy", "Quarry"], per_route=1)
    problem, plan = with_van(project.problem, count=1, capacity=(15,)), Plan(routes=project.plan.routes[:1])
    shortfall = evaluate(problem, plan).shortfall
    assert shortfall and text_of(ending, Project(problem=problem, plan=plan)).count(shortfall) == 1


def test_a_drivers_sheet_goes_trip_by_trip_with_loading_lists():
    (sheet,) = map(words, pages_of(whole_day(), summary=False))
    in_order(
        sheet,
        "Leave Ana's home", "Load at Yard", "Trip 1 of 3", "Loading list at Yard, last stop first: 65 kg, 1 pallet",
        "Stop 3: 25 kg · Dairy", "Stop 1: 40 kg, 1 pallet · Mill", "Forge", "same call", "Due at the depot by 13:00",
        "Unload at North dock", "Unload 125 kg, 2 pallets", "Trip 2 of 3", "Quarry", "Unload at Yard", "Trip 3 of 3",
        "Loading list at Yard: 70 kg", "Back at Ana's home", "1–3, depot",
    )  # fmt: skip
    assert sheet.count("Forge") == 1 and sheet.count("Loading list") == 2 and "Travessa" not in sheet


def test_a_day_that_ends_at_its_last_delivery_has_no_way_back():
    day = with_supplier(with_van(line_day(), end=LAST_STOP), "A", load=(0,), deliver=(5,))
    (sheet,) = map(words, pages_of(Project(problem=day, plan=plan_of("A")), summary=False))
    assert "Finish 08:20" in sheet and "Back" not in sheet and sheet.count("Supplier A") == 2


def test_the_summary_lists_the_dock_and_the_saving(text_of):
    project = replace(two_trips(), baseline=plan_of("A", "B", "C"))
    in_order(
        text_of(".pdf", project),
        "Arrivals at the dock", "09:00 Van 1 1 of 2 200 kg, 3 pallets 30 kg 09:20", "10:30 Van 1 2 of 2 100 kg",
        "Saving", "Vans 3 1 2", "Distance 120.0 km 100.0 km 20.0 km", "Hours", "Cost", "Missed windows",
    )  # fmt: skip
    assert "saves 2 vans, 20.0 km" in text_of(".xlsx", project)
    plain = text_of(".pdf", Project(problem=line_day(), plan=plan_of("AB")))
    assert "dock" not in plain and "Saving" not in plain and "Trip" not in plain


def test_only_a_tight_stop_is_marked():
    day = with_supplier(with_supplier(line_day(), "B", windows=[(480, 513)]), "A", windows=[(480, 700)])
    (sheet,) = map(words, pages_of(Project(problem=day, plan=plan_of("AB")), summary=False))
    in_order(sheet, "Supplier B", "Tight: 3 min to spare.")
    assert sheet.count("Tight") == 1


def test_the_past_is_shown_as_done_but_not_the_call_that_the_van_is_driving_to(written):
    project = under_way(two_trips(), 505)
    (sheet,) = map(words, pages_of(project, summary=False))
    in_order(sheet, "Revised 08:25", "Supplier A", "Done", "Supplier B")
    assert "Done" not in sheet.partition("Supplier B")[2]
    assert [row["Status"] for row in rows_of(written(".csv", project))][:4] == ["Done", "Done", "", ""]


def test_a_failed_stop_is_an_activity_and_no_stop(written):
    (route,) = json.loads(written(".json", under_way(two_trips(), 505, failed="A")))["routes"]
    assert [stop["id"] for stop in route["stops"]] == ["B", "C"]
    assert [one["id"] for one in route["activities"] if one["failed"]] == ["A"]


def test_messages_give_what_remains_and_the_new_time():
    project = under_way(two_trips(), 505)
    problem, (route,) = project.problem, evaluate(project.problem, project.plan).routes
    assert driver_message(problem, route).splitlines() == [
        "Van 1, as of 08:25:",
        "08:30 2. Supplier B. Collect 100 kg.",
        "09:00 Unload at Depot. Unload 200 kg, 3 pallets. Load 30 kg.",
        "09:50 3. Supplier C. Deliver 30 kg. Collect 100 kg.",
        "10:30 Back at Depot. Unload 100 kg.",
    ]
    assert [supplier_message(problem, route, one) for one in "ACD"] == [
        "Your pickup was made at 08:10.",
        "For your delivery and pickup, we now expect to deliver 30 kg and collect 100 kg at about 09:50.",
        "We have no time yet for your pickup.",
    ]


def test_a_broken_down_vans_sheet_accounts_for_all_that_it_carries():
    day = with_supplier(with_supplier(line_day(), "A", deliver=(10,)), "C", deliver=(30,))
    project = Project(problem=day, plan=Plan(routes=[Route(stops="ABC", departure=480)]))
    (sheet,) = map(words, pages_of(record(project, 501, [OutOfService("Van 1")]), summary=False))
    in_order(sheet, "Out of service", "Still on board: 130 kg", "Stop 1: 10 kg", "no longer on this trip: 30 kg")
