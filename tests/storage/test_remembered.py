"""The one file of what is remembered for new sheets."""

import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace

import pytest

from tdvrp.errors import OutputError
from tdvrp.folders import data_folder
from tdvrp.model import Depot, Point, Problem, Traffic, VehicleType
from tdvrp.register.usual import NOTHING, PARTS, part_of, with_part
from tdvrp.roads.addresses.pins import forget_pins, remember_pins, remembered_pins, with_remembered_pins
from tdvrp.storage import remembered
from tdvrp.storage.lock import Lock
from tdvrp.storage.remembered import change_remembered, read_remembered, remembered_path
from tests.roads.town import town_day
from tests.test_released_files import SECOND

GATE = Point(-1.1, 52.6)
DAY = Problem(
    geographic=True,
    depot=Depot(id="yard", position=(-1.2, 52.6)),
    other_depots=[Depot(id="home", position=(-1.3, 52.5), is_home=True)],
    fleet=[VehicleType(name="Luton", count=1, driver="Ines", start="home"), VehicleType(name="Hired", count=4)],
)


def remember(part, problem):
    change_remembered(lambda known: known._replace(register=with_part(known.register, part, problem)))


def recall(part):
    return part_of(read_remembered().register, part)


def files():
    return {path.name: path.read_bytes() for path in data_folder().iterdir() if path.is_file()}


@pytest.mark.parametrize("part", PARTS)
def test_each_part_is_remembered_alone_even_free_flow(part):
    remember(part, DAY)
    assert getattr(recall(part), part) == getattr(DAY, part)
    assert [one for one in PARTS if recall(one)] == [part]


def test_a_fleet_keeps_its_own_depot_and_homes_when_another_depot_is_used():
    remember("fleet", DAY)
    remember("depot", Problem(geographic=True, depot=Depot(id="home", position=GATE)))
    assert (recall("fleet").depots, recall("fleet").fleet) == (DAY.depots, DAY.fleet)
    assert recall("depot").depot.position == GATE


def test_kilometres_are_never_taken_for_degrees():
    flat = replace(DAY, geographic=False, depot=Depot(position=(500, 500)), traffic=Traffic(name="Own"))
    for part in PARTS:
        remember(part, flat)
    remember("traffic", DAY)
    assert (recall("depot"), recall("fleet").fleet) == (None, DAY.fleet)
    assert [place.position for place in recall("fleet").depots] == [None, None]


def test_released_files_are_taken_in_once_and_left_as_they_are():
    shutil.copytree(SECOND / "data", data_folder())
    released, known = files(), read_remembered()
    remember_pins({"new": GATE})
    assert read_remembered() == known._replace(pins={**known.pins, "new": GATE})
    forget_pins()
    assert known.pins and read_remembered() == known._replace(pins={})
    assert files().items() > released.items()


@pytest.mark.parametrize("name", ["pins.json", "last-fleet.tdvrp"])
@pytest.mark.parametrize("content", [b'{"a": [', b'{"a": {"lat": 1}}', b'{"\xff": {}}'])
def test_a_damaged_released_file_costs_a_note_and_no_other_part(name, content):
    shutil.copytree(SECOND / "data", data_folder())
    (data_folder() / name).write_bytes(content)
    [note] = remember_pins({})
    assert name in note and files()[name] == content and recall("depot")
    assert (bool(remembered_pins()), bool(recall("fleet"))) == (name != "pins.json", name == "pins.json")


@pytest.mark.parametrize(
    "spoil", [lambda data: b"", lambda data: data[:5000], lambda data: data.replace(b'"gate"', b'"gale"')]
)
def test_a_damaged_store_costs_a_note_and_is_set_aside_each_time(spoil):
    for number in (1, 2):
        remember_pins({"gate": GATE})
        remembered_path().write_bytes(damaged := spoil(remembered_path().read_bytes()))
        day, [warning] = with_remembered_pins(town_day())
        assert day == town_day() and "damaged" in warning
        [note] = remember_pins({"other": GATE})
        assert f"remembered.damaged-{number}" in note and files()[f"remembered.damaged-{number}"] == damaged
        assert read_remembered() == (NOTHING, {"other": GATE}, ())


def test_a_newer_planners_store_is_left_alone():
    remember_pins({"gate": GATE})
    with closing(sqlite3.connect(remembered_path())) as database:
        database.execute("PRAGMA user_version = 99")
    before = files()
    with pytest.raises(OutputError, match="newer planner"):
        forget_pins()
    assert files() == before and "newer planner" in read_remembered().notes[0]


def test_writers_wait_for_each_other():
    with ThreadPoolExecutor(3) as windows:
        list(windows.map(lambda number: remember_pins({str(number): GATE}), range(12)))
    assert remembered_pins() == dict.fromkeys(map(str, range(12)), GATE)


def test_a_writer_that_never_finishes_is_not_overruled(monkeypatch):
    monkeypatch.setattr(remembered, "_PAUSES", (0,))
    remember_pins({"gate": GATE})
    (other := Lock(remembered_path())).acquire()
    with pytest.raises(OutputError, match="Another planner"):
        forget_pins()
    other.release()
    assert remembered_pins() == {"gate": GATE}
