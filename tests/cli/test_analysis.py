import json

import pytest

from tdvrp.cli.app import run
from tdvrp.importing.traffic_source import named_traffic
from tdvrp.model import Problem, Project
from tdvrp.storage.project.file import save_project
from tests.analysis.rush import QUICK, rush_day
from tests.analysis.trip_logs import trip_rows, write_log
from tests.days import line_day


@pytest.fixture
def day(tmp_path):
    save_project(tmp_path / "day.tdvrp", Project(problem=rush_day(), search=QUICK))
    return str(tmp_path / "day.tdvrp")


@pytest.fixture
def log(tmp_path):
    return str(write_log(tmp_path / "trips.csv", trip_rows(600, noise=0.05)))


def test_compare_shows_the_three_plans_the_risk_and_the_price_of_the_margin(day, capsys):
    assert run(["compare", day, "--safety", "1"]) == 0
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert lines[:2] == ["Planned With traffic At average speed For empty roads", "Missed windows 0 1 1"]
    assert any(line.startswith("From 1,000 simulated days") for line in lines)
    assert any(line.startswith("Supplier D ") for line in lines)
    assert lines[-1].startswith("A margin of 100% takes expected late stops from 0.")


def test_compare_takes_the_users_assumptions_and_prints_json(day, capsys):
    spreads = ["--driving-spread", "0", "--loading-spread", "0", "--whole-day-spread", "0"]
    assert run(["compare", day, "--json", *spreads]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["free_flow"]["minutes_late"], result["with_traffic"]["minutes_late"]) == (25, 0)
    (route,) = result["risk"]["routes"]
    assert (route["latest_safe_departure"], route["stops"]) == (625, [{"id": "D", "late_chance": 0}])


def test_compare_refuses_a_spread_given_in_percent(day, capsys):
    assert run(["compare", day, "--driving-spread", "20"]) == 2
    assert "Give a share from 0 to 2" in capsys.readouterr().err


def test_learnt_speeds_come_back_as_a_preset_and_as_a_sheet(log, tmp_path, capsys):
    sheet = str(tmp_path / "speeds.csv")
    assert run(["learn-traffic", log, "--save", "March", "-o", sheet]) == 0
    assert "too little data" in capsys.readouterr().out
    (preset,), (written,) = (named_traffic(source, Problem()).curves for source in ("march", sheet))
    assert preset.factor_at(500) == pytest.approx(0.55, rel=0.05)
    times = range(0, 1440, 10)
    assert list(map(written.factor_at, times)) == pytest.approx(list(map(preset.factor_at, times)))


def test_learning_measures_named_places_on_their_day(tmp_path, capsys):
    save_project(tmp_path / "line.tdvrp", Project(problem=line_day()))
    log = write_log(tmp_path / "trips.csv", ["A,C,08:00,08:25"] * 12, "from,to,departure,arrival")
    assert run(["learn-traffic", str(log), "--suppliers", str(tmp_path / "line.tdvrp"), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert [period["factor"] for period in result["weekdays"]["periods"]] == [None, 0.8, None]
    assert result["weekends"] is None


def test_a_logs_columns_can_be_named(tmp_path, capsys):
    log = str(write_log(tmp_path / "trips.csv", ["10,08:00,08:30"] * 12, "q1,q2,q3"))
    assert run(["learn-traffic", log]) == 2
    flags = ["--column", "distance=q1", "--column", "departure=q2", "--column", "arrival=C"]
    assert run(["learn-traffic", log, *flags, "--json"]) == 0
    assert [one["factor"] for one in json.loads(capsys.readouterr().out)["weekdays"]["periods"]] == [None, 0.5, None]


def test_learning_never_writes_over_its_log_nor_saves_what_it_did_not_learn(log, capsys):
    assert run(["learn-traffic", log, "-o", log]) == 2
    assert "replace their own input" in capsys.readouterr().err
    assert run(["learn-traffic", log, "--save", "March", "--weekends"]) == 2
    assert "No speeds were learnt for weekends" in capsys.readouterr().err
