import math
from concurrent.futures import ThreadPoolExecutor

import pytest

from tdvrp.display.region import PLAIN, Region, in_region, set_region
from tdvrp.display.units import Units
from tests.days import line_day, with_supplier

UNITS = Units(names=("weight", "volume", "boxes", "pallets"))


@pytest.mark.parametrize(
    ("load", "words"),
    [
        ((1200.5, 1.25, 2, 3), "1,200.5 kg, 1.25 m³, 2 boxes, 3 pallets"),
        ((0, 0, 1, 1), "1 box, 1 pallet"),
        ((-1e-13, 0, 0, 0), "0 kg"),
        ((40,), "40 kg"),
    ],
)
def test_a_load_names_every_unit_that_it_has(load, words):
    assert UNITS.load(load) == words


def test_a_load_beside_its_limits():
    assert (
        UNITS.load_within((900, 0, 2, 0), (1200, math.inf, math.inf, 6)) == "900 of 1,200 kg, 2 boxes, 0 of 6 pallets"
    )


def test_a_days_units_give_the_headings():
    units = Units.of(with_supplier(line_day(), "A", counts={"pallets": 2}))
    assert [units.title(part) for part in range(3)] == ["Weight (kg)", "Volume (m³)", "Pallets"]


def test_a_range_of_one_time_is_that_time():
    assert (UNITS.span(810, 810.2), UNITS.span(810, 820)) == ("13:30", "13:30–13:40")


def test_a_region_reaches_no_other_thread_and_can_be_set_aside():
    set_region(Region(twelve_hours=True))
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(UNITS.time, 845).result() == "14:05"
    assert in_region(PLAIN)(UNITS.time)(845) == "14:05"
    assert UNITS.time(845) == "2:05 pm"
