"""A supplier that no van reaches in time is offered late. On the line day, C is 30 minutes from the depot."""

import json
from dataclasses import replace

import pytest

import tdvrp
from tdvrp.cli.app import run
from tdvrp.model import Plan, Project, Supplier
from tdvrp.model.edits import move_stops
from tdvrp.replanning.advancing import advance
from tdvrp.replanning.events import Delayed, NewOrder
from tdvrp.replanning.late_calls import with_late_call
from tdvrp.replanning.recording import record
from tdvrp.schedule import Evaluator, evaluate
from tdvrp.schedule.openings import Vans, opening_of
from tdvrp.schedule.unassigned.late import LateSearch
from tdvrp.storage.project.file import decode_project, encode_project
from tests.days import line_day, plan_of, with_supplier, with_van
from tests.replanning.random_days import QUICK, planned_day
from tests.replanning.test_events import morning, replanned


def closing_early(**changes):
    return Project(
        problem=with_supplier(line_day(**changes), "C", windows=[(480, 498)]), plan=plan_of("AB", "D"), search=QUICK
    )


def offers(project):
    entries = evaluate(project.problem, project.plan).unassigned
    return {one.id: one.offer for one in entries if one.offer}


def served(plan):
    return "".join(sorted(stop for route in plan.routes for stop in route.stops))


def test_the_least_late_call_is_offered_on_the_van_that_drives_least_for_it():
    project = closing_early()
    assert offers(project)["C"].after.route.stops == ("C", "D")
    (entry,) = evaluate(project.problem, project.plan).unassigned
    assert entry.remedy.startswith("It can be served 12 minutes late on Van 2. Ask for a later closing time")


def test_an_offer_makes_nobody_else_late():
    day = with_supplier(with_van(closing_early().problem, count=1), "A", windows=[(480, 495)])
    offer = offers(Project(problem=day, plan=plan_of("ABD")))["C"]
    assert (offer.after.route.stops, offer.late) == (tuple("ACBD"), {"C": 22})


@pytest.mark.parametrize("van", [{"capacity": (300,)}, {"max_stops": 3}, {"longest_shift": 115}])
def test_no_offer_breaks_another_rule(van):
    assert not offers(Project(problem=with_van(closing_early().problem, count=1, **van), plan=plan_of("ABD")))


def test_a_supplier_that_fits_on_time_gets_no_late_offer():
    day = with_supplier(with_van(line_day(), count=1), "C", windows=[(480, 515)])
    assert not offers(Project(problem=day, plan=plan_of("ABD")))


@pytest.mark.parametrize("safety", [0, 1])
def test_the_choice_survives_improving_saving_and_replanning_but_not_the_night(safety):
    project = closing_early(safety=safety)
    project = with_late_call(project, offers(project)["C"])
    assert evaluate(project.problem, project.plan).violations == ()
    assert decode_project(encode_project(project), "day.tdvrp") == project
    assert served(tdvrp.solve(project.problem, start=project.plan, generations=2, threads=1)) == "ABCD"
    assert served(replanned(advance(project, 470)).plan) == "ABCD"
    problem, plan = tdvrp.next_day(project.problem, project.plan)
    assert (problem.supplier("C").grace, problem.supplier("C").usual_grace, plan.routes[1].pinned) == (0, None, set())


def test_improving_does_not_swap_a_late_call_for_a_cheaper_supplier():
    day = with_van(closing_early().problem, count=1, capacity=(200,))
    project = Project(problem=day, plan=plan_of("A"))
    project = with_late_call(project, offers(project)["C"])
    assert "C" in served(tdvrp.solve(project.problem, start=project.plan, generations=2, threads=1))


def test_a_supplier_that_a_delay_has_put_out_of_reach_is_offered_late_and_again_after_another():
    project = morning(with_supplier(with_van(line_day(), count=1), "C", windows=[(480, 530)]))
    project = replanned(record(project, 485, [Delayed("Van 1", 22)]))
    assert str(offers(project)["C"].summary(project.problem)) == "12 minutes late on Van 1"
    project = replanned(with_late_call(project, offers(project)["C"]))
    assert served(project.plan) == "ABCD"
    project = replanned(record(project, 490, [Delayed("Van 1", 5)]))
    assert str(offers(project)["C"].summary(project.problem)) == "17 minutes late on Van 1"


def test_a_driver_who_has_gone_home_is_not_offered():
    order = NewOrder(Supplier(id="X", position=(15, 0), windows=[(480, 600)]))
    project = morning(with_van(line_day(), count=1, trips=2))
    assert offers(record(project, 590, [order]))["X"].minutes == 35
    assert not offers(record(project, 610, [order]))


def test_the_command_line_and_its_json_give_the_offer(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    tdvrp.write("day.tdvrp", closing_early().problem)
    assert run(["solve", "day.tdvrp", "--generations", "2", "-o", "plan.json"]) == 3
    assert "12 minutes late on Van" in capsys.readouterr().out
    assert "12 minutes late on Van" in json.loads((tmp_path / "plan.json").read_text())["unassigned"][0]["remedy"]


def test_the_work_for_offers_does_not_grow_with_the_day():
    def priced(size):
        suppliers = [Supplier(id=str(one), position=(30, one / size), windows=[(480, 490)]) for one in range(size)]
        entries = Evaluator(line_day(suppliers=suppliers)).schedule(Plan()).unassigned
        return sum(one.offer is not None for one in entries)

    assert 0 < priced(40) == priced(120) < 40


def least_late_of_all_places(evaluator, plan, supplier):
    found = []
    for _, before in Vans(evaluator, evaluator.routes(plan.routes)).worth_trying(supplier):
        opening = opening_of(evaluator, before)
        ways = [added for ways in opening.additions(supplier) for added in ways]
        for after in evaluator.routes([opening.with_added(place, added) for place in opening.places for added in ways]):
            if {(one.rule, one.supplier_id) for one in after.violations} <= {("late", supplier.id)}:
                found.append(sum(one.amount for one in after.violations))
    return min(found, default=0.0)


@pytest.mark.parametrize("seed", range(30))
def test_an_offer_is_the_least_late_of_all_places_and_can_be_driven(seed):
    project = planned_day(seed, size=8)
    first = project.problem.suppliers[0].id
    day = with_supplier(project.problem, first, windows=[(400, 425)])
    project = replace(project, problem=day, plan=move_stops(project.plan, [first], None))
    project = advance(project, 500) if seed % 2 else project
    evaluator, supplier = Evaluator(project.problem), day.supplier(first)
    offer = LateSearch(evaluator, evaluator.routes(project.plan.routes)).least_late(supplier)
    assert (offer.minutes if offer else 0) == pytest.approx(least_late_of_all_places(evaluator, project.plan, supplier))
    if offer:
        project = with_late_call(project, offer)
        assert evaluate(project.problem, project.plan).violations == ()
