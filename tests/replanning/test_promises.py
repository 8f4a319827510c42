"""What replanning owes to suppliers who have been given a time, and to drivers who have gone home."""

import itertools
import json
from dataclasses import replace

import pytest

import tdvrp
from tdvrp.cli.app import run
from tdvrp.model import Supplier
from tdvrp.replanning.events import NewOrder, OutOfService
from tdvrp.replanning.recording import record
from tdvrp.replanning.rest import replan_rest
from tdvrp.schedule import Evaluator
from tdvrp.schedule.insertion import best_places
from tdvrp.storage.project.file import save_project
from tests.days import line_day, with_supplier, with_van
from tests.replanning.random_days import planned_day
from tests.replanning.test_events import morning, orders, replanned, schedule_of


def order(name, weight, priority=0):
    return NewOrder(Supplier(id=name, position=(15, 0), load=(weight,), priority=priority))


def left_out(project):
    return "".join(sorted(one.id for one in schedule_of(project).unassigned))


@pytest.mark.parametrize("new", [[order("X", 100)], [order("X", 100, priority=9)], [order("X", 50), order("Y", 50)]])
def test_a_supplier_with_a_time_is_not_traded_for_new_orders(new):
    full = morning(with_van(line_day(), count=1, capacity=(400,)))
    assert left_out(replanned(record(full, 485, new))) == "XY"[: len(new)]


def test_a_supplier_whose_van_broke_down_still_comes_before_a_new_order():
    day = morning(with_van(line_day(), count=2, capacity=(300,)), "AB", "CD")
    assert left_out(replanned(record(day, 505, [OutOfService("Van 1"), order("X", 100, priority=9)]))) == "X"


def test_a_supplier_is_not_swapped_for_a_lighter_one_to_make_room_for_a_new_order():
    day = with_supplier(with_van(line_day(), count=2, capacity=(200,)), "B", load=(50,))
    events = [OutOfService("Van 1"), order("X", 50)]
    assert left_out(replanned(record(morning(day, "AB", "CD"), 505, events))) == "BX"


def test_priority_still_decides_among_new_orders():
    day = morning(with_van(line_day(), count=1, capacity=(500,)))
    assert left_out(replanned(record(day, 485, [order("X", 50), order("Y", 50), order("Z", 100, 1)]))) == "XY"


def test_the_default_search_does_the_same_work_however_fast_the_clock_runs(monkeypatch):
    monkeypatch.setattr("tdvrp.replanning.rest._DEFAULT_STEPS", 4000)
    project = record(planned_day(3, size=30), 480, [order("X", 50)])
    project = replace(project, search=replace(project.search, generations=None, threads=2))
    first = replan_rest(project)
    monkeypatch.setattr("tdvrp.solver.budget.time.perf_counter", itertools.count(step=5.0).__next__)
    second = replan_rest(project)
    assert (second.plan, second.steps) == (first.plan, first.steps)
    assert first.steps


def one_van_back_at_ten():
    return morning(with_van(line_day(), count=1, trips=2))


@pytest.mark.parametrize(("now", "is_served"), [(590, True), (610, False)])
def test_a_driver_gets_more_work_on_the_way_back_but_not_once_home(now, is_served):
    project = record(one_van_back_at_ten(), now, [order("X", 50)])
    assert bool(best_places(Evaluator(project.problem), project.plan, "X")) == is_served
    assert orders(replanned(project)) == ["ABCD" + "X" * is_served]
    assert not replanned(project).plan.routes[0].locked


def test_a_driver_is_called_back_when_asked_and_then_keeps_the_stop():
    project = record(one_van_back_at_ten(), 610, [order("X", 50)])
    assert schedule_of(project).unassigned[0].reason == "Van 1 could serve it, but its driver has gone home."
    assert best_places(Evaluator(project.problem), project.plan, "X", call_back=True)
    plan, _ = tdvrp.replan(project.problem, project.plan, generations=2, call_back=True)
    assert orders(replanned(replace(project, plan=plan))) == ["ABCDX"]


@pytest.mark.parametrize(("flags", "status"), [([], 3), (["--call-back"], 0)])
def test_the_command_calls_a_driver_back_only_with_its_flag(tmp_path, monkeypatch, flags, status):
    monkeypatch.chdir(tmp_path)
    save_project("day.tdvrp", record(one_van_back_at_ten(), 610, [order("X", 50)]))
    assert run(["replan", "day.tdvrp", "--now", "10:30", "--generations", "2", *flags, "-o", "out.json"]) == status
    reasons = [one["reason"] for one in json.loads((tmp_path / "out.json").read_text())["unassigned"]]
    assert ["gone home" in reason for reason in reasons] == [True] * bool(status)
