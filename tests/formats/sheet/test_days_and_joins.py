"""One day out of several, and one day out of several sheets."""

import datetime

import pytest

from tdvrp.errors import InputError
from tdvrp.formats.grids.grid import Grid
from tdvrp.formats.weekdays import parse_days
from tdvrp.importing.options import ReadOptions
from tests.formats.sheet.books import DEPOT, as_xlsx, read_day, sheet

TUESDAY = "2031-03-04"
WEEK = sheet("id,Day", "a,Monday", "b,Tue-Thu", "c,")


@pytest.mark.parametrize(
    ("text", "days"),
    [("Mon, Wed", {0, 2}), ("Mo-Fr", {0, 1, 2, 3, 4}), ("Sat to Mon", {5, 6, 0}), ("ma t/m wo", {0, 1, 2}),
     ("lu, ma", {0, 1}), ("terça-feira", {1}), ("пн и чт", {0, 3}), ("weekends", {5, 6}), ("", set())],
)  # fmt: skip
def test_weekdays(text, days):
    assert parse_days(text) == days


@pytest.mark.parametrize("text", ["Mon-", "someday", "3", "ma"])
def test_what_is_no_sure_weekday_is_refused(text):
    with pytest.raises(InputError):
        parse_days(text)


@pytest.mark.parametrize("wanted", [TUESDAY, "tuesday"])
def test_the_chosen_weekdays_rows_are_read(read, wanted):
    assert read.asked(WEEK) == {"date"}
    problem = read.problem(WEEK, depot=DEPOT, date=wanted)
    assert ([one.id for one in problem.suppliers], problem.date.weekday()) == (["b", "c"], 1)


def test_the_window_keeps_the_rows_of_other_weekdays(read):
    problem = read.problem(WEEK, depot=DEPOT, date=TUESDAY, for_window=True)
    assert [problem.is_active(one) for one in problem.suppliers] == [False, True, True]


def test_hours_by_weekday(read):
    rows = sheet("id,hours", "a,Mo-Fr 8-17; We 8-12; Sa 9-11", "b,Mon-Fri 10:00-16:00", "c,Sat 7-9")

    def windows(day):
        return {one.id: one.windows for one in read.suppliers(rows, depot=DEPOT, date=day)}

    assert windows("Tue") == {"a": ((480, 1020),), "b": ((600, 960),)}
    assert windows("Wed")["a"] == ((480, 720),)
    assert windows("Sat") == {"a": ((540, 660),), "c": ((420, 540),)}
    assert read.asked(rows) == {"date"}


def test_hours_that_hold_on_every_working_day_need_no_question(read):
    assert read.suppliers(sheet("hours", "Mo-Fr 8-17"), depot=DEPOT)[0].windows == ((480, 1020),)


@pytest.mark.parametrize(
    ("cells", "load", "windows"),
    [(("x,x,", "x,,x"), 0, ()), (("30,45,", "20,,25"), 45, ()), (("8-9,10-12,", "8-9,closed,8-9"), 0, ((600, 720),))],
)
def test_a_column_for_each_weekday(read, cells, load, windows):
    (one,) = read.suppliers(sheet("Mon,Tue,Wed", *cells), depot=DEPOT, date=TUESDAY)
    assert (one.weight, one.windows) == (load, windows)


def test_numbered_days(read):
    rows = sheet("id,Day", "a,1", "b,2", "c,2")
    assert read.asked(rows) == {"date"}
    assert [one.id for one in read.suppliers(rows, depot=DEPOT, date="2")] == ["b", "c"]


def test_one_day_of_a_long_register():
    first = datetime.date(2031, 1, 1)
    rows = [["date", "id", "type", "lat", "lon", "load"], [first, "yard", "depot", 40.4, -3.7, ""]]
    rows += [[first + datetime.timedelta(n // 50), f"s{n % 50}", "", 40.411, -3.711, n] for n in range(75_000)]
    asked = read_day([Grid("", rows)], ReadOptions())
    assert ([fault.option for fault in asked.faults], len(asked.stops.days.choices)) == (["date"], 1500)
    reading = read_day([Grid("", rows)], ReadOptions(date="2034-01-01"))
    assert (reading.faults, reading.problem.depot.id) == ([], "yard")
    assert [one.weight for one in reading.problem.suppliers] == list(range(54_800, 54_850))


PLACES = [
    ["Site ID", "Name", "lat", "lon"],
    ["00", "Depot", 40.4, -3.7],
    *(["0" + n, f"Mill {n}", 40.41, -3.71 - int(n) / 100] for n in "123"),
]
LOADS = [["Order no", "Site ID", "Weight"], [1, 2, 40], [2, 1, 70], [3, 2, 5]]
HOURS = [["Site ID", "From", "To"], [1, "08:00", "10:00"], [1, "14:00", "16:00"], [2, "09:00", "11:00"]]


def test_sheets_that_share_an_id_are_joined(read):
    suppliers = read.suppliers(as_xlsx(Orders=LOADS, Sites=PLACES, Times=HOURS))
    assert [(one.id, one.weight, one.windows, one.skipped) for one in suppliers] == [
        ("01", 70, ((480, 600), (840, 960)), False),
        ("02", 45, ((540, 660),), False),
        ("03", 0, (), True),
    ]


def test_a_fault_in_a_joined_sheet_is_named_there_and_no_order_vanishes(read):
    faults = read.error(as_xlsx(Sites=PLACES, Orders=[*LOADS, [4, 2, "lots"], [5, 9, 30]])).faults
    assert [(fault.sheet, fault.row) for fault in faults] == [("Orders", 5), ("Orders", 6)]


def test_of_two_sheets_of_loads_one_must_be_chosen(read):
    book = as_xlsx(Sites=PLACES, Early=LOADS, Late=[LOADS[0], [9, 3, 11]])
    assert read.asked(book) == {"sheet"}
    assert [one.weight for one in read.suppliers(book, sheet="late")] == [0, 0, 11]


def test_an_unrelated_sheet_is_not_joined(read):
    book = as_xlsx(Sites=PLACES, Invoices=[["Site ID", "Amount"], [1, 300]])
    assert read.suppliers(book) == read.suppliers(as_xlsx(Sites=PLACES))


@pytest.mark.parametrize("width", [4, 2])
def test_a_sheet_of_legs_gives_the_roads_even_with_no_positions(read, width):
    legs = [["From", "To", "km", "minutes"], ["Depot", "Mill 1", 7, 11], ["Mill 1", "Depot", 8, 12]]
    table = read.problem(as_xlsx(Sites=[row[:width] for row in PLACES[:3]], Legs=legs)).roads.table
    assert (table.ids, table.distance.tolist()) == (("01",), [[0, 7], [8, 0]])


def test_beside_a_load_a_weekdays_number_only_says_that_it_is_due(read):
    suppliers = read.suppliers(sheet("load,Mon,Tue,Wed", "40,1,2,", "50,3,,1"), depot=DEPOT, date=TUESDAY)
    assert [one.weight for one in suppliers] == [40]
