"""An independent checker, which lies beside the published instances, accepts our plans and agrees on their price."""

import json
import subprocess
import sys

import pytest

from tdvrp.cli import main
from tdvrp.model.presets import FIGLIOZZI_PRESETS


@pytest.mark.parametrize(
    ("pattern", "objective", "profile"),
    [
        ("solomon/RC101.txt", "vehicles", None),
        ("homberger/C1*.vrp", "distance", None),
        ("dabia/R*_25.json", "duration", None),
        ("lera/*R1_2_*.vrp.json", "duration", None),
        ("ortec/*.vrp.json", "distance", None),
        *(("solomon/R105.txt", "vehicles", profile) for profile in FIGLIOZZI_PRESETS),
    ],
)
def test_the_referee_accepts_our_plan(data, tmp_path, pattern, objective, profile):
    referee = data.parent / "tools" / "referee.py"
    if not referee.exists():
        pytest.skip("there is no tools/referee.py beside the data folder")
    instance, sol, plan = str(min(data.glob(pattern))), str(tmp_path / "plan.sol"), tmp_path / "plan.json"
    flags = ["--objective", objective, "--generations", "1", "--threads", "1", *["--traffic", profile] * bool(profile)]
    assert main(["solve", instance, *flags, "-o", sol, "-o", str(plan)]) == 0
    command = [sys.executable, referee, instance, sol, *["--profile", profile] * bool(profile)]
    verdict = subprocess.run(command, capture_output=True, text=True)
    assert verdict.returncode == 0, verdict.stderr
    theirs, ours = json.loads(verdict.stdout), json.loads(plan.read_bytes())
    assert {key: ours[key] for key in theirs} == pytest.approx(theirs, rel=1e-6)


@pytest.mark.parametrize(
    ("name", "rounding"),
    [
        ("trips/R201R0.5", "tenths-down"),
        ("depots/PR11A", "thousandths"),
        ("allowed/PR03", "thousandths"),
        ("mixed/X115-HVRP", "none"),
    ],
)
def test_the_fleet_referee_accepts_our_plan(data, tmp_path, name, rounding):
    referee = data.parent / "tools" / "fleet_referee.py"
    if not referee.exists():
        pytest.skip("there is no tools/fleet_referee.py beside the data folder")
    instance, sol, plan = str(data / "fleet" / f"{name}.vrp"), str(tmp_path / "plan.sol"), tmp_path / "plan.json"
    flags = ["--round", rounding, "--generations", "40", "--threads", "1"]
    assert main(["solve", instance, *flags, "-o", sol, "-o", str(plan)]) == 0
    verdict = subprocess.run(
        [sys.executable, referee, instance, sol, "--round", rounding], capture_output=True, text=True
    )
    assert verdict.returncode == 0, verdict.stderr
    theirs, ours = json.loads(verdict.stdout), json.loads(plan.read_bytes())
    ours["trips"] = sum(route["trips"] for route in ours["routes"])
    assert {key: ours[key] for key in theirs} == pytest.approx(theirs, rel=1e-6)
