"""What the exports say once a day has gone wrong. The van leaves at 08:00, and reaches a stop every 20 minutes."""

from dataclasses import replace
from urllib.parse import parse_qs, urlsplit

import pytest

from tdvrp.display.numbering import stop_numbers
from tdvrp.exports.messages import driver_message
from tdvrp.exports.pack.layout import Pack
from tdvrp.exports.stop_list import route_records
from tdvrp.model import Plan, Project, Route
from tdvrp.model.edits import with_route
from tdvrp.replanning.events import Cancelled, Collected, Delayed, Failed, OutOfService
from tdvrp.replanning.recording import record
from tdvrp.replanning.sheets import with_sheets_issued
from tdvrp.schedule import evaluate
from tdvrp.schedule.results import Violation
from tests.days import line_day, with_supplier, with_van
from tests.exports.days import town_day
from tests.exports.paper import pages_of, words
from tests.exports.reading import GPX, read_csv, read_gpx, read_json, read_workbook, table_in, text_in

pytestmark = pytest.mark.usefixtures("qapp")


def morning(stops="ABCD", day=None, **changes):
    return Project(problem=day or line_day(), plan=Plan(routes=[Route(stops=stops, departure=480, **changes)]))


def route_of(project):
    return evaluate(project.problem, project.plan).routes[0]


def numbers_of(project):
    numbers = stop_numbers(project.problem, project.plan.routes[0])
    return " ".join(f"{one.id}{numbers[one.id].call}" for one in route_of(project).activities if one.kind == "stop")


def with_stops(project, stops):
    return replace(project, plan=with_route(project.plan, 0, replace(project.plan.routes[0], stops=stops)))


def issued(project):
    return with_sheets_issued(project, [route_of(project)])


@pytest.fixture
def broken_down():
    """It loads at A, calls at B in vain, loads at C, and breaks down. D has cancelled."""
    return record(record(morning(), 512, [Failed("B"), Cancelled("D")]), 540, [OutOfService("Van 1")])


BREAKDOWN = "Van 1 is out of service. Stranded on board: 200 kg, including the goods from Supplier A; Supplier C."
VERDICT = "1 vehicle out of service, 2 pickups stranded and 1 stop failed."


def test_the_workbook_calls_stranded_goods_and_a_failed_stop_what_they_are(broken_down):
    book = read_workbook(broken_down)
    for sheet, first_title in (("All stops", "Vehicle"), ("Van 1", "Status")):
        rows = table_in(book[sheet], first_title)[1:]
        assert [(row["Stop"], row["Status"]) for row in rows] == [(1, "Stranded"), (2, "Failed"), (3, "Stranded")]
    van, _ = table_in(book["Summary"], "Vehicle")
    assert (van["Status"], van["Back"]) == ("Out of service", None)
    text = text_in(book)
    for expected in (VERDICT, BREAKDOWN, "Failed today: Supplier B.", "Cancelled today: Supplier D."):
        assert expected in text
    assert "Skipped" not in text and "Every supplier is served" not in text and "Back 0" not in text


def test_so_does_the_pack(broken_down):
    summary, sheet = map(words, pages_of(broken_down))
    for expected in (VERDICT, BREAKDOWN, "Failed today: Supplier B.", "Cancelled today: Supplier D.", "2 of 3"):
        assert expected in summary
    assert "Skipped" not in summary
    assert sheet.count("Stranded") == 2 and "Done" not in sheet.partition("Supplier A")[2]


def test_so_do_the_other_exports(broken_down):
    assert [row["Status"] for row in read_csv(broken_down)] == ["Done", "Stranded", "Failed", "Stranded"]
    plan = read_json(broken_down)
    (route,) = plan["routes"]
    assert (plan["failed"], plan["cancelled"]) == (["B"], ["D"])
    assert (route["out_of_service"], route["stranded"]) == (True, ["A", "C"])
    line, _, *stops = (feature["properties"] for feature in read_json(broken_down, ".geojson")["features"])
    assert (line["status"], line["warnings"], "back" in line) == ("Out of service", BREAKDOWN, False)
    assert [stop["status"] for stop in stops] == ["Stranded", "Failed", "Stranded"]
    rows = table_in(read_workbook(broken_down, ".arrivals.xlsx").active, "ID")
    assert [row["For the dispatcher"].split()[0] for row in rows] == ["Stranded", "Failed", "Stranded", "Cancelled"]
    assert [row["Message"] for row in rows[1::2]] == [
        "We called, but could not make your pickup.",
        "Your pickup is cancelled.",
    ]


def test_so_does_the_satnav():
    project = town_day(["Mill", "Forge", "Dairy"])
    forge = route_of(project).stops[1]
    project = record(project, forge.arrive + 1, [Failed("002"), OutOfService("Van 1")])
    gpx = read_gpx(project)
    assert "Stranded on board: 12.5 kg" in gpx.findtext("rte/desc", namespaces=GPX)
    points = [(point[0].text, point[1].text.split()[0]) for point in gpx.findall("rte/rtept", GPX)]
    assert points == [("Depot", "Done"), ("1. Mill", "Stranded"), ("2. Forge", "Failed")]


def test_goods_unloaded_before_the_breakdown_are_not_stranded():
    project = morning("AB", with_van(line_day(), trips=2), unloads=[(1, "")])
    rows = read_csv(record(project, 565, [OutOfService("Van 1")]))
    assert [(row["ID"], row["Status"]) for row in rows[1:4]] == [("A", "Done"), ("depot", "Done"), ("B", "Stranded")]


def test_a_van_that_broke_down_on_its_first_leg_does_not_return():
    project = record(morning(day=with_supplier(line_day(), "C", deliver=(30,))), 485, [OutOfService("Van 1")])
    assert [row["Type"] for row in read_csv(project) if row["Vehicle"]] == ["Departure"]
    assert "Still on board: 30 kg" in words(pages_of(project)[-1])


def test_a_stop_cancelled_on_the_way_there_did_not_fail():
    row = read_csv(record(morning(), 505, [Cancelled("B")]))[2]
    assert (row["Stop"], row["Type"], row["Status"]) == ("2", "Cancelled", "Cancelled")


@pytest.mark.parametrize("now", [505, 565], ids=["between stops", "on the way back"])
def test_a_late_return_is_flagged(now):
    project, late = record(morning(), now, [Delayed("Van 1", 505)]), "Van 1 is back 25 min after its day ends at 18:00."
    book = read_workbook(project)
    assert table_in(book["Summary"], "Vehicle")[0]["Status"] == "Back 25 min late"
    assert "1 vehicle back late." in book["Summary"]["A2"].value and text_in([book["Summary"]]).count(late) == 1
    assert table_in(book["All stops"], "Vehicle")[-1]["Warnings"] == read_csv(project)[-1]["Warnings"] == late
    assert all(words(page).count(late) == 1 for page in pages_of(project))
    assert read_json(project)["routes"][0]["late_back"] == 25
    assert read_json(project, ".geojson")["features"][0]["properties"]["warnings"] == late


@pytest.mark.parametrize(
    ("event", "expected"),
    [
        (Failed("B"), "A1 B2 C3 D4"),
        (Cancelled("C"), "A1 B2 D4"),
        (Failed("D"), "A1 D4 B2 C3"),
        (Collected("D"), "A1 D4 B2 C3"),
    ],
)
def test_stops_keep_the_numbers_on_the_drivers_sheet(event, expected):
    project = record(morning(), 512, [event])
    assert numbers_of(project) == expected
    assert " ".join(row["ID"] + row["Stop"] for row in read_csv(project) if row["Stop"]) == expected
    assert "4. Supplier D" in driver_message(project.problem, route_of(project)) or event.supplier == "D"
    assert {stop["id"] + str(stop["number"]) for stop in read_json(project)["routes"][0]["stops"]} <= {
        *expected.split()
    }


def test_a_revised_sheet_that_only_leaves_stops_out_keeps_the_numbers():
    project = issued(record(morning(), 512, [Failed("B"), Cancelled("C")]))
    assert numbers_of(project) == "A1 B2 D4" and "4 08:52" in words(pages_of(project)[-1])


def test_a_route_with_a_new_stop_is_numbered_afresh_and_then_keeps_those_numbers():
    project = with_stops(record(morning("ABC"), 492, [Failed("A")]), "DBC")
    assert numbers_of(project) == numbers_of(issued(project)) == "A1 D2 B3 C4"
    assert numbers_of(record(issued(project), 492, [Cancelled("D")])) == "A1 B3 C4"


def test_a_second_try_keeps_its_number():
    assert numbers_of(with_stops(record(morning(), 492, [Failed("A", 600)]), "BCDA")) == "A1 B2 C3 D4 A1"


def test_the_links_in_a_message_lead_to_every_stop():
    project = town_day([f"Store {number}" for number in range(21)])
    links = [line.split()[-1] for line in driver_message(project.problem, route_of(project)).splitlines()]
    queries = [parse_qs(urlsplit(link).query) for link in links if link.startswith("https:")]
    reached = [
        at for one in queries for part in (*one.get("waypoints", ()), *one["destination"]) for at in part.split("|")
    ]
    assert reached == [f"{one.position.y:.5f},{one.position.x:.5f}" for one in project.problem.suppliers]


def test_any_warning_about_a_stop_is_shown_at_that_stop():
    pack = Pack(morning())
    warning = Violation(rule="late", amount=1, message="Mind the gap.", supplier_id="B")
    route = replace(pack.schedule.routes[0], warnings=(warning,))
    pack.schedule = replace(pack.schedule, routes=(route,))
    summary, sheet = ([line.text for _, _, line, _ in page.texts] for page in pack.printout("A4").pages)
    assert "Mind the gap." in summary
    assert sheet.index("Supplier B") < sheet.index("Mind the gap.") < sheet.index("Supplier C")
    assert [row["warnings"] for row in route_records(pack.project.problem, route)[:3]] == ["", "", "Mind the gap."]
