"""The columns for depots, homes, deliveries, trips and today's routes."""

import openpyxl
import pytest

from tdvrp.formats.sheet.template import write_template
from tdvrp.importing.paste import read_pasted_suppliers
from tdvrp.importing.updates import read_updates
from tdvrp.model import LAST_STOP, Break, Plan, Route, Supplier, Unload, VehicleType
from tdvrp.model.defaults import DRIVER_BREAK, LONGEST_SHIFT
from tdvrp.model.safety import RECOMMENDED_SAFETY
from tests.formats.sheet.books import DEPOT, as_text, as_xlsx, changed, sheet

JOB = {
    "id": "A", "type": "", "lat": 40.43, "lon": -3.73, "load": 90, "deliver": 20, "deliver_volume": 0.5, "pallets": 2,
    "parcels": 6, "deliver_pallets": 1, "deliver_parcels": 3, "due_at_depot": "15:00", "ready_at_depot": "09:30",
    "setup_minutes": 4, "grace_minutes": 10, "only_vehicle": "Kim", "usual_vehicle": "Blue", "vehicle": "Blue",
    "sequence": 1, "days": "Mon-Fri",
}  # fmt: skip
DAY = [
    list(JOB),
    ["1", "depot", 40.41, -3.71],
    ["2", "depot", 40.51, -3.61],
    ["H", "home", 40.31, -3.81],
    list(JOB.values()),
]
VAN = {
    "name": "Blue", "count": 1, "capacity": 900, "driver": "Kim", "trips": "any", "unload_minutes": 15, "start": "H",
    "end": "last stop", "unload_at": "2", "break_minutes": 45, "break_after_hours": 4.5, "max_stops": 12, "max_km": 180,
    "pallets": 6, "parcels": 80, "profile": "truck",
}  # fmt: skip
FLEET = [list(VAN), list(VAN.values())]
SUPPLIER = Supplier(
    id="A", position=(-3.73, 40.43), load=90, deliver=(20, 0.5), counts={"pallets": 2, "parcels": 6},
    deliver_counts={"pallets": 1, "parcels": 3}, due_at_depot=900, ready_at_depot=570, setup=4, grace=10,
    only_vehicles={"Kim"}, usual_vehicle="Blue", days=range(5),
)  # fmt: skip
BLUE = VehicleType(
    name="Blue", count=1, capacity=900, driver="Kim", trips=None, unload_time=15, start="H", end=LAST_STOP,
    unload_at={"2"}, driver_break=Break(length=45, after=270), max_stops=12, max_distance=180,
    max_counts={"pallets": 6, "parcels": 80}, profile="truck", distance_cost=0.4, hourly_cost=24,
)  # fmt: skip


def test_every_column_is_read(read):
    problem = read.problem(as_xlsx(Suppliers=DAY, Fleet=FLEET))
    assert (problem.suppliers, problem.fleet) == ((SUPPLIER,), (BLUE,))
    assert [(one.id, one.is_home) for one in problem.depots] == [("1", False), ("2", False), ("H", True)]


def test_the_template_has_every_column(read, tmp_path):
    write_template(path := tmp_path / "blank.xlsx")
    book = openpyxl.load_workbook(path)
    for name, (headers, *rows) in (("Suppliers", DAY), ("Fleet", FLEET)):
        own = [cell.value for cell in book[name][1]]
        for number, row in enumerate(rows, 2):
            for header, cell in zip(headers, row, strict=False):
                book[name].cell(number, own.index(header) + 1, cell)
    book.save(path)
    problem = read.problem(path.read_bytes())
    assert (problem.suppliers, problem.fleet) == ((SUPPLIER,), (BLUE,))


def test_pasted_rows_have_every_column(read):
    problem = read.problem(sheet("id", "Z"), depot=DEPOT)
    assert read_pasted_suppliers(as_text(DAY, "\t"), problem)[0] == (SUPPLIER,)


def test_a_sheet_of_ids_and_loads_updates_a_day(read):
    problem = read.problem(sheet("id", "A", "B"), depot=DEPOT)
    updates = read_updates(read.save("id,Weight\nA,40\nB,\n"), problem)
    assert (updates.fields, updates.blank["B"], updates.suppliers[0].weight) == ({"id", "load"}, {"load"}, 40)


@pytest.mark.parametrize(("start", "expected"), [("2", ("2", None)), ("07:00", ("", (420, 1440)))])
def test_start_is_a_place_or_a_time(read, start, expected):
    van = read.problem(as_xlsx(Suppliers=DAY, Fleet=changed(FLEET, start=lambda _: start))).fleet[0]
    assert (van.start, van.shift) == expected


@pytest.mark.parametrize(
    ("column", "cell"),
    [("start", "Nowhere"), ("unload_at", "H"), ("trips", "0"), ("profile", "boat"), ("max_stops", 2.5)],
)
def test_a_bad_rule_in_the_fleet_names_its_cell(read, column, cell):
    assert read.bad_cells(as_xlsx(Suppliers=DAY, Fleet=changed(FLEET, **{column: lambda _: cell}))) == [(2, column)]


def test_a_tie_to_a_vehicle_that_the_fleet_lacks_is_a_fault(read):
    assert read.bad_cells(as_xlsx(Suppliers=DAY, Fleet=changed(FLEET, driver=lambda _: "Lou"))) == [(5, "only_vehicle")]


@pytest.mark.parametrize(
    "rows", [sheet("type", "depot", "depot", ""), sheet("depot_lat,depot_lon", "40.5,-3.6", "40.3,-3.8")]
)
def test_each_depot_gets_assumed_vans_unless_one_depot_is_given(read, rows):
    problem = read.problem(rows)
    assert [van.start for van in problem.fleet] == [depot.id for depot in problem.depots]
    assert (len(problem.depots), len(read.problem(rows, depot=DEPOT).depots)) == (2, 1)


def test_todays_routes_are_the_plan_and_the_baseline(read):
    rows = sheet(
        "id,Vehicle,Driver,Route,Stop no,Number of vans",
        "a,Van 2,Kim,R1,2,3",
        "b,Van 2,Kim,R1,1,3",
        "c,Van 2,Kim,R2,1,3",
        "d,XY-12,Lou,R3,1,3",
        "e,,,,,3",
    )
    project = read.loaded(rows, depot=DEPOT).project
    second_trip = Route(number=2, stops=("b", "a", "c"), driver="Kim", unloads=[Unload(2)])
    assert (
        project.plan
        == project.baseline
        == Plan(routes=[second_trip, Route(vehicle_type="XY-12", stops=["d"], driver="Lou")])
    )
    assert [(van.name, van.count, van.trips) for van in project.problem.fleet] == [("XY-12", 1, 2), ("Van", 2, 2)]


def test_a_load_above_the_largest_van_is_split_only_if_asked(read):
    book = as_xlsx(Day=sheet("id,load,pallets", "a,2500,5", "b,100,1"), Fleet=[["name", "capacity"], ["Van", 1200]])
    assert [one.weight for one in read.suppliers(book, depot=DEPOT)] == [2500, 100]
    parts = [(one.id, one.weight, one.counts["pallets"]) for one in read.suppliers(book, depot=DEPOT, split_loads=True)]
    assert parts == [("a", 1000, 2), ("a/2", 1000, 2), ("a/3", 500, 1), ("b", 100, 1)]


def test_the_window_fills_in_a_working_day_where_the_sheet_is_silent(read):
    fleet = [["name", "trips", "longest_shift_hours", "break_minutes"], ["Silent"], ["Stated", 1, 8, 0]]
    book = as_xlsx(Day=sheet("id", "a"), Fleet=fleet)

    def rules(**options):
        problem = read.problem(book, depot=DEPOT, **options)
        return problem.safety, *((van.trips, van.longest_shift, van.driver_break) for van in problem.fleet)

    assert rules(for_window=True) == (RECOMMENDED_SAFETY, (None, LONGEST_SHIFT, DRIVER_BREAK), (1, 480, None))
    assert rules() == (0, (1, None, None), (1, 480, None))


def test_a_vans_depot_is_where_it_starts_and_ends(read):
    fleet = [["name", "driver", "Depot"], ["Blue", "Kim", "2"]]
    (van,) = read.problem(as_xlsx(Suppliers=DAY, Fleet=fleet)).fleet
    assert (van.start, van.end) == ("2", "2")


def test_a_depots_row_within_a_route_is_an_unloading(read):
    rows = sheet("id,type,Vehicle,Stop no", "a,,Van 1,1", "D,depot,Van 1,2", "b,,Van 1,3")
    assert read.loaded(rows).project.plan.routes == (Route(stops=("a", "b"), unloads=[Unload(1, "D")]),)
