"""Every figure in the window, on the day that `figures_day` works out by hand."""

import pytest
from PySide6.QtCore import QPointF, Qt

from tests.exports.figures_day import figures_day


@pytest.fixture
def space(window):
    window.files.show_day(figures_day())
    return window.panes


def test_the_totals_and_the_route_list(space):
    panel, tree = space.routes, space.routes.tree
    assert (panel.totals.text(), panel.figures.text()) == ("2 vans · 81.0 km", "4 stops · 3 h 54 min · cost 190.70")
    tree.set_open(0, True)
    rows = [row for row in tree.rows if row.route is not None]
    assert [(row.title, row.aside, row.small_print) for row in rows] == [
        ("Van 1 · Ana", "08:00–11:22", "3 stops · 71.0 km · 2 trips"),
        ("Leave Yard", "08:00", "Loads 45 kg"),
        ("Mill", "08:20", "Collects 120 kg, 1.5 m³\nOn board: 165 kg, 1.5 m³"),
        ("Forge", "08:44", "Delivers 45 kg · collects 230 kg, 2.25 m³\nOn board: 350 kg, 3.75 m³"),
        ("Unload at Yard", "09:17", "Unloads 350 kg, 3.75 m³\nTrip 2 follows"),
        ("Break, 30 min", "10:10", ""),
        ("Dairy", "10:47", "Collects 310 kg, 0.5 m³\nOn board: 310 kg, 0.5 m³"),
        ("End at Yard", "11:22", "Unloads 310 kg, 0.5 m³"),
        ("Van 2 · Rui", "08:05–08:37", "1 stop · 10.0 km · 65 kg, 0.25 m³"),
    ]
    assert [row.figures.fullness for row in rows if row.figures] == [350 / 500, 65 / 500]
    assert tree.details_at(tree.box_of(rows[0]).center()).splitlines()[1:] == [
        "Out 08:00–11:22 (3 h 22 min), leaving at a set time",
        "3 stops · 71.0 km · 2 trips",
        "At its fullest: 350 of 500 kg, 3.75 of 9 m³",
        "Driving 1 h 30 min, waiting 18 min",
        "Break 10:10–10:40",
    ]


def test_the_timelines_tips(space):
    chart = space.timeline
    mill, forge, yard, dairy = (chart.details_at(QPointF(chart.pixel_of(0, call))).splitlines() for call in range(4))
    assert mill[1:5] == [
        "Open 08:20–09:30 · 120 kg, 1.5 m³",
        "Stop 1 of Van 1, trip 1",
        "Arrives 08:14, loads 08:20–08:32",
        "Then on board: 165 of 500 kg, 1.5 of 9 m³",
    ]
    assert forge[1:5] == [
        "Open any time · 230 kg, 2.25 m³ · deliver 45 kg",
        "Stop 2 of Van 1, trip 1",
        "Arrives 08:41, loads 08:44–09:00",
        "Then on board: 350 of 500 kg, 3.75 of 9 m³",
    ]
    assert yard[1:] == ["Van 1, 09:17–09:42", "Unloads 350 kg, 3.75 m³", "Then on board: 0 of 500 kg, 0 of 9 m³"]
    assert dairy[2:4] == ["Stop 3 of Van 1, trip 2", "Arrives 10:05, loads 10:47–10:55"]
    height = chart.pixel_of(0, 0).y()
    assert [chart.details_at(QPointF(chart.frame.x(time), height)) for time in (487, 497, 522, 607, 625, 643, 670)] == [
        "Driving to Mill\n08:00–08:14 (14 min)",
        "Waiting at Mill\n08:14–08:20 (6 min)",
        "Parking at Forge\n08:41–08:44 (3 min)",
        "Waiting at Dairy\n10:05–10:10 (5 min)",
        "Break at Dairy\n10:10–10:40 (30 min)",
        "Waiting at Dairy\n10:40–10:47 (7 min)",
        "Driving to Yard\n10:55–11:22 (27 min)",
    ]


def test_the_supplier_table(space):
    model = space.suppliers.table.model()
    columns = {
        model.headerData(column, Qt.Orientation.Horizontal): [model.index(row, column).data() for row in range(4)]
        for column in range(model.columnCount())
    }
    expected = {
        "Name": ["Mill", "Forge", "Dairy", "Quarry"],
        "Opening hours": ["08:20–09:30", "any time", "10:47–12:15", "any time"],
        "Load, kg": ["120", "230", "310", "65"],
        "Deliver, kg": ["", "45", "", ""],
        "Volume, m³": ["1.5", "2.25", "0.5", "0.25"],
        "Loading, min": ["12", "16", "8", "19"],
        "Set-up, min": ["", "3", "", ""],
        "Latitude": ["41.21", "41.26", "41.03", "41.14"],
        "Longitude": ["-8.51", "-8.52", "-8.73", "-8.64"],
    }
    assert {title: columns[title] for title in expected} == expected
