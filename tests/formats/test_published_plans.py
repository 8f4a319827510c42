import csv
from dataclasses import replace

import pytest

import tdvrp
from tdvrp.formats.instances.reader import read_instance
from tdvrp.formats.instances.sol import read_sol
from tdvrp.schedule import evaluate


def test_the_evaluator_reproduces_every_best_known_value(data):
    rows = list(csv.DictReader((data / "best-known.csv").read_text(encoding="utf-8").splitlines()))
    assert len(rows) >= 128
    for row in rows:
        path = data / row["file"]
        problem = replace(read_instance(path, path.read_bytes()), objective=row["objective"])
        published = path.with_name(path.name.partition(".")[0] + ".sol").read_text(encoding="utf-8")
        schedule = evaluate(problem, read_sol(published, problem))
        assert (schedule.vehicles, schedule.violations, schedule.unassigned) == (int(row["vehicles"]), (), ()), path
        assert schedule.value == pytest.approx(float(row["cost"]), rel=1e-6), path
        assert schedule.value == pytest.approx(float(published.partition("Cost")[2].split()[0]), rel=1e-6), path


def test_the_evaluator_reproduces_every_published_cost_with_fleet_rules(data):
    rows = list(csv.DictReader((data / "fleet" / "best-known.csv").read_text(encoding="utf-8").splitlines()))
    assert {row["file"].partition("/")[0] for row in rows} == {"trips", "depots", "allowed", "mixed"}
    for row in rows:
        path = data / "fleet" / row["file"]
        problem = tdvrp.read(path, round=row["round"])
        schedule = evaluate(problem, tdvrp.read_plan(path.with_suffix(".sol"), problem))
        trips = sum(route.trips for route in schedule.routes)
        assert (schedule.violations, schedule.unassigned) == ((), ()), path
        assert (schedule.vehicles, trips) == (int(row["vehicles"]), int(row["trips"])), path
        assert schedule.value == pytest.approx(float(row["cost"]), abs=1e-3), path
