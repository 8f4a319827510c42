"""`week` and `close`, and the other commands on one day of a workspace."""

import datetime
import json
import shlex
from dataclasses import replace
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

import tdvrp
from tdvrp.cli import main
from tdvrp.cli import week as command
from tdvrp.errors import CancelledError
from tdvrp.model import Project
from tdvrp.planning.closing import close_day
from tdvrp.planning.deriving import day_on
from tdvrp.register import Driver
from tdvrp.storage.project.file import save_project
from tdvrp.storage.workspace import read_workspace, save_workspace
from tests.days import plan_of
from tests.planning.firm import (
    FRI,
    MON,
    NEXT_MON,
    SAT,
    TUE,
    WED,
    day_of,
    due,
    firm,
    planned,
    problem_on,
    supplier,
    with_supplier,
)
from tests.storage.others import lock_elsewhere

QUICK = ["--generations", "1", "--threads", "1"]
SHEET = """id,name,type,x,y,load,days,opens,closes
D,Depot,depot,0,0,,,06:00,20:00
A,Alder Mill,,10,0,100,Mon-Thu,08:00,16:00
A,Alder Mill,,10,0,40,Fri,08:00,12:00
B,Birch Works,,20,0,200,Tue,08:00,16:00
"""
ORDERS = """id,type,x,y,load,from_date,by_date
D,depot,0,0,,,
A,,10,0,100,2031-03-04,2031-03-04
B,,20,0,200,2031-03-06,2031-03-07
C,,30,0,300,2031-03-20,2031-03-21
"""


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("firm.csv").write_text(SHEET, encoding="utf-8")
    Path("orders.csv").write_text(ORDERS, encoding="utf-8")
    save_workspace("firm.tdvrpw", planned(planned(firm(), MON, "AB", "C"), TUE, "AB", "C"))


def week(file, *flags, status=0):
    assert main(["week", file, *QUICK, "-o", "week.json", *flags]) == status
    return json.loads(Path("week.json").read_bytes()) if status != 2 else None


def stops(found):
    ids = ([stop["id"] for route in day["routes"] for stop in route["stops"]] for day in found["days"])
    return {day["date"][-2:]: "".join(sorted(own)) for day, own in zip(found["days"], ids, strict=True)}


def errors(capsys):
    return " ".join(capsys.readouterr().err.split())


def test_a_sheets_week_has_a_plan_for_each_working_day(capsys):
    found = week("firm.csv", "--from", "2031-03-03", "--detour", "1", "-o", "new.tdvrpw")
    assert stops(found) == {"03": "A", "04": "AB", "05": "A", "06": "A", "07": "A"}
    assert (found["distance"], found["cost"], found["open_orders"]) == (120, 120, [])
    assert problem_on(read_workspace("new.tdvrpw"), FRI).supplier("A").windows == ((480, 720),)
    out = capsys.readouterr().out
    assert "Fri 2031-03-07" in out
    assert "5 days · 6 stops · 120.0 km" in out


def test_dated_orders_set_the_first_day_and_later_ones_stay_open():
    found = week("orders.csv")
    assert stops(found) == {"04": "A", "05": "", "06": "B", "07": "", "10": ""}
    assert [(order["id"], order["load"], order["due"]) for order in found["open_orders"]] == [
        ("C", [300], "2031-03-20")
    ]


def test_a_sheets_orders_from_before_the_first_day_are_left_out_aloud(capsys):
    assert stops(week("orders.csv", "--from", "2031-03-07", "--days", "1")) == {"07": "B"}
    assert "due before 2031-03-07: 1 order" in errors(capsys)


def test_with_no_date_the_week_starts_on_the_next_working_day(monkeypatch):
    monkeypatch.setattr("tdvrp.importing.workspaces._today", lambda: FRI)
    save_project("day.tdvrp", Project(problem=day_of(supplier("A"))))
    assert [[*stops(week(file))] for file in ("firm.csv", "day.tdvrp")] == [["10", "11", "12", "13", "14"]] * 2


@pytest.mark.parametrize("date", [None, MON])
def test_a_saved_day_neither_opens_the_weekend_nor_stays_behind_unclosed(date):
    save_project("day.tdvrp", Project(problem=day_of(supplier("A"), date=date), plan=plan_of("A")))
    assert stops(week("day.tdvrp", "--from", SAT.isoformat(), "--days", "3", "-o", "new.tdvrpw")) == {"10": "A"}
    assert read_workspace("new.tdvrpw").present_date == NEXT_MON


def test_flags_change_the_register_and_the_input_only_if_it_is_an_output():
    before, flags = Path("firm.tdvrpw").read_bytes(), ["--days", "1", "--capacity", "250", "--traffic", "twin-peaks"]
    found = week("firm.tdvrpw", *flags, status=3)
    assert [(order["id"], order["setback"], order["due"]) for order in found["open_orders"]] == [
        ("C", "unserved", "2031-03-04")
    ]
    assert Path("firm.tdvrpw").read_bytes() == before
    week("firm.tdvrpw", *flags, "-o", "firm.tdvrpw", status=3)
    later = problem_on(read_workspace("firm.tdvrpw"), NEXT_MON)
    assert (later.fleet[0].capacity, later.traffic.is_free_flow) == ((250,), False)


def test_roads_are_measured_for_the_sites_of_every_day():
    Path("km.csv").write_text("km,D,A,B\nD,0,7,9\nA,7,0,3\nB,9,3,0\n", encoding="utf-8")
    found = week("firm.csv", "--from", "2031-03-03", "--days", "2", "--roads", "km.csv")
    assert [day["distance"] for day in found["days"]] == [14, 19]


def test_a_further_call_has_its_sites_id_in_every_file():
    save_workspace("two.tdvrpw", close_day(planned(firm(supplier("A", 700), supplier("B")), MON, "B"), MON))
    assert stops(week("two.tdvrpw", "--days", "2", "-o", "week.xlsx")) == {"04": "AAB", "05": "AB"}
    book = CalamineWorkbook.from_path("week.xlsx")
    heads, *rows = book.get_sheet_by_name("All stops").to_python()
    calls = [(row[heads.index("Date")], row[heads.index("ID")]) for row in rows if row[heads.index("Stop")]]
    assert sorted(calls) == [(TUE, "A"), (TUE, "A"), (TUE, "B"), (WED, "A"), (WED, "B")]
    [total] = [row for row in book.get_sheet_by_name("Overview").to_python() if row[0] == "Total"]
    assert (total[4], total[8]) == (5, 2300)


def test_the_time_limit_is_shared_among_the_days(monkeypatch):
    limits = []

    def search(problem, settings, **_):
        limits.append(settings.time_limit)
        return tdvrp.solver.progress.Outcome(plan=plan_of("ABC"))

    monkeypatch.setattr("tdvrp.solver.search.search", search)
    monkeypatch.setattr("tdvrp.planning.week.time", type("Clock", (), {"monotonic": lambda: sum(limits)}))
    assert (main(["week", "firm.tdvrpw", "--time-limit", "20"]), limits) == (0, [4] * 5)


def test_a_stop_before_the_first_plan_writes_nothing(monkeypatch):
    def search(*_, **__):
        raise CancelledError

    monkeypatch.setattr("tdvrp.solver.search.search", search)
    assert (main(["week", "firm.tdvrpw", "-o", "week.json"]), Path("week.json").exists()) == (130, False)


def test_days_that_are_passed_over_are_named(capsys):
    week("firm.tdvrpw", "--from", "2031-03-10", "--days", "1")
    assert "3 working days from Wed 2031-03-05 had no plan" in errors(capsys)


@pytest.mark.parametrize("source", ["firm.csv", "old.tdvrpw"])
def test_a_workspace_with_closed_days_is_not_replaced_by_another(source, capsys):
    save_workspace("old.tdvrpw", workspace := read_workspace("firm.tdvrpw"))
    save_workspace("firm.tdvrpw", close_day(workspace, MON))
    week(source, "--from", "2031-03-03", "-o", "firm.tdvrpw", status=2)
    assert "records would be lost" in errors(capsys)
    assert read_workspace("firm.tdvrpw").state(MON) == "closed"


def test_a_damaged_workspace_is_not_replaced():
    Path("firm.tdvrpw").write_bytes(damaged := Path("firm.tdvrpw").read_bytes()[:5000])
    week("firm.csv", "-o", "firm.tdvrpw", status=2)
    assert Path("firm.tdvrpw").read_bytes() == damaged


@pytest.mark.parametrize(
    "line",
    ["week firm.tdvrpw -o firm.tdvrpw", "solve firm.tdvrpw -o firm.tdvrpw", "close firm.tdvrpw --date 2031-03-03"],
)
def test_a_workspace_that_someone_has_open_is_not_written(line, capsys):
    lock_elsewhere("firm.tdvrpw")
    before = Path("firm.tdvrpw").read_bytes()
    assert (main(line.split()), Path("firm.tdvrpw").read_bytes()) == (2, before)
    assert "has had it open on DESK-2" in errors(capsys)


def test_a_workspace_that_changes_during_the_search_is_kept_and_so_is_the_week(monkeypatch, capsys, own_home):
    def plan_week(*arguments, real=command.plan_week, **options):
        save_workspace("firm.tdvrpw", firm())
        return real(*arguments, **options)

    monkeypatch.setattr(command, "plan_week", plan_week)
    week("firm.tdvrpw", "-o", "firm.tdvrpw", status=2)
    [rescued] = own_home.rglob("unwritten-plan-*.tdvrpw")
    assert (len(read_workspace("firm.tdvrpw").days), len(read_workspace(rescued).days)) == (0, 5)
    assert "changed while" in errors(capsys)


def test_closing_says_what_stays_open_and_how_to_mend_the_next_plan(capsys):
    Path("actuals.csv").write_text("id,status,reason\nB,failed,Gate shut\n", encoding="utf-8")
    assert main(["close", "firm.tdvrpw", "--date", "2031-03-03", "--actuals", "actuals.csv"]) == 0
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert "Collected: 400 kg, at 2 suppliers." in lines
    assert "B Birch Works 200 kg The stop failed: Gate shut Mon 2031-03-03 Tue 2031-03-04" in lines
    assert "The next working day is Tue 2031-03-04." in lines
    assert main([*shlex.split(lines[-1])[1:], *QUICK]) == 0
    workspace = read_workspace("firm.tdvrpw")
    assert (due(workspace, TUE)["B"], day_on(workspace, TUE).project.plan_is_stale) == (400, False)
    assert workspace.register.base.search == Project().search


def test_one_day_can_be_checked_replanned_and_saved_alone(capsys):
    assert main(["check", "firm.tdvrpw", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["date"] == "2031-03-03"
    line = "replan firm.tdvrpw --date 2031-03-04 --now 0:10 -o firm.tdvrpw -o day.tdvrp"
    assert main([*line.split(), "--out-of-service", "Van 2", *QUICK]) == 0
    workspace = read_workspace("firm.tdvrpw")
    assert (workspace.state(MON), workspace.state(TUE)) == ("planned", "under way")
    assert tdvrp.read("day.tdvrp") == problem_on(workspace, TUE)


def test_a_closed_day_is_written_as_it_was_driven():
    save_workspace("firm.tdvrpw", close_day(planned(firm(), MON, "BA", "C"), MON))
    assert main(["solve", "firm.tdvrpw", "--date", "2031-03-03", "-o", "day.json"]) == 0
    routes = json.loads(Path("day.json").read_bytes())["routes"]
    assert [[stop["id"] for stop in route["stops"]] for route in routes] == [["B", "A"], ["C"]]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("week firm.csv --from 3.3.", "YYYY-MM-DD"),
        ("week firm.csv --from 9999-12-31", "cannot be meant"),
        ("week firm.csv --days 0", "Give 1 to 92"),
        ("week firm.csv --from 2031-03-08 --days 2", "no working day"),
        ("week firm.csv --date 2031-03-03", "--from"),
        ("week firm.csv -o week.csv", "no format for several days"),
        ("week firm.csv -o week.arrivals.xlsx", "no format for several days"),
        ("week staffed.tdvrpw --vehicles 5", "cannot resize"),
        ("solve staffed.tdvrpw --vehicles 5", "cannot resize"),
        ("solve firm.tdvrpw --date 2031-03-08", "no working day"),
        ("solve firm.csv --date 2031-03-03 -o new.tdvrpw", "use tdvrp week"),
        ("solve closed.tdvrpw --date 2031-03-03 -o closed.tdvrpw", "is closed"),
        ("solve closed.tdvrpw --date 2031-03-03 --capacity 5", "is closed"),
        ("replan closed.tdvrpw --date 2031-03-03 --now 23:00", "is closed"),
        ("replan firm.tdvrpw --date 2031-03-05 --now 9:00", "no plan"),
        ("close firm.csv --date 2031-03-03", "no workspace"),
        ("close missing.tdvrpw --date 2031-03-03", "no such file"),
        ("close firm.tdvrpw --date 2031-03-05", "has no plan"),
        ("close closed.tdvrpw --date 2031-03-03", "closed already"),
        ("close firm.tdvrpw --date 2031-03-03 --actuals firm.csv", "firm.csv"),
    ],
)
def test_what_is_refused(line, message, capsys):
    save_workspace("staffed.tdvrpw", firm(drivers=(Driver(id="", name="Ana"),)))
    save_workspace("closed.tdvrpw", close_day(planned(firm(), MON, "ABC"), MON))
    assert main(line.split()) == 2
    assert message in errors(capsys)


# The same in Python


def test_the_api_puts_a_changed_day_back_and_closes_it():
    workspace = tdvrp.plan_week(tdvrp.read_workspace("firm.csv", MON), generations=1, threads=1)
    problem, _ = tdvrp.day_of(workspace, TUE)
    problem = replace(problem, suppliers=[replace(one, load=(55,)) for one in problem.suppliers])
    workspace = tdvrp.close_day(tdvrp.with_day(workspace, problem, plan_of("A")), TUE)
    [order] = tdvrp.open_orders(workspace)
    assert (order.site, order.load, order.setback, order.due) == ("B", (55,), "unserved", TUE + datetime.timedelta(7))
    tdvrp.write_week("week.json", workspace, days=3)
    assert stops(json.loads(Path("week.json").read_bytes())) == {"03": "A", "04": "A", "05": "A"}
    with pytest.raises(tdvrp.InputError, match="Z"):
        tdvrp.with_day(workspace, tdvrp.day_of(workspace)[0], plan_of("Z"))


def test_the_api_saves_again_and_again_but_never_over_anothers_work():
    ours, theirs = (tdvrp.read_workspace("firm.tdvrpw") for _ in range(2))
    tdvrp.write_week("firm.tdvrpw", ours := tdvrp.close_day(ours, MON))
    tdvrp.write_week("firm.tdvrpw", ours := tdvrp.close_day(ours, TUE))
    for other, message in ((theirs, "has changed"), (tdvrp.read_workspace("firm.csv", MON), "would be lost")):
        with pytest.raises(tdvrp.OutputError, match=message):
            tdvrp.write_week("firm.tdvrpw", other)
    lock_elsewhere("firm.tdvrpw")
    with pytest.raises(tdvrp.OutputError, match="DESK-2"):
        tdvrp.write_week("firm.tdvrpw", ours)
    assert read_workspace("firm.tdvrpw").present_date == WED


def test_closing_names_an_outdated_plan_and_the_days_that_it_passes_over(capsys):
    save_workspace("firm.tdvrpw", with_supplier(planned(firm(), WED, "ABC"), MON, "A", service=30))
    assert main(["close", "firm.tdvrpw", "--date", WED.isoformat()]) == 0
    said = errors(capsys)
    assert "The plan was out of date" in said
    assert "2 working days from Mon 2031-03-03 had no plan" in said


def test_a_week_that_leaves_goods_names_the_vans_without_a_driver(capsys):
    save_workspace("firm.tdvrpw", firm(supplier("A", 900), supplier("B", 900), drivers=(Driver(id="", name="Ana"),)))
    week("firm.tdvrpw", "--days", "1", status=3)
    assert "Without a driver: Van 2." in capsys.readouterr().out
