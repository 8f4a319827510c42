"""Whatever the rules, and whatever has happened, the exports agree with the evaluator and lose nobody."""

import json
import os
import random

import pytest

from tdvrp.exports.messages import driver_message
from tdvrp.exports.pack.layout import Pack
from tdvrp.exports.plan_json import plan_json_bytes
from tdvrp.exports.stop_list import stop_records
from tdvrp.exports.xlsx_plan import xlsx_bytes
from tdvrp.model import Plan, Project, Route, Uncertainty
from tdvrp.replanning.recording import record
from tests.exports.paper import misplaced_texts
from tests.replanning.random_days import planned_day, random_event
from tests.solver.tiny_days import mixed_day

SEEDS = range(int(os.environ.get("TDVRP_RANDOM_DAYS", 8)))


def by_hand(seed):
    """A plan that takes no notice of the rules."""
    draw, day = random.Random(seed), mixed_day(seed)
    stops = [supplier.id for supplier in day.suppliers]
    unloads = [(after, "") for after in range(len(stops) + 1) if draw.random() < 0.3]
    plan = Plan(routes=[Route(vehicle_type=draw.choice(day.fleet).name, stops=stops, unloads=unloads)])
    return Project(problem=day, plan=plan, uncertainty=Uncertainty(days=20))


def eventful(seed):
    draw, project = random.Random(seed), planned_day(seed, 6)
    now = draw.uniform(480, 900)
    project = record(project, now)
    for corrects_the_past in (True, False, False):
        project = record(project, now, [random_event(draw, project, corrects_the_past=corrects_the_past)])
    return project


@pytest.mark.parametrize("make", [by_hand, eventful])
@pytest.mark.parametrize("seed", SEEDS)
def test_exports_agree_with_the_evaluator(qapp, make, seed):
    pack = Pack(make(seed))
    problem, schedule = pack.project.problem, pack.schedule
    stops = [stop for route in schedule.routes for stop in route.stops]
    records = stop_records(problem, schedule)
    served = [one for one in records if one.get("stop") and one["type"] not in ("Failed", "Cancelled")]
    assert [one["id"] for one in served] == [stop.id for stop in stops]
    assert sum(one.get("distance", 0) for one in records) == pytest.approx(schedule.distance)
    warnings = " ".join(one.get("warnings", "") for one in records)
    assert [one.message for one in schedule.violations if one.message not in warnings] == []
    listed = [stop for route in json.loads(plan_json_bytes(problem, schedule))["routes"] for stop in route["stops"]]
    assert [(one["arrive"], one["leave"], *one["load"]) for one in listed] == [
        (stop.arrive, stop.leave, *stop.load) for stop in stops
    ]
    assert xlsx_bytes(problem, schedule).startswith(b"PK")
    assert all(driver_message(problem, route).startswith(route.label) for route in schedule.routes)
    printout = pack.printout("A4", summary=False)
    sheets = " ".join(line.text for page in printout.pages for _, _, line, _ in page.texts)
    assert sheets.count("Break until") == sum(one.kind == "break" for r in schedule.routes for one in r.activities)
    assert misplaced_texts(pack.printout("A4")) == []
