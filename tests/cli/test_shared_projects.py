import re
from pathlib import Path

import pytest

from tdvrp.cli import main
from tdvrp.importing.loading import load
from tdvrp.model import Project
from tdvrp.solver.progress import Outcome
from tdvrp.storage.lock import Lock
from tdvrp.storage.project.file import save_project
from tests.days import line_day, plan_of
from tests.storage.others import lock_elsewhere

DAY = Project(problem=line_day(), plan=plan_of("AB", "CD"))
COMMANDS = [["solve", "day.tdvrp"], ["replan", "day.tdvrp", "--now", "0:01"]]


@pytest.fixture(autouse=True)
def meanwhile(tmp_path, monkeypatch):
    """What happens while the search runs."""
    monkeypatch.chdir(tmp_path)
    save_project("day.tdvrp", DAY)
    events = []

    def search(*_):
        for event in events:
            event()
        return Outcome(plan=plan_of("AB", "DC"), seconds=0, generations=0)

    for command in ("solve", "replan"):
        monkeypatch.setattr(f"tdvrp.cli.{command}.watched_search", search)
    return events


@pytest.mark.parametrize("command", COMMANDS)
def test_a_project_that_someone_has_open_can_be_read_but_not_replaced(command, meanwhile, capsys):
    lock_elsewhere("day.tdvrp")
    assert main([*command, "-o", "other.tdvrp"]) == 0
    meanwhile.append(lambda: pytest.fail("the search was started"))
    assert main([*command, "-o", "day.tdvrp"]) == 2
    assert "ana has had it open on DESK-2 since 08:15" in " ".join(capsys.readouterr().err.split())
    assert load("day.tdvrp").project == DAY


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("event", [lambda: save_project("day.tdvrp", Project()), lambda: lock_elsewhere("day.tdvrp")])
def test_a_project_that_is_changed_or_taken_over_during_the_search_is_kept_and_so_is_the_plan(
    command, event, meanwhile, capsys
):
    meanwhile.append(event)
    assert main([*command, "-o", "day.tdvrp"]) == 2
    assert load("day.tdvrp").project in (DAY, Project())
    assert load(re.search("safe in (.*), which", capsys.readouterr().err)[1]).project.plan == plan_of("AB", "DC")


def test_a_project_is_locked_for_just_as_long_as_the_command_runs(meanwhile):
    holders = []
    meanwhile.append(lambda: holders.append(Lock("day.tdvrp").acquire()))
    assert main(["solve", "day.tdvrp", "-o", "day.tdvrp", "-o", "./day.tdvrp"]) == 0
    assert holders[0] is not None and list(Path().iterdir()) == [Path("day.tdvrp")]
