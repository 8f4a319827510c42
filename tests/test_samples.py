from dataclasses import replace

import pytest

from resources.samples import SAMPLE_SHEET, SAMPLES
from resources.samples.make import invent_days
from tdvrp import evaluate, read, solve
from tdvrp.analysis.risk import simulate
from tdvrp.importing.loading import load
from tdvrp.model import Project
from tdvrp.model.presets import traffic_preset


def planned(day):
    plan = solve(day, generations=10, threads=1, seed=0)
    schedule = evaluate(day, plan)
    assert (schedule.unassigned, schedule.violations) == ((), ())
    return plan, schedule


def test_the_files_are_what_the_script_makes():
    assert [load(sample.path).project for sample in SAMPLES] == [Project(problem=day) for day in invent_days()]


@pytest.mark.parametrize(
    ("sample", "size", "vans", "trips"),
    [(SAMPLES[0], 40, 3, 2), (SAMPLES[1], 24, 2, 3), (SAMPLES[2], 200, 13, 2)],
    ids=["small", "two depots", "busy"],
)
def test_named_drivers_work_a_believable_day(sample, size, vans, trips):
    day = read(sample.path)
    _, schedule = planned(day)
    routes = [route for route in schedule.routes if route.stops]
    assert len({one.name for one in day.suppliers}) == size
    assert len({route.driver for route in routes} - {""}) == len(routes) <= vans
    assert max(route.trips for route in routes) >= trips
    assert 6 * 60 < schedule.duration / len(routes) < 10 * 60
    assert any(route.rest for route in routes)


@pytest.mark.parametrize("sample", SAMPLES[:2], ids=["small", "two depots"])
def test_the_margin_leaves_no_van_at_risk(sample):
    day = read(sample.path)
    careless = replace(day, safety=0)
    assert not any(simulate(day, planned(day)[0]).at_risk)
    assert any(simulate(careless, planned(careless)[0]).at_risk)


def test_the_sample_sheet_is_the_small_day_and_needs_three_vans_with_second_trips():
    sheet, day = read(SAMPLE_SHEET), read(SAMPLES[0].path)
    assert (sheet.depot, sheet.suppliers) == (day.depot, day.suppliers)
    fleet = [replace(sheet.fleet[0], trips=None)]
    assert planned(replace(sheet, fleet=fleet, traffic=traffic_preset("twin-peaks", sheet)))[1].vehicles <= 3
