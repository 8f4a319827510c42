"""Why suppliers are left out, on the line of tests/days.py."""

import numpy as np
import pytest

from tdvrp.model import Break, LegTable, Plan, Roads
from tdvrp.schedule import evaluate
from tests.days import line_day, plan_of, with_supplier, with_van


@pytest.mark.parametrize(
    ("van", "supplier", "kind", "words"),
    [
        (
            {"max_counts": {"pallets": 4}},
            {"counts": {"pallets": 6}},
            "count",
            "6 pallets is more than the largest van's 4",
        ),
        ({}, {"deliver": (1500,)}, "weight", "Its delivery of 1,500 kg is more than"),
        ({"count": 2}, {"only_vehicles": {"Van 3"}}, "vehicle", "Only Van 3 may call there"),
        ({"available": False}, {}, "fleet", "No vehicle is available today"),
        ({"max_distance": 70}, {}, "distance", "There and back is 80.0 km, more than the limit of 70.0 km"),
        ({}, {"due_at_depot": 540}, "cut-off", "due at the depot by 09:00, but the earliest return is 09:30"),
        ({}, {"ready_at_depot": 600, "windows": [(480, 630)]}, "release", "ready at 10:00, too late to be there"),
        ({}, {"windows": [(480, 500)], "grace": 10}, "late", "closes 08:20 with 10 min of grace"),
        ({}, {"windows": [(480, 525)], "setup": 10}, "late", "08:40, and set-up takes 10 min"),
        ({}, {"skipped": True, "fault": "Row 5: the load is no number."}, "fault", "Row 5: the load is no number."),
    ],
)
def test_each_rule_has_its_reason(van, supplier, kind, words):
    entry = evaluate(with_van(with_supplier(line_day(), "D", **supplier), **van), plan_of("ABC")).unassigned[-1]
    assert (entry.id, entry.kind, entry.impossible) == ("D", kind, True)
    assert words in entry.reason


def test_a_break_that_falls_on_the_road_is_named():
    day = with_van(
        with_supplier(line_day(), "D", windows=[(480, 525)]), driver_break=Break(length=20, window=(490, 515))
    )
    (entry,) = evaluate(day, plan_of("ABC")).unassigned
    # With a stop at A or B on the way, there is somewhere to rest.
    assert (entry.kind, entry.impossible) == ("break", False)
    assert "08:10–08:35" in entry.reason


def pair_day(other_way, **changes):
    """Depot, A, B, depot is 10 km a leg; the legs the other way round are `other_way`."""
    distance = np.array([[0, 10, other_way], [other_way, 0, 10], [10, other_way, 0]])
    table = LegTable(kind="matrix", ids=["A", "B"], distance=distance)
    return with_van(line_day(suppliers=line_day().suppliers[:2], roads=Roads(speed=60, table=table)), **changes)


@pytest.mark.parametrize("other_way", [np.inf, 200])
def test_suppliers_that_can_be_served_only_together_are_not_impossible(other_way):
    day = pair_day(other_way, shift=(480, 530))
    assert evaluate(day, plan_of("AB")).violations == ()
    assert [entry.impossible for entry in evaluate(day, Plan()).unassigned] == [False, False]
    a_minute_short = pair_day(other_way, shift=(480, 529))
    assert [entry.impossible for entry in evaluate(a_minute_short, Plan()).unassigned] == [True, True]


def test_a_figure_that_stands_for_no_road_is_pointed_out():
    entry = evaluate(pair_day(99999), Plan()).unassigned[0]
    assert entry.kind == "no road"
    assert "99,999 km" in entry.reason


@pytest.mark.parametrize(
    ("van", "words"),
    [
        ({"capacity": (100,)}, "400 kg to collect, and the fleet carries 100 kg. Allow second trips"),
        ({"capacity": (100,), "trips": 3}, "the fleet carries 300 kg. Allow more trips"),
        ({"max_stops": 1}, "The day has 4 stops, and the fleet may make 1"),
        ({}, "no room for 3 suppliers"),
    ],
)
def test_a_cause_in_the_whole_day_is_said_once(van, words):
    schedule = evaluate(with_van(line_day(), count=1, **van), plan_of("A"))
    assert words in schedule.shortfall
    assert {(entry.kind, entry.reason) for entry in schedule.unassigned} == {("no room", "No room is left for it.")}


def test_no_shortfall_while_a_van_is_spare():
    assert evaluate(with_van(line_day(), count=2, capacity=(100,)), plan_of("A")).shortfall == ""
