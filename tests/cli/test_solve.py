import json
import re
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import tdvrp
from tdvrp.cli import main
from tdvrp.errors import OutputError
from tdvrp.exports.writing import write_output
from tdvrp.importing.loading import load
from tdvrp.model import Plan, Project, Route, SearchSettings, SpeedCurve, Traffic, VehicleType
from tdvrp.storage.project.file import save_project
from tdvrp.storage.project.saved_traffic import save_preset
from tests.days import line_day, plan_of, with_supplier

QUICK = ["--generations", "3", "--threads", "1"]
SHEET = (
    "id,name,type,lat,lon,load\nD,Yard,depot,52.6,-1.2,\nA,Mill,supplier,52.7,-1.2,600\nB,Farm,supplier,52.7,-1.1,500\n"
)


@pytest.fixture(autouse=True)
def days(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_project("line.tdvrp", Project(problem=line_day()))
    Path("sheet.csv").write_text(SHEET, encoding="utf-8")


@pytest.fixture
def no_search(monkeypatch):
    monkeypatch.setattr("tdvrp.solver.search.search", lambda *_, **__: pytest.fail("the search was started"))


def solved(file, *flags, status=0):
    assert main(["solve", file, *flags, "-o", "out.tdvrp"]) == status
    return load("out.tdvrp").project


def test_the_summary_and_the_json_give_the_evaluators_figures(capsys):
    assert main(["solve", "line.tdvrp", *QUICK, "-o", "plan.json", "-o", "PLAN.SOL"]) == 0
    plan = json.loads(Path("plan.json").read_bytes())
    assert (plan["vehicles"], plan["distance"], plan["duration"], plan["unassigned"]) == (1, 80, 120, [])
    stops = plan["routes"][0]["stops"]
    assert sorted(stop["id"] for stop in stops) == list("ABCD")
    assert all(stop["arrive"] == stop["start"] == stop["leave"] - 10 for stop in stops)
    assert Path("PLAN.SOL").read_text(encoding="ascii").endswith("Cost 80.0\n")
    output = capsys.readouterr()
    assert "1 vehicle · 80.0 km · 2 h" in output.out
    assert "Wrote plan.json" in output.err and "Wrote" not in output.out


def test_an_unassigned_supplier_is_explained_and_gives_status_3(capsys):
    assert main(["solve", "sheet.csv", *QUICK, "--capacity", "550", "-o", "plan.json"]) == 3
    (entry,) = json.loads(Path("plan.json").read_bytes())["unassigned"]
    assert (entry["id"], entry["reason"]) == ("A", "600 kg is more than the largest van's 550 kg.")
    assert entry["reason"] in capsys.readouterr().out


def test_flags_change_the_day_and_silence_the_assumptions_that_they_overrule(capsys):
    flags = "--objective cost --traffic twin-peaks --capacity 900 --vehicles 4 --safety 0.5 --detour 1.5 --speed 55"
    day = solved("sheet.csv", *QUICK, *flags.split()).problem
    assert (day.objective, day.traffic.name, day.safety) == ("cost", "twin-peaks", 0.5)
    assert (day.fleet[0].capacity, day.fleet[0].count, day.roads.detour, day.roads.speed) == ((900,), 4, 1.5, 55)
    notes = capsys.readouterr().err
    assert "Van: 4, capacity 900 kg" in notes and "1,500" not in notes and "no traffic" not in notes


def test_the_flags_for_trips_and_balance_reach_the_day():
    day = solved("sheet.csv", *QUICK, *["--trips", "3", "--unload-minutes", "12.5", "--balance", "0.4"]).problem
    assert (day.fleet[0].trips, day.fleet[0].unload_time, day.balance) == (3, 12.5, 0.4)
    day = solved("sheet.csv", *QUICK).problem
    assert (day.fleet[0].trips, day.safety) == (1, 0)


def test_second_trips_are_advised_and_then_save_a_van(capsys):
    assert len(solved("sheet.csv", *QUICK, "--capacity", "600").plan.routes) == 2
    assert capsys.readouterr().out.count("--trips any") == 1
    [route] = solved("sheet.csv", *QUICK, "--capacity", "600", "--trips", "any").plan.routes
    assert len(route.unloads) == 1 and "--trips any" not in capsys.readouterr().out


def test_the_saving_against_todays_routes_is_shown_and_they_stay_in_the_project(capsys):
    today = plan_of("AB", "CD")
    save_project("today.tdvrp", Project(problem=line_day(), plan=today, baseline=today))
    assert solved("today.tdvrp", *QUICK).baseline == today
    assert "this plan saves 1 van, 40.0 km" in capsys.readouterr().out


def test_like_keeps_suppliers_with_their_van_and_driver(capsys):
    earlier = Plan(routes=[Route(number=1, stops="CD", driver="Ana"), Route(number=2, stops="AB", driver="Ben")])
    save_project("earlier.tdvrp", Project(problem=line_day(), plan=earlier))
    plan = solved("line.tdvrp", *QUICK, "--capacity", "200", "--like", "earlier.tdvrp").plan
    assert {route.driver: set(route.stops) for route in plan.routes} == {"Ana": set("CD"), "Ben": set("AB")}
    assert "4 of 4 suppliers stayed" in capsys.readouterr().out


def test_a_fresh_plan_gives_each_saved_driver_the_route_with_most_of_their_stops():
    saved = Plan(routes=[Route(number=1, stops="DCB", driver="Ana"), Route(number=2, stops="A", driver="Ben")])
    save_project("crew.tdvrp", Project(problem=line_day(), plan=saved))
    plan = solved("crew.tdvrp", *QUICK, "--capacity", "200").plan
    assert {route.driver: set(route.stops) for route in plan.routes} == {"Ana": set("CD"), "Ben": set("AB")}


def test_a_saved_departure_is_kept():
    save_project("set.tdvrp", Project(problem=line_day(), plan=Plan(routes=[Route(stops="AB", departure=600)])))
    assert [(route.departure, len(route.stops)) for route in solved("set.tdvrp", *QUICK).plan.routes] == [(600, 4)]


def test_several_vehicle_types_share_the_number_of_vehicles():
    fleet = [VehicleType(name=name, count=count) for name, count in (("Van", 6), ("Truck", 2), ("Broken", 0))]
    save_project("mixed.tdvrp", Project(problem=line_day(fleet=fleet)))
    assert [van.count for van in solved("mixed.tdvrp", *QUICK, "--vehicles", "4").problem.fleet] == [3, 1, 0]


def test_traffic_comes_from_a_saved_preset_a_project_or_a_sheet():
    slow = Traffic(name="Market day", curves=[SpeedCurve(changes=[600], factors=[0.5, 1])])
    save_preset(slow)
    save_project("slow.tdvrp", Project(problem=line_day(traffic=slow)))
    Path("slow.csv").write_text("from,to,factor\n00:00,10:00,0.5\n10:00,24:00,1\n", encoding="utf-8")
    for source in ("market DAY", "slow.tdvrp", "slow.csv"):
        assert solved("line.tdvrp", *QUICK, "--traffic", source).problem.traffic.curves == slow.curves


def test_a_project_brings_its_settings_and_flags_override_them():
    saved = SearchSettings(time_limit=0.1, seed=9, threads=1)
    save_project("set.tdvrp", Project(problem=line_day(), search=saved))
    assert solved("set.tdvrp").search == saved
    assert solved("set.tdvrp", "--generations", "2").search == replace(saved, time_limit=None, generations=2)


def test_a_plan_with_locks_is_improved_and_may_be_saved_over_itself():
    locked = Route(stops=("D", "A"), locked=True, driver="Early shift")
    save_project("out.tdvrp", Project(problem=line_day(), plan=Plan(routes=[locked]), plan_is_stale=True))
    project = solved("out.tdvrp", *QUICK)
    assert locked in project.plan.routes and not project.plan_is_stale
    assert not tdvrp.evaluate(project.problem, project.plan).unassigned


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("sheet.csv -o plan.docx", "names no format"),
        ("sheet.csv -o nowhere/plan.pdf", "folder does not exist"),
        ("sheet.csv -o .", "is a folder"),
        ("sheet.csv -o ./sheet.csv", "replace its own input"),
        ("line.tdvrp -o plan.gpx", "latitude and longitude"),
        ("missing.csv", "missing.csv: There is no such file"),
        ("sheet.csv --traffic rush", 'no traffic preset or file "rush"'),
        ("sheet.csv --time-limit nan", "time limit"),
        ("sheet.csv --capacity 0", "--capacity is 0"),
        ("sheet.csv --vehicles -1", "--vehicles is -1"),
        ("sheet.csv --safety 50", "from 0 to 1"),
        ("sheet.csv --trips 0", '--trips is "0"'),
        ("sheet.csv --trips many", 'or "any"'),
        ("sheet.csv --unload-minutes -5", "--unload-minutes is -5"),
        ("sheet.csv --balance 2", "from 0 to 1"),
        ("sheet.csv --round integer", "Leave out --round"),
        ("sheet.csv --like line.tdvrp", "line.tdvrp: The earlier day has no plan"),
        ("sheet.csv --depot here", "--depot"),
        ("sheet.csv --objective speed", "objective"),
    ],
)
def test_bad_input_is_refused_before_the_search(arguments, message, capsys, no_search):
    assert main(["solve", *arguments.split()]) == 2
    assert message in capsys.readouterr().err
    assert Path("sheet.csv").read_text(encoding="utf-8") == SHEET


def test_an_output_that_fails_late_costs_neither_the_others_nor_the_plan(monkeypatch, capsys):
    def write(path, *arguments, **options):
        if path == "plan.sol":
            raise OutputError("plan.sol is open in another program.")
        write_output(path, *arguments, **options)

    monkeypatch.setattr("tdvrp.cli.outputs.write_output", write)
    assert main(["solve", "line.tdvrp", *QUICK, "-o", "plan.sol", "-o", "plan.json"]) == 2
    assert Path("plan.json").exists()
    assert load(re.search("safe in (.*), which", capsys.readouterr().err)[1]).project.plan.routes


def test_an_unexpected_error_is_logged_and_not_shown_as_a_traceback(monkeypatch, capsys, own_home):
    monkeypatch.setattr("tdvrp.solver.search.search", lambda *_, **__: 1 / 0)
    assert main(["solve", "line.tdvrp"]) == 1
    message = capsys.readouterr().err
    assert "ZeroDivisionError" in message and "Traceback" not in message
    assert "Traceback" in (own_home / "data" / "command-line-error.log").read_text(encoding="utf-8")


def test_names_stay_text_in_the_terminal(capsys):
    day = with_supplier(line_day(), "A", name="[bold]x[/]\x1b[2J\nRoute", load=(5000,))
    save_project("odd.tdvrp", Project(problem=day))
    assert main(["solve", "odd.tdvrp", *QUICK]) == 3
    assert "A [bold]x[/] [2J Route: 5,000 kg" in capsys.readouterr().out


@pytest.mark.skipif(sys.platform == "win32", reason="Windows sends Ctrl-C to a whole console")
def test_ctrl_c_keeps_and_writes_the_best_plan(tmp_path):
    flags = ["--time-limit", "300", "--threads", "1", "-o", tmp_path / "plan.json"]
    command = [sys.executable, "-m", "tdvrp", "solve", tmp_path / "line.tdvrp", *flags]
    pipes = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, cwd=Path(__file__).parents[2], **pipes) as child:
        assert any(b"%" in line for line in iter(child.stderr.readline, b""))
        child.send_signal(signal.SIGINT)
        assert b"the best plan so far is kept" in child.stderr.read()
    assert (child.returncode, json.loads(Path("plan.json").read_bytes())["unassigned"]) == (0, [])
