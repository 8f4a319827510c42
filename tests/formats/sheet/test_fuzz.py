"""Damaged files end in a day or in our own error. TDVRP_FUZZ sets the number of each kind."""

import datetime
import json
import os
import random
from collections import Counter
from dataclasses import replace

import pytest

from tdvrp.errors import InputError
from tdvrp.formats.grids.grid import Grid
from tdvrp.formats.grids.reader import grids_from_bytes
from tdvrp.importing.applying.apply import apply
from tdvrp.importing.columns import ROLES, columns_for
from tdvrp.importing.loading import applied, load, loaded_from
from tdvrp.importing.mapping import SheetMapping
from tdvrp.importing.options import CHOICES, ReadOptions
from tdvrp.importing.suggesting.suggest import suggest
from tdvrp.importing.wording import describe_mapping
from tests.formats.sheet import test_business as business
from tests.formats.sheet import test_days_and_joins as joins
from tests.formats.sheet import test_whole_day as whole
from tests.formats.sheet.books import DEPOT, ROWS, as_xlsx, read_day, sheet
from tests.formats.sheet.test_files import SAVED
from tests.formats.sheet.test_fleet_and_traffic import LORRY
from tests.formats.sheet.test_mapping import FIRM, FROZEN
from tests.formats.sheet.test_maps import MAPS, VROOM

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
    "week": {
        "Day": sheet("id,type,days,by_date,Hours Fri,hours", "0,depot,,,,", "7,,Mon,2031-03-04,8-9,9-17", "8,,,,,"),
        "Fleet": business.FLEET,
        "Drivers": business.DRIVERS,
        "Holidays": [["date"], ["2031-03-05"]],
        "Depots": sheet("id,open", "N,6:00"),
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


def damaged(draw, content):
    data = bytearray(content)
    for _ in range(draw.randint(1, 4)):
        start, other = draw.randrange(len(data)), draw.randrange(len(data))
        patch = draw.choice([b"", draw.randbytes(1), data[other : other + 12], draw.choice(b'",;\n\t.-0<').to_bytes()])
        data[start : start + draw.choice([0, 1, 1, 9])] = patch
    return bytes(data)


def with_odd_values(draw, value, choices):
    if isinstance(value, dict | list) and draw.random() > 0.02:
        items = value.items() if isinstance(value, dict) else enumerate(value)
        changed = {key: with_odd_values(draw, item, choices) for key, item in items if draw.random() > 0.01}
        return changed if isinstance(value, dict) else list(changed.values())
    return draw.choice(choices) if isinstance(value, dict | list) or draw.random() < 0.03 else value


def assert_some_of_each(read_one):
    outcomes = Counter(outcome(lambda seed=seed: read_one(random.Random(seed))) for seed in range(ROUNDS))
    assert min(outcomes["read"], outcomes["refused"]) > ROUNDS / 20


@pytest.mark.parametrize("contents", [SAVED, MAPS], ids=["sheets", "maps"])
def test_damaged_bytes(read, contents):
    files, options = [read.save(content).read_bytes() for content in contents.values()], ReadOptions(depot=DEPOT)
    assert_some_of_each(
        lambda draw: loaded_from(read_day(grids_from_bytes(damaged(draw, draw.choice(files))), options))
    )


@pytest.mark.parametrize("document", [VROOM, json.loads(MAPS["geojson"])], ids=["VROOM", "GeoJSON"])
def test_odd_values_in_json(read, document):
    odd = [None, True, -1, 1e308, 10**30, float("nan"), "", "x", [], {}, [[1]], [None, None]]
    assert_some_of_each(lambda draw: read.loaded(json.dumps(with_odd_values(draw, document, odd)), depot=DEPOT))


def test_damaged_and_odd_mapping_files(read, tmp_path):
    book, path, frozen = read.save(as_xlsx(**FIRM)), tmp_path / "odd.tdvrpm", FROZEN.read_bytes()
    odd = [None, 3, "", [], {}, *ROLES, *columns_for("orders"), *(name for own in CHOICES.values() for name in own)]

    def read_one(draw):
        document = json.dumps(with_odd_values(draw, json.loads(frozen), odd)).encode()
        path.write_bytes(damaged(draw, frozen) if draw.random() < 0.2 else document)
        load(book, ReadOptions(mapping=path))

    assert_some_of_each(read_one)


@pytest.mark.parametrize("kind", BOOKS)
def test_any_change_that_the_window_can_make(kind):
    grids, options = [Grid(name, rows) for name, rows in BOOKS[kind].items()], ReadOptions(for_window=True, date="Tue")
    first = suggest(grids, options)

    def read_one(draw):
        mapping = first
        for _ in range(draw.randint(1, 3)):
            own = mapping.sheets[index := draw.randrange(len(grids))]
            name = draw.choice(["", *columns_for(own.role)])
            if draw.random() < 0.15:
                own = SheetMapping(role=draw.choice(list(ROLES)), header_rows=range(draw.randrange(3)))
            elif name and draw.random() < 0.2:
                own = replace(own, constants={name: str(draw.choice(ODD_CELLS))})
            elif own.columns:
                own = own.with_field(place := draw.randrange(len(own.columns)), name, adding=draw.random() < 0.5)
                own = own.with_column(place, replace(own.columns[place], days=frozenset([1] * (draw.random() < 0.2))))
            mapping = suggest(grids, options, mapping.with_sheet(index, own))
        describe_mapping(mapping)
        applied(replace(mapping, doubts=()), lambda: apply(mapping, grids, replace(options, depot=DEPOT)))

    assert_some_of_each(read_one)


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
        choices |= {name: [True] for name in ("split_loads", "ignore_rest", "for_window", "whole_week")} | {
            "van_capacity": [30]
        }
        options = ReadOptions(**{name: draw.choice(list(choices[name])) for name in choices if draw.random() < 0.1})
        grids = [Grid(name, rows, draw.choice(["", ";"])) for name, rows in book.items()]
        outcomes[outcome(lambda grids=grids, options=options: loaded_from(read_day(grids, options)))] += 1
    assert min(outcomes["read"], outcomes["refused"]) > ROUNDS / 20
