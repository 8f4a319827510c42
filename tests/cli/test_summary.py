"""What the terminal says of a plan."""

from dataclasses import replace

import pytest

from tdvrp import Plan, Route, Unload, evaluate
from tdvrp.cli.advice import trips_advice
from tdvrp.cli.summary import describe_plan, describe_problem
from tests.days import line_day, plan_of, with_supplier, with_van


def summary(day, plan):
    return describe_plan(day, evaluate(day, plan))


def test_a_plain_day_has_no_column_for_rules_that_it_lacks():
    heading = summary(line_day(), plan_of("ABCD")).splitlines()[0]
    assert heading.split() == ["Vehicle", "Stops", "Leaves", "Back", "Time", "Distance", "Load"]


def test_trips_drivers_and_grace_are_shown_where_they_are_used():
    day = with_supplier(with_van(line_day(), trips=2), "A", windows=[(480, 485)], grace=10)
    text = summary(day, Plan(routes=[Route(stops="ABCD", unloads=[Unload(1)], driver="Ana")]))
    heading, row = (" ".join(line.split()) for line in text.splitlines()[:2])
    assert heading == "Vehicle Driver Trips Stops Leaves Back Time Distance Fullest Grace"
    assert row == "Van 1 Ana 2 4 08:00 10:40 2 h 40 min 100.0 km 300 kg 5 min"
    assert "Warnings (1)" in text and "1 vehicle · 2 trips" in text


def test_a_faulty_row_is_named_and_not_counted_as_served():
    day = with_supplier(line_day(), "D", skipped=True, fault='"lots" is not a number.')
    text = summary(day, plan_of("ABC"))
    assert "Skipped for a fault in the row (1)" in text and '"lots" is not a number.' in text
    assert "3 of 4 suppliers served" in text


def test_a_shortfall_is_said_once():
    day = with_supplier(with_van(line_day(), count=1, capacity=[100]), "D", load=[500])
    schedule = replace(evaluate(day, plan_of("A")), shortfall="Too much for the fleet.")
    lines = describe_plan(day, schedule).partition("Unassigned (3)\n")[2].partition("\n\n")[0].splitlines()
    assert lines[:2] == ["  Too much for the fleet.", "  Left out: B Supplier B, C Supplier C."]
    assert len(lines) == 3 and "500 kg" in lines[2]


def test_check_shows_deliveries_named_units_and_cut_offs():
    day = with_supplier(line_day(), "A", deliver=[30], counts={"pallets": 2}, due_at_depot=900)
    text = " ".join(describe_problem(with_van(day, trips=None, max_counts={"pallets": 6})).split())
    assert "100 kg, 2 pallets 30 kg 10 min 15:00" in text
    assert "400 kg, 2 pallets and 30 kg to deliver" in text and "6 pallets, any number of trips" in text


@pytest.mark.parametrize(
    ("van", "routes", "gain"),
    [
        ({"capacity": [200]}, ["AB", "CD"], "need fewer"),
        ({"capacity": [200], "count": 1}, ["AB"], "serve more"),
        ({"capacity": [400]}, ["ABCD"], None),
        ({"capacity": [1000]}, ["AB", "CD"], None),
        ({"capacity": [200], "longest_shift": 110}, ["AB", "CD"], None),
        ({"capacity": [200], "trips": 2}, ["AB", "CD"], None),
    ],
)
def test_second_trips_are_advised_only_where_full_vans_have_time_to_spare(van, routes, gain):
    advice = trips_advice(with_van(line_day(), **van), plan_of(*routes))
    assert ("--trips any" in advice and gain in advice) if gain else not advice
