import csv
import datetime
import io

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QLocale

from gui.editors import typed
from gui.editors.settings import SettingsDialog
from gui.session.region import follow_system, region_of
from tdvrp.display.region import Region, region, set_region
from tdvrp.display.units import Units, plural
from tdvrp.errors import InputError
from tdvrp.exports.csv_plan import csv_bytes
from tdvrp.exports.plan_json import plan_json_bytes
from tdvrp.exports.xlsx_plan import xlsx_bytes
from tdvrp.importing.loading import load
from tdvrp.model import Point, Window
from tests.gui.desk import open_day

LOCALES = ["C", "en_US", "en_GB", "de_DE", "de_CH", "fr_FR", "pt_PT", "fi_FI", "hu_HU", "ja_JP", "ar_EG", "hi_IN"]


def live_in(name):
    set_region(region_of(QLocale(name)))


@pytest.mark.parametrize(
    ("name", "figures"),
    [
        ("C", ["1,234.5 km", "1,200 stops", "14:05", "2 April 2027"]),
        ("en_US", ["1,234.5 km", "1,200 stops", "2:05 pm", "4/2/2027"]),
        ("en_GB", ["1,234.5 km", "1,200 stops", "14:05", "02/04/2027"]),
        ("de_DE", ["1.234,5 km", "1.200 stops", "14:05", "02.04.2027"]),
        ("fi_FI", ["1\xa0234,5 km", "1\xa0200 stops", "14.05", "2.4.2027"]),
        ("ja_JP", ["1,234.5 km", "1,200 stops", "14:05", "2027/04/02"]),
    ],
)
def test_figures_are_written_as_the_computer_writes_them(name, figures):
    live_in(name)
    date = typed.date_text(datetime.date(2027, 4, 2))
    assert [Units().distance(1234.5), plural(1200, "stop"), Units().time(845), date] == figures


@pytest.mark.parametrize("name", LOCALES)
@given(
    opens=st.sampled_from([0, 30, 720, 1440]) | st.integers(0, 2000),
    length=st.integers(1, 870),
    thousandths=st.integers(1000, 89_000),
    date=st.dates(datetime.date(2000, 1, 1), datetime.date(2099, 1, 1)),
)
def test_whatever_an_editor_shows_reads_back(name, opens, length, thousandths, date):
    live_in(name)
    number, units, plain = thousandths / 1000, Units(), Units(real=False)
    hours, spans = (Window(opens, opens + length), Window(2900, 2930)), (Window(number, 100), Window(200, 300.5))
    assert typed.read_windows(typed.windows_text(hours, units), units) == hours
    assert typed.read_windows(typed.windows_text(spans, plain), plain) == spans
    assert typed.read_number(typed.number_text(number)) == number
    assert typed.read_duration(typed.number_text(number), units) == number
    assert typed.read_position(typed.position_text(Point(-number, number), True), True) == (-number, number)
    assert typed.read_date(typed.date_text(date)) == date


@pytest.mark.parametrize(
    ("name", "text", "number"),
    [("en_GB", "1,250", 1250), ("de_DE", "1,250", 1.25), ("de_DE", "1.250", 1250), ("fr_FR", "1.25", 1.25)],
)
def test_a_typed_number_means_what_it_would_in_the_computers_spreadsheets(name, text, number):
    live_in(name)
    assert typed.read_number(text) == number


def test_a_mark_that_the_region_does_not_use_is_asked_about():
    live_in("fr_FR")
    with pytest.raises(InputError, match="could be 1,25 or 1250"):
        typed.read_number("1.250")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("en_US", "4/2/2027"),
        ("en_GB", "2/4/2027"),
        ("en_US", "2027-04-02"),
        ("en_US", "2 Apr 2027"),
        ("C", "April 2, 2027"),
    ],
)
def test_a_typed_date(name, text):
    live_in(name)
    assert typed.read_date(text) == datetime.date(2027, 4, 2)


@pytest.mark.parametrize("text", ["31/03/2027", "4/2/27", "4/2", "soon", "4/2/2027 x", "9" * 30 + "/1/2027"])
def test_a_doubtful_date_is_refused_with_an_example(text):
    live_in("en_US")
    with pytest.raises(InputError, match="like 3/31/2027"):
        typed.read_date(text)


@pytest.mark.parametrize(
    ("miles", "longest", "bar"),
    [
        (False, 7, (5, "5 km")),
        (False, 0.3, (0.2, "200 m")),
        (True, 7, (3.218688, "2 mi")),
        (True, 0.2, (0.1524, "500 ft")),
    ],
)
def test_scale_bars(miles, longest, bar):
    set_region(Region(miles=miles))
    assert Units().scale_bar(longest) == (pytest.approx(bar[0]), bar[1])


def test_miles_change_what_is_shown_and_typed_but_not_the_day(window):
    open_day(window, "AB", "CD")
    document, space = window.document, window.panes
    project, km, for_programs = (
        document.project,
        document.schedule.distance,
        plan_json_bytes(document.problem, document.schedule),
    )
    window.menus.miles.trigger()
    assert space.routes.totals.text() == f"2 vans · {km / 1.609344:.1f} mi"
    assert "mph" in space.roads_note.text()
    assert document.project is project and plan_json_bytes(document.problem, document.schedule) == for_programs

    rows = csv.DictReader(io.StringIO(csv_bytes(document.problem, document.schedule).decode("utf-8-sig")))
    assert sum(float(row["Distance (mi)"] or 0) for row in rows) == pytest.approx(km / 1.609344, abs=0.01)
    summary = list(
        openpyxl.load_workbook(io.BytesIO(xlsx_bytes(document.problem, document.schedule)))["Summary"].values
    )
    assert (summary[3][6], summary[6][6]) == ("Distance (mi)", pytest.approx(km / 1.609344))

    cost = space.fleet.vehicle.field["distance_cost"]
    assert cost.accessibleName() == "Cost a mile"
    cost.setText("1.609344")
    cost.commit()
    dialog = SettingsDialog(document, window)
    dialog.fields["problem.roads.speed"].setText("25")
    dialog.accept()
    assert (document.problem.fleet[0].distance_cost, document.problem.roads.speed) == pytest.approx((1, 40.2336))

    set_region(Region())
    follow_system()
    assert region().miles


def test_notes_on_a_sheet_follow_the_region_but_a_time_zone_is_no_time_of_day(tmp_path):
    rows = ["id,type,lat,lon,load,open,close", "D,depot,52.6,-1.1,,,"]
    rows.append("A,supplier,52.7,-1.1,5,2027-04-02T08:00+01:00,2027-04-02T10:00+01:00")
    (tmp_path / "day.csv").write_text("\n".join(rows), encoding="utf-8")
    set_region(Region(decimal_mark=",", group_mark=".", twelve_hours=True, miles=True))
    notes = " ".join(load(tmp_path / "day.csv").notes)
    assert "1.500 kg each, costing 0,64 a mile" in notes and "UTC+01:00" in notes
