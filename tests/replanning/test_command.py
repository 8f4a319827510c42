"""`tdvrp replan` and the public functions."""

import json

import pytest

import tdvrp
from tdvrp.cli.app import run
from tdvrp.storage.project.file import save_project
from tests.days import line_day, plan_of
from tests.replanning.test_events import morning


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_project("day.tdvrp", morning(None, "AB", "CD"))
    return "day.tdvrp"


def stops_in(path):
    with open(path, encoding="utf-8") as file:
        return {stop["id"]: stop for route in json.load(file)["routes"] for stop in route["stops"]}


def test_the_output_holds_the_whole_day_and_can_be_replanned_again(project, tmp_path, capsys):
    (tmp_path / "orders.csv").write_text("id,x,y,load\nE,35,0,20\n")
    events = ["--now", "08:25", "--out-of-service", "Van 1", "--add", "orders.csv"]
    assert run(["replan", project, *events, "-o", "noon.json", "-o", project]) == 0
    output = capsys.readouterr().out
    assert "Van 1, Supplier A. Still on board: 100 kg collected." in output
    assert "1 stop changes van. 1 stop gets a van." in output
    assert sorted(stops_in("noon.json")) == list("ABCDE")
    assert run(["replan", project, "--now", "12:00", "-o", "evening.json"]) == 0
    assert stops_in("evening.json") == stops_in("noon.json")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--now", "soon"], '--now: "soon" is not a time'),
        (["--now", "9", "--out-of-service", "Van 7"], "Name one of Van 1, Van 2"),
        (["--now", "9", "--add", "missing.csv"], "missing.csv"),
    ],
)
def test_a_wrong_flag_is_explained(project, capsys, arguments, cause):
    assert run(["replan", project, *arguments]) == 2
    assert cause in capsys.readouterr().err


def test_a_project_without_a_plan_cannot_be_replanned(project, capsys):
    tdvrp.write(project, line_day())
    assert run(["replan", project, "--now", "9"]) == 2
    assert "day.tdvrp: There is no plan" in capsys.readouterr().err


def test_the_public_functions_live_through_two_days():
    problem, plan = tdvrp.record(line_day(), plan_of("AB", "CD"), 505, tdvrp.OutOfService("Van 1"))
    plan, changes = tdvrp.replan(problem, plan, generations=2, threads=1)
    assert [(one.supplier, one.new_vehicle) for one in changes if one.kind == "added"] == [("B", "Van 2")]
    problem, plan = tdvrp.next_day(problem, plan)
    assert (problem.under_way, plan, problem.supplier("B").usual_vehicle) == (None, plan_of("AB", "CD"), "Van 1")
