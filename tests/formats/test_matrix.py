import datetime
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from tdvrp.errors import InputError
from tdvrp.formats.matrix.reader import attach_matrix
from tdvrp.model import Plan, Route, SpeedCurve, Supplier, Traffic
from tdvrp.roads.describe import describe_roads
from tdvrp.schedule import evaluate
from tests.days import line_day, plan_of

DAY = line_day(suppliers=line_day().suppliers[:2])
KM = [[0, 12, 25], [13, 0, 11.5], [26, 12.5, 0]]
IDS = ["depot", "A", "B"]


def square(corner, factor=1, separator=","):
    rows = [[corner, *IDS], *([one, *(f"{km * factor:g}" for km in row)] for one, row in zip(IDS, KM, strict=True))]
    return "".join(separator.join(row) + "\n" for row in rows)


def legs(header, *factors, tail=""):
    rows = [
        ",".join([IDS[i], IDS[j], *(f"{KM[i][j] * factor:g}" for factor in factors)]) + f"{tail}\n"
        for i in range(3)
        for j in range(3)
        if i != j
    ]
    return header + "".join(rows)


@pytest.fixture
def read(tmp_path):
    def attach(text, name="matrix.csv", day=DAY):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return attach_matrix(day, tmp_path / name)

    return attach


@pytest.mark.parametrize(
    "text",
    [
        square("km") + square("minutes", 2),
        square("Distance (m)", 1000) + "\n" + square("duration_s", 120),
        "Exported 2026-03-02 08:15\nDistances in km\n" + square("") + "\nDriving time in minutes\n" + square("id", 2),
        (square("km", 1, ";") + square("min", 2, ";")).replace(".", ","),
        "km,B,X,DEPOT,a\na,11.5,7,13,-\nX,1,0,1,1\nB,,7,26,12.5\nDepot,25,7,0,12\n" + square("min", 2),
        "km\n" + square("")[1:] + "minutes\n" + square("", 2)[1:],
        legs("from,to,km,minutes\n", 1, 2),
        legs("OriginID,destination_id,distanceMeters,Travel time (sec)\n", 1000, 120) + "A,other,1,1\n",
    ],
)
def test_every_layout_gives_the_same_table(read, text):
    day, notes = read(text)
    table = day.roads.table
    np.testing.assert_allclose(table.distance, KM)
    np.testing.assert_allclose(table.time, np.array(KM) * 2)
    assert (table.ids, table.period_times, notes) == (("A", "B"), None, ())
    assert evaluate(day, plan_of("AB")).distance == pytest.approx(49.5)


def test_a_workbook_names_its_matrices_by_sheet_and_may_hold_clock_cells(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["About this file"])
    for name, value in [("miles", float), ("time 0700", lambda km: datetime.timedelta(minutes=km)), ("min 09.30", abs)]:
        sheet = book.create_sheet(name)
        for row in [
            [None, "depot", 7, 8],
            *([one, *map(value, km)] for one, km in zip(["depot", 7, 8], KM, strict=True)),
        ]:
            sheet.append(row)
    book.save(tmp_path / "roads.xlsx")
    day = replace(DAY, suppliers=[Supplier(id="007"), Supplier(id="8")])
    table = attach_matrix(day, tmp_path / "roads.xlsx")[0].roads.table
    np.testing.assert_allclose(table.distance, np.array(KM) * 1.609344)
    np.testing.assert_allclose(table.period_times, [KM, KM])
    assert table.period_changes == (570,)


@pytest.mark.parametrize(
    "text",
    [
        square("km") + square("minutes 00:00-09:00") + square("minutes 09:00-10:00", 3) + square("minutes from 10:00"),
        square("km") + square("minutes") + square("minutes 9am to 10am", 3),
        legs("from,to,km,min_0000,min_0900,min_1000\n", 1, 1, 3, 1),
        legs("from,to,km,minutes,period\n", 1, 1, tail=",06:00")
        + legs("", 1, 3, tail=",9")
        + legs("", 1, 1, tail=",10:00"),
    ],
)
def test_times_by_period_replace_the_traffic_and_never_overtake(read, text):
    day, (note,) = read(text, day=replace(DAY, traffic=Traffic(curves=[SpeedCurve(factors=[0.5])])))
    assert day.traffic.is_free_flow
    assert "already include traffic" in note
    assert "times for 3 periods" in describe_roads(day)

    def arrival(departure):
        return evaluate(day, Plan(routes=[Route(stops=["A"], departure=departure)])).routes[0].stops[0].arrive

    assert [arrival(time) for time in (500, 534, 550, 610)] == pytest.approx([512, 558, 586, 622])
    arrivals = [arrival(time) for time in range(520, 620)]
    assert arrivals == sorted(arrivals)


def test_what_a_file_leaves_out_is_said(read):
    day, notes = read(",depot,A,B\ndepot\nA,12\nB,no road,11.5\n", "km.csv", line_day())
    assert day.roads.table.distance.tolist() == [[0, 12, np.inf], [12, 0, 11.5], [np.inf, 11.5, 0]]
    for note, words in zip(notes, ["one direction", "no times", "Supplier C [C], Supplier D [D]", "[B]"], strict=True):
        assert words in note
    day, notes = read(square("minutes"))
    assert day.roads.table.distance[0].tolist() == [0, 10, 20]
    assert describe_roads(day) == "Driving times come from the matrix matrix.csv, and distances are estimates."


def test_a_heading_with_the_wrong_unit_is_queried(read):
    assert "Check their unit" in read(square("km", 1000))[1][0]
    assert "Check its units" in read(square("km") + square("minutes", 60))[1][0]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (square(""), "row 1: The matrix does not say its unit"),
        (square("m"), "does not say its unit"),
        (legs("from,to,km,time\n", 1, 2), '"time" does not say its unit. Write "minutes"'),
        (square("km").replace("11.5", "far"), 'row 3, column "D": "far" is not a usable distance'),
        (square("km").replace("11.5", "-4"), '"-4" is not a usable distance'),
        (square("km").replace("11.5", "nan"), '"nan" is not a usable distance'),
        (square("km").replace("11.5", ""), 'row 3, column "D": The distance from A to B is missing'),
        (square("km").replace("11.5", "11,5"), "row 3: The row has more cells"),
        (square("metres", 1, ";").replace(".5", ".500"), "decimals or thousands"),
        (square("min").replace("11.5", "11:30"), '"11:30" is not a usable time'),
        (square("km").replace("depot", "yard"), "lacks the depot"),
        (square("km") + "A,1,0,1\n", 'row 5: "A" has row 3 too'),
        (square("km").replace("\nB", "\nZ"), '"B" has a column but no row'),
        (square("km").replace(",B", ",Z"), '"B" has a row but no column'),
        (square("km") + square("km", 2), "second, different matrix"),
        (square("min") + square("min", 2), "head each with its period"),
        (square("min 07:00-09:00") + square("min 08:00-10:00"), "overlaps"),
        (square("min 07:00-09:00") + square("min 10:00-12:00"), "No matrix covers 09:00 to 10:00"),
        (square("min 07:00") + square("min 09:00").replace("11.5", "inf"), "in some periods only"),
        (legs("from,to,km\n", 1) + "A,B,9\n", "Row 5 has another value"),
        (legs("from,to,min,period\n", 1, tail=",peak"), '"peak" is not a period'),
        ("km,x,y\nx,0,1\ny,1,0\n", "no matrix with this day's ids"),
    ],
)
def test_doubtful_matrices_are_refused(read, text, words):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert words in str(refusal.value)
    assert "matrix.csv" in str(refusal.value)


def test_a_stand_in_value_is_read_as_no_road(read):
    problem, notes = read(square("km").replace(",25\n", ",99999\n"))
    assert problem.roads.table.distance[0].tolist() == [0, 12, np.inf]
    assert any("99999" in note for note in notes)
    assert read(square("metres", 1000).replace(",25000\n", ",9999\n"))[0].roads.table.distance[0, 2] == 9.999


def test_other_depots_have_rows_and_places_match_by_name(read):
    day = replace(DAY, suppliers=DAY.suppliers[:1], other_depots=(replace(DAY.depot, id="north", name="B"),))
    table = read(square("km"), day=day)[0].roads.table
    assert (table.ids, table.distance.tolist()) == (("A", "north"), KM)


@pytest.mark.parametrize("header", ["Alku,Loppu,Matka\n", ""])
def test_the_columns_of_a_list_can_be_named(tmp_path, header):
    (path := tmp_path / "legs.csv").write_text(legs(header, 1000))
    problem, _ = attach_matrix(DAY, path, {"from": "A", "to": "B", "metres": "3"})
    assert problem.roads.table.distance.tolist() == KM
