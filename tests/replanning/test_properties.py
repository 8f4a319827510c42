"""Random days are lived through, with random events and a replanning after each."""

import random
from dataclasses import replace

import pytest

from tdvrp.replanning import events
from tdvrp.replanning.advancing import advance
from tdvrp.replanning.past import conflict, log_of, van_of, van_serving
from tdvrp.replanning.recording import record
from tdvrp.replanning.rest import replan_rest
from tdvrp.replanning.tomorrow import without_progress
from tdvrp.schedule import evaluate
from tdvrp.schedule.objective import rank
from tdvrp.storage.project.file import decode_project, encode_project
from tests.replanning.random_days import planned_day, random_event

SEEDS = range(20)
NOISE = 1e-5


def begun_by(project, now):
    """By van, all that had started before `now`. Work that was still going on may yet end later."""
    past = {}
    for route in evaluate(project.problem, project.plan).routes:
        log = log_of(project.problem, van_of(route.route))
        # A day that stops short is shown with an end where the van stands, which is nothing that it did.
        activities = [one for one in route.activities if one.is_past or not log.out_of_service]
        if begun := [_facts(one, now) for one in activities if one.start < now - NOISE]:
            past[route.label] = begun
    return past


def _facts(one, now):
    if one.kind in ("unload", "end"):
        # The end of a van's day becomes an unloading if it is sent out again.
        return "depot", one.id, round(one.arrive, 4), tuple(round(amount, 4) for amount in one.put_down)
    figures = (one.arrive, one.start, min(one.leave, now), *one.load)
    return one.kind, one.id, one.failed, *(round(figure, 4) for figure in figures)


def check_times(project):
    now = project.problem.under_way.now
    for route in evaluate(project.problem, project.plan).routes:
        log = log_of(project.problem, van_of(route.route))
        for before, one in zip((None, *route.activities), route.activities, strict=False):
            assert before is None or before.leave <= one.arrive + NOISE
            if not one.is_past and not log.out_of_service and (one.kind != "end" or one.distance):
                assert one.arrive - one.driving >= now - NOISE


def check_loads(project):
    """Against a count of each parcel: what a van leaves a depot with, hands over and collects."""
    problem = project.problem
    for route in evaluate(problem, project.plan).routes:
        done, weight = log_of(problem, van_of(route.route)).done, 0.0
        for index, one in enumerate(route.activities):
            logged = done[index] if index < len(done) else None
            if one.kind in ("start", "unload"):
                ahead = route.activities[index + 1 :]
                trip = ahead[: next((at for at, later in enumerate(ahead) if later.kind in ("unload", "end")), None)]
                planned = [later.id for later in trip if later.kind == "stop" and not later.is_past]
                loaded = (
                    {*(logged.deliveries or ()), *(later.id for later in trip if later.kind == "stop")}
                    if logged
                    else planned
                )
                weight = sum(sum(problem.supplier(stop).deliver[:1]) for stop in loaded)
            elif one.kind == "stop" and not one.failed:
                weight += (logged.load if logged and logged.load else one.place.load)[0] - sum(one.place.deliver[:1])
            if one.kind != "end":
                assert one.load[0] == pytest.approx(weight)


def replanned(project):
    return replace(project, plan=replan_rest(project).plan)


def times_of(draw):
    return sorted(draw.uniform(430, 1050) for _ in range(4))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_passing_of_time_changes_no_figure(seed):
    project = morning = planned_day(seed)
    expected = evaluate(project.problem, project.plan)
    for now in times_of(random.Random(seed)):
        project = advance(project, now)
        schedule = evaluate(project.problem, project.plan)
        assert (schedule.value, schedule.violations) == (pytest.approx(expected.value), ())
        assert advance(project, now) == project
        check_times(project)
    assert without_progress(project) == morning


@pytest.mark.parametrize("seed", SEEDS)
def test_events_and_replanning_keep_the_past_and_the_loads(seed):
    draw, project = random.Random(seed), planned_day(seed)
    for now in times_of(draw):
        past = begun_by(project, now)
        project = advance(project, now)
        assert begun_by(project, now) == past
        event = random_event(draw, project, corrects_the_past=draw.random() < 0.35)
        corrected = (
            van_serving(project.plan, event.supplier) if isinstance(event, events.Collected | events.Failed) else None
        )
        project = record(project, now, [event])
        if corrected:
            label = project.problem.vehicle_type(corrected[0]).label(corrected[1])
            past[label] = begun_by(project, now).get(label)
            past = {van: begun for van, begun in past.items() if begun}
        for state in (project, project := replanned(project)):
            assert conflict(state) == ""
            assert begun_by(state, now) == past, event
            check_times(state)
            check_loads(state)
        for log in project.problem.under_way.logs:
            at_depot = [one for one in log.done if one.kind in ("start", "unload", "end")][-1:]
            for stop in (stop for one in at_depot for stop in one.deliveries or ()):
                assert van_serving(project.plan, stop) in (None, van_of(log))
    assert decode_project(encode_project(project), "day.tdvrp") == project


@pytest.mark.parametrize("seed", SEEDS)
def test_replanning_with_no_event_is_never_worse(seed):
    project = advance(planned_day(seed), times_of(random.Random(seed))[seed % 2])
    before, after = (
        rank(project.problem, evaluate(project.problem, one.plan)) for one in (project, replanned(project))
    )
    assert (*after[:-1], after[-1] - NOISE) <= before
