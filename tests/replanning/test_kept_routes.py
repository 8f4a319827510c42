"""An evaluator keeps the routes that a report or an edit cannot have changed, and no others."""

import random
import threading
from dataclasses import replace

import pytest

from tdvrp.model import Plan, Project, Route, Supplier, Window, safety
from tdvrp.model.edits import fit_to, move_stops
from tdvrp.replanning import events
from tdvrp.replanning.advancing import advance
from tdvrp.replanning.past import conflict, with_state
from tdvrp.replanning.recording import record
from tdvrp.schedule import Evaluator, evaluate
from tdvrp.schedule.pricing import RoutePricer
from tests.days import line_day
from tests.replanning.random_days import planned_day, random_event


def count_pricing(monkeypatch, only_on=None):
    """The list to which the label of each route is added when it is priced, on any thread or `only_on` one."""
    labels, price = [], RoutePricer._price

    def noting(pricer, course):
        if only_on in (None, threading.current_thread()):
            labels.append(course.route.label)
        return price(pricer, course)

    monkeypatch.setattr(RoutePricer, "_price", noting)
    return labels


def busy_day(vans=6):
    """At 08:25 each van is loading at the first of its three stops, from 08:10 to 08:40."""
    suppliers = [
        Supplier(id=f"{van}{letter}", position=(10 * step, 0), load=(10,), service=30)
        for van in range(1, vans + 1)
        for step, letter in enumerate("ABC", 1)
    ]
    routes = [
        Route(number=van, stops=[f"{van}{letter}" for letter in "ABC"], departure=480) for van in range(1, vans + 1)
    ]
    day = line_day()
    day = replace(day, suppliers=suppliers, fleet=[replace(day.fleet[0], count=vans)])
    return advance(Project(problem=day, plan=Plan(routes=routes)), 505)


def with_edited(project, supplier_id, **changes):
    suppliers = [replace(one, **changes) if one.id == supplier_id else one for one in project.problem.suppliers]
    return replace(project, problem=replace(project.problem, suppliers=suppliers))


def random_edit(draw, project):
    """Some contradict the past, which the window refuses but the evaluator must still price."""
    problem, plan, state = project.problem, project.plan, project.problem.under_way
    supplier = draw.choice(problem.suppliers)
    match draw.randrange(6):
        case 0 | 1:
            changes = [
                {"service": 25}, {"position": (3, 4)}, {"deliver": (40,)}, {"skipped": True}, {"name": "Renamed"},
                {"windows": (Window(500, 620),)}, {"counts": {"crates": 2}},
            ]  # fmt: skip
            return with_edited(project, supplier.id, **draw.choice(changes))
        case 2:
            problem = replace(problem, suppliers=[one for one in problem.suppliers if one is not supplier])
            return replace(project, problem=problem, plan=fit_to(plan, problem))
        case 3:
            return replace(project, problem=replace(problem, safety=draw.choice([0.0, 0.5])))
        case 4 if state.logs:
            forgotten = draw.choice(state.logs)
            return with_state(project, replace(state, logs=[log for log in state.logs if log is not forgotten]))
    return with_state(project, replace(state, now=state.now + draw.choice([1, 20, 200])))


def other_plans(draw, project):
    """Plans that were only tried. Their routes are remembered too, and may hold another van's stops."""
    routes = project.plan.routes
    for supplier in draw.sample(project.problem.suppliers, 3) if routes else ():
        index = draw.randrange(len(routes))
        yield move_stops(project.plan, [supplier.id], index, len(routes[index].stops))


@pytest.mark.parametrize("seed", range(16))
def test_kept_routes_equal_a_fresh_evaluation(seed):
    draw, project = random.Random(seed), planned_day(seed)
    project = replace(project, problem=replace(project.problem, safety=float(seed % 2)))
    evaluator, tried, now = Evaluator(project.problem), {}, 400.0

    def check(state):
        nonlocal evaluator
        evaluator, known = evaluator.after_edit(state.problem), state.problem.numbers.keys()
        tried.update(dict.fromkeys(route for plan in other_plans(draw, state) for route in plan.routes))
        routes = [route for route in tried if known >= set(route.stops)][-25:]
        assert evaluator.routes(routes) == Evaluator(state.problem).routes(routes)
        assert evaluator.schedule(state.plan) == evaluate(state.problem, state.plan)

    check(project)
    for _ in range(6):
        now += draw.choice([0, 2, 15, 90, 240])
        before, project = project, advance(project, now, evaluator)
        assert project == advance(before, now)
        check(project)
        check(random_edit(draw, project))
        check(project)
        event = random_event(draw, project, corrects_the_past=draw.random() < 0.35)
        project = record(project, now, [event], evaluator)
        assert not conflict(project)
        check(project)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (lambda project, known: record(project, 505, [events.Delayed("Van 2", 20)], known), ["Van 2"]),
        (lambda project, known: record(project, 505, [events.Cancelled("3C")], known), ["Van 3"]),
        (lambda project, known: record(project, 505, [events.Collected("4A", 500)], known), ["Van 4"]),
        (lambda project, known: advance(project, 515, known), []),
        (lambda project, known: with_edited(project, "5B", service=5), ["Van 5"]),
        (lambda project, known: with_edited(project, "5B"), []),
    ],
)
def test_only_the_routes_that_changed_are_priced_again(monkeypatch, change, expected):
    project = busy_day()
    evaluator = Evaluator(project.problem)
    evaluator.schedule(project.plan)
    priced = count_pricing(monkeypatch)
    changed = change(project, evaluator)
    evaluator.after_edit(changed.problem).schedule(changed.plan)
    assert priced == expected


@pytest.mark.parametrize("seed", [*range(12), 218])
def test_passing_over_hopeless_vans_changes_no_reason(monkeypatch, seed):
    draw, project = random.Random(seed), planned_day(seed, size=14)
    project = advance(project, now := draw.uniform(480, 700))
    project = record(project, now, [events.OutOfService(evaluate(project.problem, project.plan).routes[0].label)])
    for later in sorted(draw.uniform(now, 1200) for _ in range(3)):
        project = advance(project, later)
        schedules = []
        for many in (1, 1000):
            monkeypatch.setattr("tdvrp.schedule.unassigned.reasons._MANY_VANS", many)
            schedules.append(evaluate(project.problem, project.plan))
        assert schedules[0] == schedules[1]


@pytest.mark.parametrize("now", [505, 900], ids=["on the road", "at home"])
@pytest.mark.parametrize(("order", "kind"), [({"windows": [(480, 500)]}, "late"), ({"service": 2000}, "shift")])
def test_an_order_that_no_van_can_serve_is_not_priced_on_every_van(monkeypatch, order, kind, now):
    project = busy_day(vans=20)
    project = record(project, 505, [events.Delayed(f"Van {van}", van) for van in range(1, 21)])
    project = record(project, now, [events.NewOrder(Supplier(id="Rush", position=(5, 0), **order))])
    evaluator = Evaluator(project.problem)
    evaluator.routes(project.plan.routes)
    priced = count_pricing(monkeypatch)
    assert [one.kind for one in evaluator.schedule(project.plan).unassigned] == [kind]
    assert len(set(priced)) < 10


def test_the_safety_margin_is_worked_out_again_only_for_an_edited_supplier(monkeypatch):
    project = busy_day()
    project = replace(project, problem=replace(project.problem, safety=1.0))
    evaluator, edited = Evaluator(project.problem), with_edited(project, "5C", windows=[(480, 580)])
    evaluator.schedule(project.plan)
    expected, seen, closing_early = evaluate(edited.problem, edited.plan), [], safety._closing_early
    monkeypatch.setattr(safety, "_closing_early", lambda *given: seen.append(given[1].id) or closing_early(*given))
    assert evaluator.after_edit(edited.problem).schedule(edited.plan) == expected
    assert (seen, [warning.supplier_id for warning in expected.warnings]) == (["5C"], ["5C"])


def test_a_copy_knows_the_same_routes_and_learns_on_its_own(monkeypatch):
    project = busy_day()
    evaluator, (first, second, *_) = Evaluator(project.problem), project.plan.routes
    evaluator.route(first)
    priced = count_pricing(monkeypatch)
    evaluator.copy().routes([first, second])
    evaluator.route(second)
    assert priced == ["Van 2", "Van 2"]
