import datetime

import pytest

from tdvrp.model import Point
from tests.formats.sheet.books import DEPOT, ROWS, SUPPLIERS, as_text, as_xlsx, changed, minutes, without

NO_DEPOT = without("type", rows=[ROWS[0], *ROWS[2:]])
GRID = [["x", "y", "type"], [10, 20, "depot"], [35, 41, ""], [12, 70, ""]]


def column(header, *cells, rows=ROWS):
    return changed(rows, **{header: [header, "", *cells]})


def test_every_rule_has_a_column(read):
    (supplier,) = read.suppliers(
        "id,name,lat,lon,load,open,close,service_minutes,open2,close2,volume,needs,priority,skip,address,contact,"
        'phone,notes\n7,=1+1,40.5,-3.7,10,8:00,12:00,5,14:00,17:00,1.5,"Tail-lift, chilled",2,yes,1 Mill Lane,'
        'Gate desk,+34 0600,"<b>A&B</b>\nŁódź 北京"\n',
        depot=DEPOT,
    )
    assert (supplier.name, supplier.load, supplier.windows) == ("=1+1", (10, 1.5), ((480, 720), (840, 1020)))
    assert (supplier.needs, supplier.priority, supplier.skipped) == ({"tail lift", "chilled"}, 2, True)
    assert (supplier.address, supplier.contact, supplier.phone) == ("1 Mill Lane", "Gate desk", "+34 0600")
    assert supplier.notes == "<b>A&B</b>\nŁódź 北京"


def test_all_faults_are_listed_by_row_and_column(read):
    rows = changed(
        id=["id", "HQ", "001", "040", "001"],
        lon=["lon", "-3.7038", "", "-3.7451", "-36195"],
        load=["load", "", "heavy", "-1", "2"],
        close=["close", "19:00", "11:45", "13:75", "10:00"],
    )
    assert read.bad_cells(rows) == [
        (3, "lon"),
        (3, "load"),
        (4, "load"),
        (4, "close"),
        (5, "id"),
        (5, "lon"),
        (5, "close"),
    ]


def test_a_stray_separator_is_a_fault(read):
    text = as_text(without("type", "open", "close", "service_minutes")).replace("420.25", "420,25")
    assert "more cells" in str(read.error(text, depot=DEPOT))


def test_a_name_alone_is_an_unfinished_supplier(read):
    assert read.bad_cells([*ROWS, ["", "New Bakery"]]) == [(6, "lat")]


def test_a_firm_called_total_is_no_total(read):
    assert read.suppliers(changed(name=lambda name: f"Total {name}"))[0].name == "Total Jamón, Peña y Cía"


def test_positions_alone_make_a_day(read):
    rows = [row[3:5] for row in (ROWS[0], *ROWS[2:])]
    suppliers = read.suppliers(rows, depot=DEPOT)
    assert [(one.id, one.load, one.windows) for one in suppliers] == [(code, (0,), ()) for code in "123"]
    assert all(word in read.notes(rows, depot=DEPOT) for word in ("no ids", "the load", "loading time", "any time"))


def test_addresses_load_without_positions(read):
    rows = [["Name", "Straße", "Hausnummer", "PLZ", "Ort"], ["Hof", "Am Bach", "3a", "01067", "Dresden"]]
    (supplier,) = read.suppliers(rows, depot=DEPOT)
    assert (supplier.address, supplier.position) == ("Am Bach 3a, 01067 Dresden", None)
    assert read.suppliers("Address\n1 Mill Lane, Leeds\n2 High St, York\n", depot=DEPOT)[1].address == "2 High St, York"


def test_the_depot_can_be_given_picked_or_named(read):
    assert "--depot LAT,LON" in str(read.error(NO_DEPOT))
    assert read.problem(NO_DEPOT, depot=DEPOT).depot.position == DEPOT
    picked = read.problem(without("type"), depot_row=2)
    assert (picked.depot.name, picked.depot.hours, picked.suppliers) == ("Almacén Sur", (390, 1140), SUPPLIERS)
    named = without("type", rows=changed(name=lambda name: name.replace("Almacén Sur", "Main depot")))
    assert read.suppliers(named) == SUPPLIERS
    assert "--depot" in str(read.error(changed(NO_DEPOT, name=lambda name: f"Depot {name[:4]}")))
    assert read.problem(as_xlsx(Stops=NO_DEPOT, Depot=without("type", rows=ROWS[:2]))).depot.position == DEPOT


def test_the_depot_may_be_listed_as_both_start_and_end(read):
    assert read.suppliers([*ROWS, ROWS[1]]) == SUPPLIERS


@pytest.mark.parametrize(
    ("windows", "hours"),
    [
        (["08:00-12:00", "", "00:00-23:59"], (360, 1200)),
        (["04:30-06:00", "19:00-22:00", "from 15:00"], (180, 1440)),
        (["22:00-02:00", "01:00-03:00", "21:00-23:00"], (1200, 1740)),
    ],
)
def test_assumed_depot_hours_cover_the_windows(read, windows, hours):
    rows = changed(without("open", "close", rows=NO_DEPOT), hours=["hours", *windows])
    assert read.problem(rows, depot=DEPOT).depot.hours == hours


def test_open_ends_and_midnight(read):
    rows = column("close", "10:00", "", "02:00", rows=column("open", "", "15:00", "22:00"))
    assert [one.windows for one in read.suppliers(rows)] == [((0, 600),), ((900, 1440),), ((1320, 1560),)]


def test_priorities_in_words(read):
    assert [one.priority for one in read.suppliers(column("priority", "High", "", "low"))] == [2, 1, 0]


def test_the_assumed_van_has_what_is_needed(read):
    (van,) = read.problem(column("load", "1", "2", "1800", rows=column("Tail lift", "x", "", "no"))).fleet
    assert (van.features, van.capacity, van.count) == ({"tail lift"}, (2000,), None)


def test_swapped_positions_are_put_right_where_that_is_certain(read):
    rows = [["lat", "lon"], [151.21, -33.87], [151.15, -33.91]]
    assert read.suppliers(rows, depot=Point(151.2, -33.9))[0].position == (151.21, -33.87)


@pytest.mark.parametrize(("lat", "lon"), [("-3.6", "40.4"), ("0", "0")])
def test_one_stray_position_is_a_fault(read, lat, lon):
    assert read.bad_cells([*ROWS, ["X", "Stray", "", lat, lon]]) == [(6, "lat")]


def test_flat_grids(read):
    problem = read.problem(GRID)
    assert (problem.geographic, problem.suppliers[0].position) == (False, (35, 41))
    metres = changed(GRID, x=lambda x: 440_000 + x * 100, y=lambda y: 4_470_000 + y * 100)
    assert read.suppliers(metres)[0].position == pytest.approx((443.5, 4474.1))


def test_thousands_follow_the_column_or_the_file(read):
    assert read.suppliers(as_text(column("load", "1.250", "7,5", "3"), ";"))[0].weight == 1250
    assert read.suppliers(column("load", "1,250", "7", "3"))[0].weight == 1250
    assert read.suppliers(as_xlsx(Day=column("load", 1.125, 7, 3)))[0].weight == 1.125


def test_the_date_is_kept_unless_it_is_in_doubt(read):
    assert read.problem(column("date", *["25/03/2031"] * 3)).date == datetime.date(2031, 3, 25)
    assert read.problem(column("date", *[47911] * 3)).date == datetime.date(2031, 3, 4)
    assert read.problem(column("date", *["04/03/2031"] * 3)).date is None


HEADLESS = {"id": "A", "name": "2", "type": "C", "lat": "D", "lon": "E", "load": "F", "open": "G", "close": "H"}
TWO_PAIRS = changed(
    lat=["pickup_lat", *(row[3] for row in ROWS[1:])],
    lon=["pickup_lng", *(row[4] for row in ROWS[1:])],
    a=["drop_lat", *["41.123"] * 4],
    b=["drop_lng", *["-4.123"] * 4],
)
AMBIGUOUS = {
    "--column id=A --column name=B --column type=C --column lat=D --column lon=E --column load=F --column open=G": (
        ROWS[1:],
        {"columns": HEADLESS | {"service": "I"}},
    ),
    "--column lat=D or --column lat=J": (TWO_PAIRS, {"columns": {"lat": "pickup_lat", "lon": "PICKUP_LNG"}}),
    "--column open=G --column close=H": (
        [[*ROWS[0][:6], "Alkaen", "Asti", "service"], *ROWS[1:]],
        {"columns": {"open": "Alkaen", "close": "Asti"}},
    ),
    "--sheet": (as_xlsx(Monday=ROWS[:3], Tuesday=ROWS), {"sheet": "tuesday"}),
    "--service-unit": (
        column("service", 1200, 300, 2700, rows=without("service_minutes")),
        {"service_unit": "seconds"},
    ),
    "--date 2031-03-04|2031-03-05|all": (
        column("date", *["2031-03-04"] * 3, "2031-03-05", rows=[*ROWS, ROWS[2]]),
        {"date": "2031-03-04"},
    ),
    "--coordinates swapped": (
        [["id", "name", "lon", "lat", *NO_DEPOT[0][4:]], *NO_DEPOT[1:]],
        {"coordinates": "swapped"},
    ),
}


@pytest.mark.parametrize("flag", AMBIGUOUS)
def test_an_ambiguity_names_the_flag_that_settles_it(read, flag):
    content, answer = AMBIGUOUS[flag]
    given = {"depot": DEPOT} if "coordinates" in answer else {}
    assert flag in str(read.error(content, **given))
    assert read.suppliers(content, **given, **answer) == SUPPLIERS


@pytest.mark.parametrize(("decimal", "weight"), [("point", 1.25), ("comma", 1250)])
def test_a_lone_thousands_mark_is_asked_about(read, decimal, weight):
    text = as_text(column("load", "1.250", "7", "3"), ";")
    assert "--decimal" in str(read.error(text))
    assert read.suppliers(text, decimal=decimal)[0].weight == weight


@pytest.mark.parametrize(("unit", "window"), [("minutes", (600, 900)), ("clock", (360, 540))])
def test_600_to_900_is_asked_about(read, unit, window):
    rows = changed(NO_DEPOT, open=lambda _: 600, close=lambda _: 900)
    assert "--time-unit" in str(read.error(rows, depot=DEPOT))
    assert read.suppliers(rows, depot=DEPOT, time_unit=unit)[0].windows == (window,)


def test_one_odd_number_does_not_change_the_unit_of_the_rest(read):
    rows = changed(open=minutes, close=lambda clock: 9999 if clock == "17:00" else minutes(clock))
    assert "--time-unit" in str(read.error(rows))
    assert read.bad_cells(rows, time_unit="minutes") == [(5, "close")]


@pytest.mark.parametrize("columns", [{"colour": "A"}, {"load": "Nowhere"}])
def test_a_wrong_mapping_is_refused(read, columns):
    assert "has no column" in str(read.error(ROWS, columns=columns))


def test_a_lunch_break_splits_the_hours(read):
    rows = column("Lunch to", "", "12:30", "", rows=column("Lunch from", "", "12:00", ""))
    assert read.suppliers(rows)[1].windows == ((555, 720), (750, 780))


def test_a_depot_in_every_row(read):
    rows = changed(NO_DEPOT, a=["depot_lat", *[DEPOT.y] * 3], b=["depot_lng", *[DEPOT.x] * 3])
    assert read.problem(rows).depot.position == DEPOT


def test_of_two_like_columns_the_pickup_and_the_unique_id_are_taken(read):
    rows = [["Supplier ID", "Order ID", "Delivery address", "Pickup address"], *([7, n, "Depot", "Mill"] for n in "ab")]
    suppliers = read.suppliers(rows, depot=DEPOT, orders="apart")
    assert [(one.id, one.address) for one in suppliers] == [("a", "Mill"), ("b", "Mill")]


def test_x_that_says_it_is_the_latitude(read):
    assert read.suppliers([[*ROWS[0][:3], "X (latitude)", "Y (longitude)", *ROWS[0][5:]], *ROWS[1:]]) == SUPPLIERS


def test_five_o_clock_is_not_taken_for_the_next_morning(read):
    assert read.bad_cells(column("close", "5:00", "13:00", "17:00")) == [(3, "close")]
    assert read.suppliers(column("close", "02:00", "13:00", "17:00"))[0].windows == ((480, 1560),)


def test_a_warehouse_with_a_load_is_a_supplier(read):
    rows = changed(NO_DEPOT, type=["type", "Farm", "Warehouse", "Shop"])
    assert read.suppliers(rows, depot=DEPOT) == SUPPLIERS
    assert read.suppliers(changed(type=lambda kind: kind.replace("depot", "Warehouse"))) == SUPPLIERS


def test_cancelled_orders_are_skipped(read):
    assert [one.skipped for one in read.suppliers(column("Status", "open", "Cancelled", ""))] == [False, True, False]


def test_a_location_can_be_the_address(read):
    assert read.suppliers([["Location", "Boxes"], ["1 High St, York", 3]], depot=DEPOT)[0].address == "1 High St, York"


def test_early_and_late_times_of_one_date_are_one_day(read):
    rows = changed(without("close", rows=NO_DEPOT), open=["open", *(f"2031-03-04 {t}:00" for t in ("03", "12", "22"))])
    assert [one.windows[0].opens for one in read.suppliers(rows, depot=DEPOT)] == [180, 720, 1320]
    assert 'not "2031-03-09"' in str(read.error(rows, depot=DEPOT, date="2031-03-09"))
