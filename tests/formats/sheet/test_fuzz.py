"""Damaged files end in a day or in our own error. TDVRP_FUZZ sets the number of each kind."""

import datetime
import os
import random
from collections import Counter

import pytest

from tdvrp.errors import InputError
from tdvrp.formats.grids.grid import Grid
from tdvrp.formats.grids.reader import grids_from_bytes
from tdvrp.formats.sheet.reader import read_day
from tdvrp.formats.table.options import CHOICES, ReadOptions
from tdvrp.importing.loading import loaded_from
from tests.formats.sheet import test_days_and_joins as joins
from tests.formats.sheet import test_whole_day as whole
from tests.formats.sheet.books import DEPOT, ROWS, sheet
from tests.formats.sheet.test_files import SAVED
from tests.formats.sheet.test_fleet_and_traffic import LORRY

ROUNDS = int(os.environ.get("TDVRP_FUZZ", "200"))
FLEET = "name count capacity volume shift_start shift_end longest_shift break break_from break_until fixed_cost"
BOOK = {
    "Day": ROWS,
    "Fleet": [[*FLEET.split(), "cost_per_km", "cost_per_hour", "speed_factor", "features"], LORRY],
    "Traffic": [
        ["from", "until", "speed", "zone", "outline"],
        ["7:00", "9:00", 0.5],
        [9, 11, "60%", "A", "1,2;3,4;5,0"],
    ],
}
BOOKS = {
    "plain": BOOK,
    "whole day": {"Day": whole.DAY, "Fleet": whole.FLEET},
    "joined": {
        "Day": joins.PLACES,
        "Orders": joins.LOADS,
        "Times": joins.HOURS,
        "Legs": [["from", "to", "km"], [0, 1, 5]],
    },
    "orders": {
        "Day": sheet(
            "Order,type,Qty,Mon,Tue,Wed,Route,Driver,Stop no,Pickup 2 from,hours",
            "0,depot,,,,,R1,Kim,0,,",
            "7,P,3,x,x,x,R1,Kim,1,15:00,Mo-Fr 8-12",
            "8,D,4,x,x,x,R2,Lou,1,,9-11",
        )
    },
}
ODD_CELLS = [
    *(
        "home",
        "delivery",
        "any",
        "last stop",
        "Van 2",
        "Mon",
        "Sa-Mo",
        "Mo-Fr 8-17; Sa off",
        "Tue 9",
        "8-9 Fri",
        "7",
        "A",
    ),
    *("days", "Day", "vehicle", "sequence", "Unit", "unit weight", "start", "id", "Weight (x)", "depot_lat", "crates"),
    *[
        "",
        "-",
        "0",
        "-0",
        "-1",
        "1e12",
        "1e400",
        "nan",
        "1.250",
        "1,250",
        "²",
        "٣",
        "24:00",
        "99:99",
        "8-12",
        "22-2",
        "0-0",
        "12:00 -1",
        "5 t",
        '"',
        "#",
        "=1",
        "Total",
        "depot",
        "yes",
        "x",
        "y",
    ],
    *[
        "0001-01-01 8:00",
        "9999-12-31T23:59+14:00",
        "31/02/2031",
        "1 Mar 2031",
        "2031-03-04",
        "1.5, 2.5",
        "91°N",
        "50%",
        "12 km/h",
    ],
    *[
        "hours",
        "date",
        "address",
        "position",
        "priority",
        "skip",
        "volume",
        "open2",
        "needs",
        "is_depot",
        "vehicle capacity",
        "speed km/h",
    ],
    *(0, 0.5, -3.0, 1e-9, 1e300, 86400, 47911.5, 1.9e9, float("nan"), True, "9" * 5000),
    *(datetime.time(23, 59, 59, 999_999), datetime.timedelta(days=-2), datetime.date.min, datetime.datetime.max),
]


def outcome(read):
    try:
        read()
    except InputError as error:
        assert all(fault.cause for fault in error.faults)
        return "refused"
    return "read"


def test_damaged_bytes(read):
    files = [read.save(content).read_bytes() for content in SAVED.values()]
    outcomes = Counter()
    for seed in range(ROUNDS):
        draw = random.Random(seed)
        data = bytearray(draw.choice(files))
        for _ in range(draw.randint(1, 4)):
            start, other = draw.randrange(len(data)), draw.randrange(len(data))
            patch = draw.choice(
                [b"", draw.randbytes(1), data[other : other + 12], draw.choice(b'",;\n\t.-0<').to_bytes()]
            )
            data[start : start + draw.choice([0, 1, 1, 9])] = patch
        outcomes[outcome(lambda data=data: loaded_from(read_day(grids_from_bytes(bytes(data)), ReadOptions())))] += 1
    assert min(outcomes["read"], outcomes["refused"]) > ROUNDS / 20


@pytest.mark.parametrize("kind", BOOKS)
def test_odd_cells_and_options(kind):
    outcomes = Counter()
    for seed in range(ROUNDS):
        draw = random.Random(seed)
        book = {name: [list(row) for row in rows] for name, rows in BOOKS[kind].items()}
        for _ in range(draw.randint(1, 5)):
            rows = draw.choice([book["Day"], *book.values()])
            place, cell = draw.randrange(len(rows[0])), draw.choice(ODD_CELLS)
            for row in draw.choice([rows[:1], rows[1:], [draw.choice(rows)]]):
                row[place : place + 1] = [cell]
        choices = {
            **CHOICES,
            "depot": [DEPOT],
            "depot_row": [1, 3],
            "header_row": [0, 2, 99],
            "date": ["all", "Tue", "2031-03-04", "2"],
        }
        choices |= {name: [True] for name in ("split_loads", "ignore_rest", "for_window")} | {"van_capacity": [30]}
        options = ReadOptions(**{name: draw.choice(list(choices[name])) for name in choices if draw.random() < 0.1})
        grids = [Grid(name, rows, draw.choice(["", ";"])) for name, rows in book.items()]
        outcomes[outcome(lambda grids=grids, options=options: loaded_from(read_day(grids, options)))] += 1
    assert min(outcomes["read"], outcomes["refused"]) > ROUNDS / 20
