"""Layouts that other firms keep, each of which was once misread or refused."""

import datetime
import io
import zipfile

import pytest
import xlsxwriter
import xlwt

from tests.formats.sheet.books import DEPOT, ROWS, SUPPLIERS, as_xlsx, as_zip, changed, sheet, typed_rows

SITES = sheet("Client code,Client", "K1,Mill", "K2,Forge")


def weights(suppliers):
    return [one.weight for one in suppliers]


def rewritten(book, change):
    with zipfile.ZipFile(io.BytesIO(book)) as package:
        parts = {name: package.read(name).decode() for name in package.namelist()}
    return as_zip({name: change(part) if "worksheets/" in name else part for name, part in parts.items()})


@pytest.mark.parametrize("header", ["Load", "Demand ref"])
def test_running_numbers_are_ids_and_no_weights(read, header):
    suppliers = read.suppliers(sheet(header, "2207", "2208", "2209"), depot=DEPOT)
    assert [(one.id, one.weight) for one in suppliers] == [("2207", 0), ("2208", 0), ("2209", 0)]


@pytest.mark.parametrize("headers", [["Job", "Account holder", "Weight"], ["Job", "Client code", "Tonnes booked"]])
def test_orders_join_by_what_their_cells_name(read, headers):
    book = as_xlsx(Clients=SITES, Jobs=[headers, ["J1", "K2", 0.5], ["J2", "K1", 0.25], ["J3", "K2", 0.5]])
    assert weights(read.suppliers(book, depot=DEPOT)) == ([0.25, 1] if "Weight" in headers else [250, 1000])


@pytest.mark.parametrize(
    ("name", "headers"),
    [("Kit", ["Asset", "Payload (t)", "Available units"]), ("Vehicles", ["name", "Weight cap t", "count"])],
)
def test_a_fleet_is_known_by_its_columns(read, name, headers):
    fleet = read.problem(as_xlsx(Day=ROWS, **{name: [headers, ["Luton", 1.2, 3]]})).fleet
    assert [(van.name, van.capacity, van.count) for van in fleet] == [("Luton", (1200,), 3)]


def test_vehicles_with_one_name_are_counted_or_told_apart(read):
    fleet = read.problem(
        as_xlsx(Day=ROWS, Fleet=[["name", "capacity"], ["Van", 1200], ["Van", 1200], ["Van", 700]])
    ).fleet
    assert [(van.name, van.count, van.capacity) for van in fleet] == [("Van", 2, (1200,)), ("Van #2", 1, (700,))]


def test_a_log_of_positions_is_no_list_of_stops(read):
    assert "positions over time" in str(
        read.error(sheet("Recorded", *(f"2031-03-04 08:0{n}" for n in range(5))), depot=DEPOT)
    )


def test_orders_in_one_town_are_not_one_site(read):
    rows = [["Order no", "Village", "lat", "lon"], *([number, "Pinto", 40.411, -3.711] for number in (1, 2))]
    assert len(read.suppliers(rows, depot=DEPOT)) == 2
    assert len(read.suppliers(changed(rows, Village=["Address", "1 Elm St", "1 Elm St"]), depot=DEPOT)) == 1


def test_frequencies_and_wished_hours_are_named_and_not_used(read):
    rows = sheet("Visits a month,Strict window,Desired window", "4,8-16,9-10", "9,7-15,10-11")
    assert [(one.weight, one.windows) for one in read.suppliers(rows, depot=DEPOT)] == [
        (0, ((480, 960),)),
        (0, ((420, 900),)),
    ]
    assert 'ignored: "Visits a month" and "Desired window"' in read.notes(rows, depot=DEPOT)


def test_a_sheet_of_depots_adds_to_the_depots_row(read):
    hubs = [
        ["Hub code", "Hub", "lat", "lon", "Colour"],
        ["HQ", "South", DEPOT.y, DEPOT.x, "red"],
        ["N", "North", 40.6, -3.6, "red"],
    ]
    loaded = read.loaded(as_xlsx(Day=ROWS, Hubs=hubs))
    assert [(one.id, one.name) for one in loaded.project.problem.depots] == [("HQ", "Almacén Sur"), ("N", "North")]
    assert 'Columns ignored in sheet "Hubs": "Colour".' in loaded.notes


def test_a_customer_may_have_two_sites(read):
    assert weights(read.suppliers(sheet("Account,load", "K1,5", "K1,6"), depot=DEPOT)) == [5, 6]


@pytest.mark.parametrize(
    "dates",
    [("4 Mar", "5 Mar"), ("March 4", "March 5"), ("04.03.", "05.03."), ("3/4/31", "4/3/31"), ("20310304", "20310305")],
)
def test_the_day_asked_for_completes_short_dates(read, dates):
    rows = sheet("Date,load", *(f"{date},{load}" for date, load in zip(dates, (5, 6), strict=True)))
    order = {"date_order": "month-first"} if "/" in dates[0] else {}
    assert weights(read.suppliers(rows, depot=DEPOT, date="2031-03-04", **order)) == [5]
    assert weights(read.suppliers(rows[:2], depot=DEPOT, date="2031-03-04")) == [5]


def test_a_sign_means_a_delivery(read):
    suppliers = read.suppliers(sheet("Weight", "40", "-15", "-5"), depot=DEPOT)
    assert [(one.load, one.deliver) for one in suppliers] == [((40,), ()), ((0,), (15,)), ((0,), (5,))]


def test_a_mark_in_place_of_an_amount_is_named(read):
    assert '"N/A" in column "load" was read as empty: row 3' in read.notes(sheet("load", "4", "N/A"), depot=DEPOT)


@pytest.mark.parametrize(
    "rows",
    [
        sheet("Open Mon-Thu,Open Friday", "8-17,8-12"),
        sheet("Opening hours,Friday hours", "8-17,8-12"),
        sheet("Mon-Thu from,Mon-Thu to,Fri from,Fri to", "08:00,17:00,08:00,12:00"),
        sheet("hours", "8-17 Mon-Thu; 8-12 Fri"),
        sheet("hours", "08:00-17:00 (Fri 08:00-12:00)"),
        sheet("hours", "8-17; Fri till 12"),
        sheet("Mon-Thu,Fri", "8-17,8-12"),
        sheet("Hours", "8am-5pm except Fri closes at 12pm"),
    ],
)
def test_fridays_hours(read, rows):
    hours = [read.suppliers(rows, depot=DEPOT, date=day)[0].windows for day in ("Thursday", "Friday")]
    assert hours == [((480, 1020),), ((480, 720),)]


def test_many_windows_in_one_cell(read):
    text = "; ".join(f"{hour:02}:00-{hour:02}:15" for hour in range(24))
    assert len(read.suppliers(sheet("hours", text), depot=DEPOT)[0].windows) == 24


def written(rows, **options):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, **options}) as book:
        page, clock = book.add_worksheet("Day"), book.add_format({"num_format": "h:mm"})
        for number, row in enumerate(rows):
            for place, cell in enumerate(row):
                page.write(number, place, cell, clock if isinstance(cell, float) and place in (6, 7) else None)
    return content.getvalue()


def test_formulas_that_a_program_wrote_are_not_noughts(read):
    (fault,) = read.error(written(changed(load=["load", "", "=20*5", 4, 5]))).faults
    assert (fault.row, "never calculated" in fault.remedy) == (3, True)


def test_hours_past_midnight_in_a_workbook_that_counts_from_1904(read):
    rows = changed(open=["open", "", 25 / 24, 0.25, 0.25], close=["close", "", 27 / 24, 0.5, 0.5])
    assert read.suppliers(written(rows, date_1904=True))[0].windows == ((1500, 1620),)


def test_a_merged_load_counts_once(read):
    assert weights(read.suppliers(as_xlsx(lambda book: book["Day"].merge_cells("F3:F5"), Day=typed_rows()))) == [
        1100.5,
        0,
        0,
    ]


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: xml.replace('r="F3" t="e"', 't="e" r="F3"'),
        lambda xml: xml.replace("<", "<x:").replace("<x:/", "</x:").replace("xmlns=", "xmlns:x="),
    ],
)
def test_an_error_is_found_however_the_xml_is_written(read, change):
    book = rewritten(as_xlsx(Day=changed(load=["load", "", "#N/A", 4, 5])), change)
    assert read.bad_cells(book) == [(3, "load")]


def test_a_hidden_row_of_an_old_workbook_is_mentioned(read):
    book, content = xlwt.Workbook(), io.BytesIO()
    page = book.add_sheet("Day")
    for number, row in enumerate(ROWS):
        for place, cell in enumerate(row):
            page.write(number, place, cell)
    page.row(2).hidden = True
    book.save(content)
    assert "hidden" in read.notes(content.getvalue())


def test_a_space_far_below_the_list_is_nothing(read):
    assert read.suppliers(as_xlsx(lambda book: book["Day"].cell(1_048_576, 1, " "), Day=ROWS)) == SUPPLIERS
    assert read.suppliers(written([*ROWS, *[[]] * 600_000, ["  "]])) == SUPPLIERS


def test_a_date_with_no_year_is_the_nearest(read):
    problem = read.problem(sheet("Date", "2-Jan"), depot=DEPOT, usual_date=datetime.date(2030, 12, 30))
    assert problem.date == datetime.date(2031, 1, 2)


def test_a_warehouse_with_orders_in_another_sheet_is_a_supplier(read):
    book = as_xlsx(Sites=sheet("id,type", "K1,Shop", "K2,Warehouse"), Orders=[["id", "kg"], ["K1", 4], ["K2", 5]])
    assert weights(read.suppliers(book, depot=DEPOT)) == [4, 5]


def test_an_unknown_column_that_another_sheet_names_is_the_id(read):
    book = as_xlsx(A=sheet("Blorp,name", "K1,Mill", "K2,Forge"), B=[["Who", "Booked"], ["K2", 500], ["K2", 60]])
    assert "--column orders.load=B" in str(read.error(book, depot=DEPOT))
    suppliers = read.suppliers(book, depot=DEPOT, columns={"orders.load": "B"})
    assert [(one.id, one.weight, one.skipped) for one in suppliers] == [("K1", 0, True), ("K2", 560, False)]


@pytest.mark.parametrize("headers", [["No.", "Max wt", "Max vol"], ["Units", "Kg limit", "Cube limit"]])
def test_other_words_for_a_fleets_limits(read, headers):
    (van,) = read.problem(as_xlsx(Day=ROWS, Fleet=[["name", *headers], ["Van", 2, 1200, 8]])).fleet
    assert (van.count, van.capacity) == (2, (1200, 8))


def test_a_total_beside_its_parts_is_offered_alone(read):
    assert "--column load=E." in str(read.error(sheet("Milk kg,Cream kg,Total kg", "4,5,9"), depot=DEPOT))


def test_hours_that_cannot_be_read_do_not_become_any_time(read):
    rows = sheet("Hours", "8-17 unless it rains")
    assert "--column hours=C" in str(read.error(rows, depot=DEPOT))
    assert read.bad_cells(rows, depot=DEPOT, columns={"hours": "C"}) == [(2, "Hours")]


def test_without_a_fleet_the_drivers_vans_are_assumed(read):
    fleet = read.problem(as_xlsx(Day=ROWS, Drivers=[["name", "vehicle"], ["Ana", "AB 12"]])).fleet
    assert [(van.name, van.driver) for van in fleet if van.available] == [("AB 12", "Ana")]
