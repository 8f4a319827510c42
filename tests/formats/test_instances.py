import gzip
import hashlib
import json
import math
from dataclasses import replace
from pathlib import Path

import pytest

from tdvrp.errors import InputError
from tdvrp.exports.sol import sol_bytes
from tdvrp.formats.instances.reader import read_instance
from tdvrp.formats.instances.sol import read_sol
from tdvrp.model import Roads
from tdvrp.schedule import evaluate
from tests.days import line_day, plan_of

FIXTURES = Path(__file__).parent / "fixtures"
SOLOMON, VRPLIB, DABIA, MAMUT = (
    (FIXTURES / name).read_text(encoding="utf-8")
    for name in ("solomon.txt", "vrplib.vrp", "dabia.json", "mamut.vrp.json")
)


def read(text, folder=FIXTURES):
    """The name says nothing of the format."""
    return read_instance(folder / "day.dat", text.encode() if isinstance(text, str) else text)


def refusal(text, folder=FIXTURES):
    with pytest.raises(InputError, match=r"day\.dat") as caught:
        read(text, folder)
    return str(caught.value)


def changed(text, **fields):
    return json.dumps(json.loads(text) | fields)


def with_profile(**fields):
    return changed(MAMUT, td=json.loads(MAMUT)["td"] | fields)


def explicit(layout, weights):
    return (
        f"DIMENSION: 4\nCAPACITY: 9\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
        f"EDGE_WEIGHT_SECTION\n{weights}\nDEMAND_SECTION\n1 0\n2 1\n3 1\n4 1\nEOF"
    )


def test_solomon_keeps_its_own_units_and_unrounded_distances():
    day = read(SOLOMON)
    assert (day.name, day.real_units, day.geographic, day.objective) == ("SQUARE4", False, False, "vehicles")
    assert day.roads == Roads(detour=1, speed=60)
    assert (day.depot.position, day.depot.hours) == ((10, 10), (0, 300))
    assert [(van.count, van.capacity, van.hourly_cost) for van in day.fleet] == [(3, (50,), 0)]
    last = day.suppliers[-1]
    assert (last.id, last.position, last.load, last.windows, last.service) == ("4", (2.5, 4), (12.5,), ((100, 180),), 5)
    assert evaluate(day, plan_of("12", "34")).value == pytest.approx(28 + math.hypot(0.5, 6) + math.hypot(7.5, 6))


@pytest.mark.parametrize("text", [SOLOMON, VRPLIB], ids=["solomon", "vrplib"])
@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace("\n", "\r"),
        lambda text: text.replace(" ", "\t"),
        lambda text: text.replace(" ", "\xa0").encode("cp1252"),
        lambda text: text.replace("\n", "  \n\n"),
        lambda text: text.rstrip() + "\x1a",
        lambda text: f"# checked\n{text}",
    ],
)
def test_both_text_formats_give_the_same_day_however_they_are_saved(text, save):
    assert read(save(text)) == read(SOLOMON)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("13         14", "13", "row 11: It has 6 numbers, not 7"),
        ("12.5", "12,5", 'row 14: "12,5" is not a number'),
        ("12.5", "nan", 'row 14: "nan" is not a number'),
        ("40        120", "140        120", "row 12: The opening hours of 2 end before they start"),
        ("    3       2", "    2       2", "row 13: Customer 2 is also in row 12"),
        ("300          0", "300          9", "a service time at the depot"),
        ("  3         50", "  3", "NUMBER and CAPACITY"),
    ],
)
def test_a_solomon_fault_is_named(old, new, message):
    assert message in refusal(SOLOMON.replace(old, new))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("EUC_2D", "GEO", "distances of type GEO"),
        ("VRPTW", "PDPTW", "problem type PDPTW"),
        ("EOF", "PRIZE_SECTION\n1 0", "row 35: The file has PRIZE_SECTION"),
        ("VEHICLES : 3", "DISTANCE : 90", "DISTANCE limit together with time windows"),
        ("1\n-1", "1\n2\n-1", "more than one depot"),
        ("DIMENSION : 5", "DIMENSION : 6", "DIMENSION is 6, but 5 nodes"),
        ("DIMENSION : 5", "DIMENSION : 2000000000", "the limit is 10,000"),
        ("4 30\n", "", "DEMAND_SECTION has no row for node 4"),
        ("4 30\n", "3 30\n", "row 18: Node 3 is in DEMAND_SECTION twice"),
        ("4 30\n", "4 30 2\n", "row 18: DEMAND_SECTION takes 2 numbers"),
        ("CAPACITY : 50\n", "", "CAPACITY is missing"),
    ],
)
def test_a_vrplib_fault_or_unsupported_rule_is_named(old, new, message):
    assert message in refusal(VRPLIB.replace(old, new))


def test_a_cvrp_has_no_time_limit_and_may_have_its_depot_anywhere():
    day = read(
        "TYPE: CVRP\nDIMENSION: 3\nCAPACITY: 9\nSERVICE_TIME: 7000\nNODE_COORD_SECTION\n1 0 3000\n2 0 0\n3 4000 0\n"
        "DEMAND_SECTION\n3 5\n2 0\n1 4\nDEPOT_SECTION\n2\n-1\n"
    )
    assert [(one.id, one.position, one.weight) for one in day.suppliers] == [("1", (0, 3000), 4), ("2", (4000, 0), 5)]
    schedule = evaluate(day, plan_of("12"))
    assert (schedule.distance, schedule.duration, schedule.violations) == (12_000, 26_000, ())
    assert day.fleet[0].count is None


@pytest.mark.parametrize(
    ("layout", "weights"),
    [
        ("FULL_MATRIX", "999 1 2 3\n1 999 4 5 2 4\n999 6 3 5 6 999"),
        ("LOWER_ROW", "1\n2 4\n3 5 6"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("UPPER_ROW", "1 2 3\n4 5\n6"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
    ],
)
def test_every_layout_of_a_matrix(layout, weights):
    table = read(explicit(layout, weights)).roads.table
    assert table.distance.tolist() == [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]
    assert "numbers, but" in refusal(explicit(layout, f"{weights} 7"))


def test_a_matrix_without_coordinates_is_drawn_to_scale():
    day = read(explicit("LOWER_ROW", "30 50 40 40 50 30"))
    distances = [math.dist(day.depot.position, supplier.position) for supplier in day.suppliers]
    assert distances == pytest.approx([30, 50, 40], abs=0.01)


@pytest.mark.parametrize("text", [DABIA, MAMUT], ids=["dabia", "mamut"])
def test_road_classes_and_a_change_of_speed_within_a_leg(text):
    # 40 at speed 1, loading until 50, 20 at speed 2 and 10 at speed 1, loading until 80, then 50 at speed 1.
    (route,) = evaluate(read(text), plan_of("12")).routes
    assert ([stop.arrive for stop in route.stops], route.back, route.distance) == ([40, 70], 130, 120)
    assert route.vehicle.count is None


@pytest.mark.parametrize("text", [DABIA, MAMUT], ids=["dabia", "mamut"])
@pytest.mark.parametrize("spelling", [float, str])
def test_json_whole_numbers_may_have_a_point_or_quotes(text, spelling):
    assert read(json.dumps(json.loads(text, parse_int=spelling))) == read(text)


def test_without_windows_the_mamut_horizon_bounds_the_day():
    day = read(changed(MAMUT, time_windows=None, horizon=[0, 400]))
    assert (day.depot.hours, day.suppliers[0].windows) == ((0, 400), ())


def test_mamut_costs_are_both_distance_and_time_and_may_differ_by_direction():
    day = read(changed(MAMUT, td=None, depot=0, arc_costs=[[0, 5, 20], [9, 0, 6], [7, 30, 0]]))
    schedule = evaluate(day, plan_of("12"))
    assert (schedule.distance, schedule.duration) == (18, 38)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (DABIA[:-40], "damaged"),
        (changed(DABIA, capacity="big"), "$.capacity"),
        (changed(DABIA, profits=[0, 1, 1, 0]), "profits"),
        (changed(DABIA, speed_zones=[[0, 50], [60, 400]]), "leave a gap"),
        (changed(DABIA, cluster_speeds=[[1, 1]]), "A road class has no speeds"),
        (DABIA.replace("[0, 0, 1, 1]", "[0, 0, 0, 1]"), "forbidden arcs"),
        (changed(MAMUT, service_times=[0, 1]), "3 demands but 2 service times"),
        (changed(MAMUT, arc_costs=[[0, 1], [1, 0]]), "3 rows of 3"),
        (with_profile(model="road-graph"), 'model "road-graph"'),
        (with_profile(categories_path="gone.gz"), "gone.gz is missing"),
        (with_profile(categories_path="../fixtures/mamut.igp.json"), "out of the instance's folder"),
        (with_profile(categories_path="C:other.gz"), "out of the instance's folder"),
        (with_profile(categories_sha256="0" * 64), "not the one"),
    ],
    ids=lambda value: value if len(value) < 40 else "",
)
def test_a_json_fault_or_unsupported_rule_is_named(text, message):
    assert message in refusal(text)


def test_a_packed_side_file_is_checked_and_bounded(tmp_path):
    content, side_file = (FIXTURES / "mamut.igp.json").read_bytes(), tmp_path / "classes.gz"
    text = with_profile(categories_path=side_file.name, categories_sha256=hashlib.sha256(content).hexdigest())
    side_file.write_bytes(gzip.compress(content))
    assert read(text, tmp_path) == read(MAMUT)
    side_file.write_bytes(gzip.compress(content)[:-12])
    assert "cannot be read" in refusal(text, tmp_path)
    side_file.write_bytes(gzip.compress(content + b" " * 10**6))
    assert "too large" in refusal(text, tmp_path)


@pytest.mark.parametrize(
    "content",
    [b"", b"PK\x03\x04\xff\x00", "id,lat,lon,dimension\n1,2,3,4", "Number\tCapacity\tlat\tlon\n1\t2\t3\t4", '{"a": 1}'],
)
def test_other_files_are_left_to_other_readers(content):
    assert read(content) is None


def test_a_sol_file_numbers_stops_in_file_order_and_reads_back():
    day = line_day()
    text = sol_bytes(day, evaluate(day, plan_of("CA", "", "BD"))).decode()
    assert text == "Route #1: 3 1\nRoute #2: 2 4\nCost 140.0\n"
    assert read_sol(text, day) == plan_of("CA", "BD")
    with pytest.raises(InputError, match='row 2: There is no stop "4"'):
        read_sol(text, replace(day, suppliers=day.suppliers[:3]))
