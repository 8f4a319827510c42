"""What a sheet says beyond one day."""

from datetime import date

import pytest

from tdvrp.errors import InputError
from tdvrp.importing.actuals import read_actuals
from tdvrp.planning.actuals import Actual
from tdvrp.planning.deriving import day_on
from tdvrp.planning.starting import workspace_of
from tests.formats.sheet.books import DEPOT, ROWS, as_xlsx, sheet

MONDAY, TUESDAY, WEDNESDAY, FRIDAY = (date(2031, 3, day) for day in (3, 4, 5, 7))
FLEET = [["name", "capacity", "count", "days"], ["Red", 2000, 1, ""], ["Blue", 2000, 1, "Mon-Thu"]]
DRIVERS = [
    ["name", "phone", "days", "away", "shift_start", "shift_end", "week_hours", "vehicle", "areas"],
    ["Ana", "0611", "", "2031-03-04, 2031-03-10 to 2031-03-12", "07:00", "13:00", 38, "Red", "North"],
    ["Ben", "", "Mon-Wed", "", "", "", "", "Blue", ""],
]


def at_one_gate(headers, *lines):
    return [["lat", "lon", *headers.split(",")], *([40.411, -3.711, *line.split(",")] for line in lines)]


def due(loaded, day):
    problem = day_on(workspace_of(loaded.project, MONDAY, loaded.business), day).project.problem
    return [(one.id, one.weight, *map(tuple, one.windows)) for one in problem.suppliers if problem.is_active(one)]


@pytest.mark.parametrize("options", [{"whole_week": True}, {"date": "2031-03-03", "for_window": True}])
@pytest.mark.parametrize(
    ("rows", "friday_load"),
    [
        (at_one_gate("id,days,hours,load", "A,Mon-Thu,14-17,100", "A,Fri,8-11,60"), 60),
        (at_one_gate("id,hours,load", "A,Mo-Th 14-17; Fr 8-11,100"), 100),
        (at_one_gate("id,load,Mon,Tue,Fri", "A,100,14-17,14-17,8-11"), 100),
        (at_one_gate("id,hours,Mon,Tue,Fri", "A,Mo-Th 14-17; Fr 8-11,100,100,60"), 60),
        (at_one_gate("id,date,hours,load", "A,2031-03-03,14-17,100", "A,2031-03-07,8-11,60"), 60),
    ],
)
def test_friday_keeps_its_own_hours_and_load(read, rows, friday_load, options):
    loaded = read.loaded(rows, depot=DEPOT, **options)
    assert due(loaded, MONDAY) == [("A", 100, (840, 1020))]
    assert due(loaded, FRIDAY) == [("A", friday_load, (480, 660))]
    assert loaded.project.problem.date == (MONDAY if "date" in options else None)


def test_a_sheet_that_one_day_can_hold_is_no_business(read):
    weekly = at_one_gate("id,days,load", "A,Mon,1", "B,Fri,2")
    assert read.loaded(ROWS).business is None
    assert read.loaded(weekly, depot=DEPOT, date="Monday", for_window=True).business is None
    assert len(read.loaded(ROWS, whole_week=True).business.entries) == 3


def test_two_visits_on_one_day_have_their_own_ids_and_split_loads_stay_at_their_site(read):
    rows = at_one_gate("id,days,hours,load", "A,Mon,8-9,10", "A,Mon,15-16,20", "A,Fri,8-9,150")
    loaded = read.loaded(rows, depot=DEPOT, whole_week=True, split_loads=True, van_capacity=100)
    assert due(loaded, MONDAY) == [("A", 10, (480, 540)), ("A/2", 20, (900, 960))]
    on_friday = [entry.supplier for entry in loaded.business.entries if entry.supplier.days == {4}]
    assert [(part.id, part.weight) for part in on_friday] == [("A", 100), ("A", 50)]


def test_dated_orders_are_due_whatever_the_usual_days_and_other_sites_have_no_goods(read):
    sites = at_one_gate("id,days", "A,Mon", "B,Mon")
    book = as_xlsx(Sites=sites, Orders=[["id", "date", "load"], ["A", "2031-03-04", 70]])
    whole = read.loaded(book, depot=DEPOT, whole_week=True)
    assert [entry.has_goods for entry in whole.business.entries] == [True, False]
    assert (due(whole, MONDAY), due(whole, TUESDAY)) == ([], [("A", 70)])
    day = read.problem(book, depot=DEPOT)
    assert [one.id for one in day.suppliers if day.is_active(one)] == ["A"]


def test_an_order_between_two_dates(read):
    rows = at_one_gate("id,from_date,by_date,load", "A,2031-03-04,2031-03-06,5", "B,2031-03-03,2031-03-03,6")
    assert "--date" in str(read.error(rows, depot=DEPOT))
    day = read.problem(rows, depot=DEPOT, date="2031-03-05")
    assert [one.id for one in day.suppliers if day.is_active(one)] == ["A"]
    whole = read.loaded(rows, depot=DEPOT, whole_week=True)
    assert (due(whole, MONDAY), due(whole, TUESDAY)) == ([("B", 6)], [("A", 5)])
    rows[1][3] = "2031-03-09"
    assert read.bad_cells(rows, depot=DEPOT, whole_week=True) == [(2, "by_date")]


def test_drivers_holidays_and_the_vans_days_shape_the_day(read):
    book = as_xlsx(Suppliers=ROWS, Fleet=FLEET, Drivers=DRIVERS, Holidays=[["date"], [WEDNESDAY]])

    def crews(day):
        return [(one.name, one.driver, one.shift) for one in read.problem(book, date=day).fleet if one.available]

    assert crews("2031-03-03") == crews(None) == [("Red", "Ana", (420, 780)), ("Blue", "Ben", None)]
    assert crews("2031-03-04") == [("Blue", "Ben", None)]
    assert crews("2031-03-07") == [("Red", "Ana", (420, 780))]
    holiday = read.problem(book, date="2031-03-05")
    assert not any(map(holiday.is_active, holiday.suppliers))
    loaded = read.loaded(book, whole_week=True)
    ana = loaded.business.drivers[0]
    assert (ana.phone, ana.week_hours, sorted(day.day for day in ana.away)) == ("0611", 38, [4, 10, 11, 12])
    assert any("areas" in note and "ignored" in note for note in loaded.notes)


def test_faults_in_the_drivers_sheet_name_their_cells(read):
    drivers = [["name", "vehicle", "away"], ["Ana", "Green", ""], ["ana", "", ""], ["Cy", "", "03/04/2031"]]
    book = as_xlsx(Suppliers=ROWS, Fleet=FLEET, Drivers=drivers)
    assert read.bad_cells(book) == [(2, "vehicle"), (3, "name"), (4, "away")]


def test_actuals(read):
    day = day_on(workspace_of(read.loaded(ROWS).project, MONDAY), MONDAY)
    header = "id,status,reason,load,pallets,arrive,leave\n"
    path = read.save(header + "001,done,,900,2,08:10,08:30\n040,Failed,Gate shut,,,,\n")
    assert read_actuals(path, day) == [
        Actual(id="001", load=900, counts={"pallets": 2}, arrive=490, leave=510),
        Actual(id="040", status="failed", reason="Gate shut"),
    ]
    with pytest.raises(InputError) as caught:
        read_actuals(read.save(header + "X,done,,,,,\n001,maybe,,,,,\n040,done,,x,,,\nA7,done,,,,15:00,14:50\n"), day)
    places = [(fault.row, fault.column) for fault in caught.value.faults]
    assert (caught.value.path, places) == (str(path), [(2, "id"), (3, "status"), (4, "load"), (5, "leave")])


def test_ids_may_start_afresh_each_day(read):
    rows = sheet("id,date,load", "1,2031-03-03,5", "1,2031-03-04,6")
    loaded = read.loaded(rows, depot=DEPOT, date="2031-03-04", for_window=True)
    assert [one[1] for one in due(loaded, TUESDAY)] == [6]
