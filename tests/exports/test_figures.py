"""Every figure of every export, on the day that `figures_day` works out by hand."""

import datetime
from dataclasses import replace

import pytest

from tdvrp.cli.summary import describe_plan
from tdvrp.exports.messages import driver_message, supplier_message
from tdvrp.schedule import evaluate
from tests.exports.figures_day import figures_day
from tests.exports.paper import pages_of, words
from tests.exports.reading import GPX, content, read_csv, read_gpx, read_json, read_workbook, table_in

DAY = figures_day()
SCHEDULE = evaluate(DAY.problem, DAY.plan)
STOPS = """
Vehicle | Stop | Trip | Name   | Arrive | Start loading | Leave | Distance (km) | Opening hours | Break
Van 1   |      | 1    | Yard   |        |               | 08:00 |               |               |
Van 1   | 1    | 1    | Mill   | 08:14  | 08:20         | 08:32 | 11            | 08:20–09:30   |
Van 1   | 2    | 1    | Forge  | 08:41  | 08:44         | 09:00 | 7             | any time      |
Van 1   |      | 1    | Yard   | 09:17  | 09:17         | 09:42 | 13            |               |
Van 1   | 3    | 2    | Dairy  | 10:05  | 10:47         | 10:55 | 19            | 10:47–12:15   | 10:10–10:40, before loading
Van 1   |      | 2    | Yard   | 11:22  |               |       | 21            |               |
Van 2   |      | 1    | Yard   |        |               | 08:05 |               |               |
Van 2   | 1    | 1    | Quarry | 08:10  | 08:10         | 08:29 | 4             | any time      |
Van 2   |      | 1    | Yard   | 08:37  |               |       | 6             |               |
"""  # noqa: E501
LOADS = """
Weight (kg) | Volume (m³) | Weight delivered (kg) | Weight on board (kg) | Volume on board (m³) | Notes
            |             |                       | 45                   | 0                    | Load 45 kg
120         | 1.5         |                       | 165                  | 1.5                  |
230         | 2.25        | 45                    | 350                  | 3.75                 |
            |             |                       | 0                    | 0                    | Unload 350 kg, 3.75 m³
310         | 0.5         |                       | 310                  | 0.5                  |
            |             |                       |                      |                      | Unload 310 kg, 0.5 m³
            |             |                       |                      |                      |
65          | 0.25        |                       | 65                   | 0.25                 |
            |             |                       |                      |                      | Unload 65 kg, 0.25 m³
"""
MESSAGES = [
    "For your pickup on Monday 1 March 2027, we expect to collect 120 kg, 1.5 m³ at about 08:20.",
    "For your delivery and pickup on Monday 1 March 2027, we expect to deliver 45 kg and collect 230 kg, 2.25 m³ at "
    "about 08:44.",
    "For your pickup on Monday 1 March 2027, we expect to collect 310 kg, 0.5 m³ at about 10:47.",
]


def table(text):
    titles, *rows = ([cell.strip() for cell in line.split("|")] for line in text.strip("\n").splitlines())
    return [dict(zip(titles, row, strict=True)) for row in rows]


def shown(cell):
    if isinstance(cell, datetime.time):
        return f"{cell:%H:%M}"
    if isinstance(cell, datetime.timedelta):
        return f"{cell.total_seconds() / 60:g} min"
    return "" if cell is None else f"{cell:g}" if isinstance(cell, float) else str(cell)


def assert_has(rows, expected):
    assert [{title: shown(row.get(title)) for title in expected[0]} for row in rows] == expected


def test_the_csv_file_and_the_workbooks_list_of_all_stops():
    for rows in (read_csv(DAY), table_in(read_workbook(DAY)["All stops"], "Vehicle")):
        assert_has(rows, table(STOPS))
        assert_has(rows, table(LOADS))
        assert_has(rows[1:2], [{"Driver": "Ana", "ID": "M", "Latitude": "41.21", "Longitude": "-8.51"}])


def test_the_workbooks_summary_and_dock():
    book = read_workbook(DAY)
    times = """
Vehicle | Driver | Stops | Trips | Leave | Back  | Working time | Distance (km) | Cost
Van 1   | Ana    | 3     | 2     | 08:00 | 11:22 | 202 min      | 71            | 136.1
Van 2   | Rui    | 1     | 1     | 08:05 | 08:37 | 32 min       | 10            | 54.6
Total   |        | 4     | 3     |       |       | 234 min      | 81            | 190.7
"""
    loads = """
Weight (kg) | Volume (m³) | Weight delivered (kg)
660         | 4.25        | 45
65          | 0.25        | 0
725         | 4.5         | 45
"""
    dock = """
Arrive | Vehicle | Trip | Weight unloaded (kg) | Volume unloaded (m³) | Leave
08:37  | Van 2   | 1    | 65                   | 0.25                 |
09:17  | Van 1   | 1    | 350                  | 3.75                 | 09:42
11:22  | Van 1   | 2    | 310                  | 0.5                  |
"""
    assert_has(table_in(book["Summary"], "Vehicle"), table(times))
    assert_has(table_in(book["Summary"], "Vehicle"), table(loads))
    assert_has(table_in(book["Dock"], "Arrive"), table(dock))


def test_the_workbooks_sheet_for_a_driver():
    sheet, left_out = read_workbook(DAY)["Van 1"], ("Vehicle", "Start loading", "Distance (km)")
    assert sheet["A2"].value == "Leave 08:00 · Back 11:22 · 71.0 km · Collect 660 kg, 4.25 m³ · Deliver 45 kg"
    stops = [{title: cell for title, cell in row.items() if title not in left_out} for row in table(STOPS)]
    assert_has(table_in(sheet, "Trip"), stops[:6])
    assert_has(table_in(sheet, "Trip"), table(LOADS)[:6])


def test_the_arrival_times():
    rows = table_in(read_workbook(DAY, ".arrivals.xlsx").active, "ID")
    expected = """
Supplier | Arrive | Start loading | Vehicle | Driver | Date
Mill     | 08:14  | 08:20         | Van 1   | Ana    | 2027-03-01 00:00:00
Forge    | 08:41  | 08:44         | Van 1   | Ana    | 2027-03-01 00:00:00
Dairy    | 10:05  | 10:47         | Van 1   | Ana    | 2027-03-01 00:00:00
Quarry   | 08:10  | 08:10         | Van 2   | Rui    | 2027-03-01 00:00:00
"""
    assert_has(rows, table(expected))
    assert [row["Message"] for row in rows[:3]] == MESSAGES


def picked(record, keys):
    return [record[key] for key in keys.split()]


def test_the_json_file():
    plan = read_json(DAY)
    first, second = plan["routes"]
    assert picked(plan, "vehicles distance duration cost value") == pytest.approx([2, 81, 234, 190.7, 234])
    keys = "depart back distance duration driving waiting cost trips late_back"
    assert picked(first, keys) == pytest.approx([480, 682, 71, 202, 90, 18, 136.1, 2, 0])
    assert picked(second, keys) == pytest.approx([485, 517, 10, 32, 13, 0, 54.6, 1, 0])
    assert picked(first, "load break") == [[350, 3.75], {"at": "D", "start": 610, "end": 640}]
    assert [picked(stop, "id number trip arrive start leave distance load late grace") for stop in first["stops"]] == [
        ["M", 1, 1, 494, 500, 512, 11, [165, 1.5], 0, 0],
        ["F", 2, 1, 521, 524, 540, 7, [350, 3.75], 0, 0],
        ["D", 3, 2, 605, 647, 655, 19, [310, 0.5], 0, 0],
    ]
    assert [picked(activity, "kind id trip arrive start leave distance load") for activity in first["activities"]] == [
        ["start", "depot", 1, 480, 480, 480, 0, [45, 0]],
        ["stop", "M", 1, 494, 500, 512, 11, [165, 1.5]],
        ["stop", "F", 1, 521, 524, 540, 7, [350, 3.75]],
        ["unload", "depot", 1, 557, 557, 582, 13, [0, 0]],
        ["break", "D", 2, 605, 610, 640, 19, [0, 0]],
        ["stop", "D", 2, 640, 647, 655, 0, [310, 0.5]],
        ["end", "depot", 2, 682, 682, 682, 21, [0, 0]],
    ]


def test_lateness_and_grace_in_the_json_file():
    """The Mill closes at 08:01 and gives 4 minutes of grace, so a start at 08:14 is 9 minutes late."""
    mill, *others = DAY.problem.suppliers
    problem = replace(DAY.problem, suppliers=[replace(mill, windows=[(450, 481)], grace=4), *others])
    route = read_json(replace(DAY, problem=problem))["routes"][0]
    assert picked(route["stops"][0], "late grace") == picked(route["activities"][1], "late grace") == [9, 4]
    assert [picked(broken, "rule amount id") for broken in route["violations"]] == [["late", 9, "M"]]


@pytest.mark.parametrize(("objective", "value"), [("duration", 234), ("distance", 81), ("cost", 190.7)])
def test_the_value_follows_the_objective_in_the_solution_and_json_files(objective, value):
    project = replace(DAY, problem=replace(DAY.problem, objective=objective))
    *routes, cost = content(".sol", project).decode().splitlines()
    assert routes == ["Route #1: 1 2 0 3", "Route #2: 4"] and float(cost.removeprefix("Cost ")) == pytest.approx(value)
    assert picked(read_json(project), "value distance duration cost") == pytest.approx([value, 81, 234, 190.7])


def test_the_gpx_file():
    route = read_gpx(DAY).find("rte", GPX)
    assert route.findtext("desc", namespaces=GPX) == "Ana · 71.0 km"
    points = route.findall("rtept", GPX)
    assert [(float(point.get("lat")), float(point.get("lon")), point[0].text, point[1].text) for point in points] == [
        (41.15, -8.6, "Yard", "Leave 08:00 · Load 45 kg"),
        (41.21, -8.51, "1. Mill", "Arrive 08:14 · Collect 120 kg, 1.5 m³"),
        (41.26, -8.52, "2. Forge", "Arrive 08:41 · Deliver 45 kg · Collect 230 kg, 2.25 m³"),
        (41.15, -8.6, "Yard", "Arrive 09:17 · Unload 350 kg, 3.75 m³"),
        (41.03, -8.73, "3. Dairy", "Arrive 10:05 · Collect 310 kg, 0.5 m³"),
        (41.15, -8.6, "Yard", "Back 11:22 · Unload 310 kg, 0.5 m³"),
    ]


def test_the_geojson_file():
    line, _, _, *points = read_json(DAY, ".geojson")["features"]
    assert picked(line["properties"], "stops trips leave back distance") == [3, 2, "08:00", "11:22", 71]
    yard, mill, forge, dairy = [-8.6, 41.15], [-8.51, 41.21], [-8.52, 41.26], [-8.73, 41.03]
    assert line["geometry"]["coordinates"] == [yard, mill, forge, yard, dairy, yard]
    assert [point["geometry"]["coordinates"] for point in points[:4]] == [mill, forge, yard, dairy]
    keys = "stop trip arrive start leave distance weight volume weight_delivered weight_on_board volume_on_board"
    assert [[point["properties"].get(key) for key in keys.split()] for point in points[:4]] == [
        [1, 1, "08:14", "08:20", "08:32", 11, 120, 1.5, None, 165, 1.5],
        [2, 1, "08:41", "08:44", "09:00", 7, 230, 2.25, 45, 350, 3.75],
        [None, 1, "09:17", "09:17", "09:42", 13, None, None, None, 0, 0],
        [3, 2, "10:05", "10:47", "10:55", 19, 310, 0.5, None, 310, 0.5],
    ]


def test_the_messages():
    route, link = SCHEDULE.routes[0], "https://www.google.com/maps/dir/?api=1&destination="
    assert driver_message(DAY.problem, route).splitlines() == [
        "Van 1, Ana, Monday 1 March 2027:",
        "08:00 Leave Yard. Load 45 kg.",
        "08:14 1. Mill. Start at 08:20. Collect 120 kg, 1.5 m³.",
        "08:41 2. Forge. Start at 08:44. Deliver 45 kg. Collect 230 kg, 2.25 m³.",
        "09:17 Unload at Yard. Unload 350 kg, 3.75 m³.",
        "10:05 3. Dairy. Start at 10:47. Collect 310 kg, 0.5 m³.",
        "Break 10:10–10:40, before loading",
        "11:22 Back at Yard. Unload 310 kg, 0.5 m³.",
        f"Directions (1–2, depot): {link}41.15000%2C-8.60000&travelmode=driving"
        "&waypoints=41.21000%2C-8.51000%7C41.26000%2C-8.52000",
        f"Directions (stop 3): {link}41.03000%2C-8.73000&travelmode=driving",
    ]
    assert [supplier_message(DAY.problem, route, stop) for stop in "MFD"] == MESSAGES


def test_the_command_lines_summary():
    assert [words(line) for line in describe_plan(DAY.problem, SCHEDULE).splitlines()[:6]] == [
        "Vehicle Driver Trips Stops Leaves Back Time Distance Fullest",
        "Van 1 Ana 2 3 08:00 11:22 3 h 22 min 71.0 km 350 kg, 3.75 m³",
        "Van 2 Rui 1 1 08:05 08:37 32 min 10.0 km 65 kg, 0.25 m³",
        "",
        "2 vehicles · 3 trips · 81.0 km · 3 h 54 min · cost 190.70",
        "4 of 4 suppliers served. Traffic: none.",
    ]


def test_the_dispatch_pack(qapp):
    summary, sheet, _ = map(words, pages_of(DAY, paper="A4"))
    for expected in (
        "Vehicles 2 Suppliers served 4 of 4 Distance 81.0 km Working time 3 h 54 min "
        "Deliver 45 kg Collect 725 kg 4.5 m³ Cost 190.70",
        "Trips Stops Leave Back Time Distance Deliver Collect "
        "1 Van 1 · Ana 2 3 08:00 11:22 3 h 22 min 71.0 km 45 kg 660 kg 4.25 m³ "
        "2 Van 2 · Rui 1 1 08:05 08:37 32 min 10.0 km 65 kg 0.25 m³",
        "Arrive Vehicle and driver Trip Unload Leave "
        "08:37 Van 2 · Rui 65 kg, 0.25 m³ "
        "09:17 Van 1 · Ana 1 of 2 350 kg, 3.75 m³ 09:42 "
        "11:22 Van 1 · Ana 2 of 2 310 kg, 0.5 m³",
    ):
        assert expected in summary
    assert (
        "Driver Ana Leave 08:00 Back 11:22 Trips 2 Stops 3 Distance 71.0 km Deliver 45 kg Collect 660 kg 4.25 m³ "
        "Stop Arrive Supplier Open Deliver Collect On board Tick and sign "
        "Trip 1 of 2 · 2 stops Loading list at Yard: 45 kg Stop 2: 45 kg · Forge · Ref. F "
        "08:00 Leave Yard 45 kg "
        "1 08:14 start 08:20 leave 08:32 Mill 41.21000, -8.51000 · Ref. M 08:20–09:30 120 kg 1.5 m³ 165 kg 1.5 m³ "
        "2 08:41 start 08:44 leave 09:00 Forge 41.26000, -8.52000 · Ref. F any time 45 kg 230 kg 2.25 m³ "
        "350 kg 3.75 m³ "
        "09:17 leave 09:42 Unload at Yard Unload 350 kg, 3.75 m³ "
        "Trip 2 of 2 · 1 stop "
        "3 10:05 start 10:47 leave 10:55 Dairy 41.03000, -8.73000 · Ref. D 10:47–12:15 310 kg 0.5 m³ 310 kg 0.5 m³ "
        "10:10 Break until 10:40 at stop 3, before loading "
        "11:22 Back at Yard Unload 310 kg, 0.5 m³"
    ) in sheet
