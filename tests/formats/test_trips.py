import datetime

import openpyxl
import pytest

from tdvrp.errors import InputError
from tdvrp.formats.trips.reader import read_trips
from tdvrp.model import Point


@pytest.fixture
def read(tmp_path):
    def read(*lines):
        path = tmp_path / "trips.csv"
        path.write_text("\n".join(lines), encoding="utf-8")
        return read_trips(path)

    return read


# Each is 12.5 km from 08:30 to 08:55 on Saturday 14 March 2026.
@pytest.mark.parametrize(
    "lines",
    [
        ("departure,arrival,distance_km", "2026-03-14 08:30,2026-03-14 08:55,12.5"),
        ("departed_at,arrived_at,km", "2026-03-14T08:30:00+01:00,2026-03-14T07:55:00Z,12.5"),
        ("Fahrtenbuch", "", "Datum;Abfahrt;Ankunft;Strecke (km)", "14.03.2026;8.30;8.55;12,5"),
        ("Date,Start Time,End Time,Distance (m)", '3/14/26,8:30 AM,8:55 AM,"12,500"'),
        ("startTime,endTime,distance", "14/03/2026 08:30,14/03/2026 08:55,12.500 km"),
        ("Start date,End date,Miles", '"Sat, 14 Mar 2026 08:30","March 14, 2026 08:55",7.76714'),
        ("day,departure,duration,distance", "Sat,0830,25,12.5"),
        ("day,departure,duration (s),distance", "2026-03-14,08:30,1500,12.5"),
        ("departure,arrival,km", "46095.354166667,46095.371527778,12.5"),
        ("date,departure,actual departure,arrival,km", "20260314,08:00,08:30,08:55,12.5"),
    ],
)
def test_a_trip_is_read_however_it_is_written(read, lines):
    (trip,) = read(*lines).trips
    assert (trip.departure, trip.duration, trip.distance) == pytest.approx((510, 25, 12.5), abs=1e-3)
    assert trip.weekend


def test_a_workbook_gives_the_trips_of_every_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    for day in (13, 14):
        sheet = book.create_sheet()
        sheet.append(["Date", "Departure", "Arrival", "Km"])
        sheet.append([datetime.datetime(2026, 3, day), datetime.time(23, 50), datetime.time(0, 10), 9])
    book.save(tmp_path / "trips.xlsx")
    assert [trip[:3] for trip in read_trips(tmp_path / "trips.xlsx").trips] == [(1430, 20, False), (1430, 20, True)]


def test_ends_are_names_or_coordinates(read):
    (trip,) = read("from,to,departure,arrival", 'Mill,"41.1500, -8.6100",08:00,08:10').trips
    assert (trip.origin, trip.destination) == ("Mill", Point(-8.61, 41.15))


def test_dates_that_read_two_ways_are_settled_by_the_rest_or_refused(read):
    def weekends(*dates):
        log = read("date,departure,arrival,km", *(f"{date},08:00,08:10,5" for date in dates))
        return [trip.weekend for trip in log.trips], log.notes

    assert weekends("07/03/2026", "13/03/2026") == ([True, False], ())
    assert weekends("07/03/2026", "07/13/2026") == ([False, False], ())
    found, notes = weekends("06/03/2026", "07/03/2026")
    assert found == [False, True]
    assert "day first" in notes[0]
    with pytest.raises(InputError, match="day first or month first"):
        weekends("07/03/2026")


def test_a_few_bad_rows_are_left_out_and_named(read):
    log = read("departure,arrival,km", *["08:00,08:10,5"] * 20, "08:00,,5", "09:00,08:10,5")
    assert len(log.trips) == 20
    assert log.notes[0] == "Left out: 2 rows that cannot be used."
    assert log.notes[1].startswith('Row 22, column "arrival": The arrival has no time')
    assert "for want of a date: 20 trips" in log.notes[-1]


def test_many_bad_rows_refuse_the_log_and_name_their_cells(read):
    with pytest.raises(InputError) as refusal:
        read("departure,arrival,km", "08:00,08:10,5", "soon,08:10,5", "08:00,08:10,-4", "08:00,08:10,5,5")
    assert [(fault.row, fault.column) for fault in refusal.value.faults] == [(3, "departure"), (4, "km"), (5, None)]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (("id,name,lat,lon", "1,Mill,41,-8"), "no column for departure"),
        (("departure,arrival", "08:00,08:10"), "no column for distance"),
        (("departure,arrival,km",), "no trips"),
        (("departure,arrival,arrival,km", "08:00,08:10,08:20,5"), "Two columns"),
    ],
)
def test_a_sheet_that_is_no_log_is_refused(read, lines, message):
    with pytest.raises(InputError, match=message):
        read(*lines)


def test_start_and_stop_are_places_if_their_cells_are(read):
    (trip,) = read("START_DATE,END_DATE,START,STOP,KM", "2026-03-14 08:30,2026-03-14 08:55,Mill,Forge,12.5").trips
    assert (trip.departure, trip.duration, trip.origin, trip.destination) == (510, 25, "Mill", "Forge")


def test_the_columns_can_be_named(tmp_path):
    (path := tmp_path / "log.csv").write_text("Alku,Loppu,Matka,distance\n08:30,08:55,10,3\n")
    (trip,) = read_trips(path, {"departure": "Alku", "arrival": "B", "distance_miles": "matka"}).trips
    assert (trip.departure, trip.duration, trip.distance) == (510, 25, pytest.approx(16.09344))
