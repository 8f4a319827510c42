import datetime
import math

import openpyxl
import pytest

from tdvrp.errors import InputError
from tdvrp.formats.sheet.template import write_template
from tdvrp.importing.loading import load
from tdvrp.importing.traffic_source import read_traffic
from tdvrp.model import Break, SpeedCurve, VehicleType, Zone
from tests.formats.sheet.books import ROWS, SUPPLIERS, as_xlsx, typed_rows

at = datetime.time
LORRY = ["Lorry", 2, 3500, 18, at(7), at(18), 9, 45, at(11, 30), at(14), 80, 0.7, 30, 0.9, "tail lift, chilled"]


def filled_template(path, **sheets):
    write_template(path)
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == ["Suppliers", "Fleet", "Traffic", "Drivers", "Holidays"]
    for name, rows in sheets.items():
        for row in rows:
            book[name].append(row)
    book.save(path)
    return load(path)


def test_the_template_reads_back_with_every_field(tmp_path):
    loaded = filled_template(
        tmp_path / "day.xlsx",
        Suppliers=typed_rows()[1:],
        Fleet=[LORRY, ["Bike", None, None, 0.5]],
        Traffic=[[at(7, 30), at(9), 0.6], [at(8), at(10), 0.4, "Centre", "40.4, -3.7; 40.5, -3.7; 40.5, -3.6"]],
    )
    problem = loaded.project.problem
    assert (problem.suppliers, loaded.has_fleet, loaded.has_traffic) == (SUPPLIERS, True, True)
    assert problem.fleet[0] == VehicleType(
        name="Lorry",
        count=2,
        capacity=(3500, 18),
        shift=(420, 1080),
        longest_shift=540,
        driver_break=Break(length=45, window=(690, 840)),
        fixed_cost=80,
        distance_cost=0.7,
        hourly_cost=30,
        speed_factor=0.9,
        features={"tail lift", "chilled"},
    )
    assert (problem.fleet[1].count, problem.fleet[1].capacity) == (None, (math.inf, 0.5))
    assert problem.traffic.curves == (SpeedCurve(changes=(450, 540), factors=(1, 0.6, 1)),)
    curve = SpeedCurve(changes=(480, 600), factors=(1, 0.4, 1))
    assert problem.traffic.zones == (
        Zone(name="Centre", outline=[(-3.7, 40.4), (-3.7, 40.5), (-3.6, 40.5)], curve=curve),
    )
    assert not any("gnored" in note for note in loaded.notes)


def test_the_template_needs_only_its_suppliers(tmp_path):
    loaded = filled_template(tmp_path / "day.xlsx", Suppliers=typed_rows()[1:])
    assert (loaded.has_fleet, loaded.has_traffic, loaded.project.problem.traffic.is_free_flow) == (False, False, True)
    with pytest.raises(InputError, match="no suppliers"):
        filled_template(tmp_path / "blank.xlsx")


def test_a_list_of_single_vehicles_in_german(read):
    vans = [["Fahrzeug", "Nutzlast (t)", "Schicht", "Kosten pro km"], ["B-1", 1.2, "6-14", "0,45 €"], ["B-2", 3, "", 1]]
    fleet = read.problem(as_xlsx(Touren=ROWS, Fuhrpark=vans)).fleet
    assert [(van.name, van.count, van.capacity, van.shift, van.distance_cost) for van in fleet] == [
        ("B-1", 1, (1200,), (360, 840), 0.45),
        ("B-2", 1, (3000,), None, 1),
    ]


def test_faults_of_all_sheets_come_together(read):
    fleet = [["name", "count", "capacity", "break_minutes"], ["Van", 1.5, "big", 30], ["Van", 1, 5, ""]]
    traffic = [["from", "until", "speed"], ["7:00", "9:00", 0.5], ["8:00", "10:00", 0.7], ["11:00", "12:00", 45]]
    faults = read.error(as_xlsx(Day=ROWS, Fleet=fleet, Traffic=traffic)).faults
    assert [(fault.sheet, fault.row, fault.column) for fault in faults] == [
        ("Fleet", 2, "count"),
        ("Fleet", 2, "capacity"),
        ("Fleet", 2, "break_minutes"),
        ("Traffic", 3, "from"),
        ("Traffic", 4, "speed"),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "from,until,speed\n07:00,09:00,50%\n",
        "Von;Bis;Faktor\n7:00;8:59;0,5\n",
        "period,speed (%)\n07:00-09:00,50\n",
        "start,speed_factor\n00:00,1\n07:00,0.5\n09:00,1\n",
        "hour,speed km/h\n0,48\n7,24\n9,48\n",
    ],
)
def test_traffic_files(read, text):
    assert read_traffic(read.save(text)).curves == (SpeedCurve(changes=(420, 540), factors=(1, 0.5, 1)),)


def test_a_night_period_also_covers_the_morning(read):
    (curve,) = read_traffic(read.save("from,until,speed\n22:00,05:00,1.2\n")).curves
    assert [curve.factor_at(time) for time in (60, 600, 1380, 1500)] == [1.2, 1, 1.2, 1.2]


def test_suppliers_are_no_traffic(read):
    with pytest.raises(InputError, match="no traffic periods"):
        read_traffic(read.save(ROWS))
