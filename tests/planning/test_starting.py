"""A day that stood alone is the same day inside a workspace."""

from dataclasses import replace
from pathlib import Path

import pytest

import tdvrp
from resources.samples import SAMPLE_SHEET, SAMPLES
from tdvrp.importing.loading import load
from tdvrp.planning.deriving import day_on
from tdvrp.planning.starting import workspace_of
from tests.planning.firm import MON

FROZEN = sorted((Path(__file__).parents[1] / "formats" / "fixtures").rglob("*.tdvrp"))


def driven(problem, plan):
    routes = [route for route in tdvrp.evaluate(problem, plan).routes if route.stops]
    return [(route.driver, [(stop.id, stop.arrive) for stop in route.stops], route.cost) for route in routes]


@pytest.mark.parametrize("path", [SAMPLE_SHEET, *(one.path for one in SAMPLES), *FROZEN], ids=lambda path: path.name)
def test_the_derived_day_keeps_its_plan_and_is_planned_alike(path):
    project = load(path).project
    # A benchmark's units have no calendar, and a file of settings has no depot.
    depot = replace(project.problem.depot, position=project.problem.depot.position or (0, 0))
    project = replace(project, problem=replace(project.problem, real_units=True, depot=depot))
    date = project.problem.date or MON
    alone, derived = replace(project.problem, date=date), day_on(workspace_of(project, date), date).project
    if project.plan:
        assert driven(derived.problem, derived.plan) == driven(alone, project.plan)
        assert derived.plan_is_stale == project.plan_is_stale
    first, second = (
        driven(problem, tdvrp.solve(problem, generations=1, threads=1, seed=3, start=problem.under_way and plan))
        for problem, plan in ((alone, project.plan), (derived.problem, derived.plan))
    )
    assert [route[1:] for route in first] == [route[1:] for route in second]
