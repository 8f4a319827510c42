import subprocess
import sys
from pathlib import Path

from pypdf import PdfReader


def self_test(sabotage=""):
    script = f"import sys, tdvrp.cli\n{sabotage}\nsys.exit(tdvrp.cli.main(['--self-test']))"
    return subprocess.run(
        [sys.executable, "-c", script], cwd=Path(__file__).parents[2], capture_output=True, timeout=280
    )


def test_it_passes_and_leaves_the_users_settings_alone(own_home):
    ending = self_test()
    assert ending.returncode == 0 and ending.stdout.strip().endswith(b"passed."), ending.stdout
    assert "40 of 40" in PdfReader(own_home / "data" / "self-test" / "plan.pdf").pages[0].extract_text()
    assert {path.name for path in (own_home / "data").iterdir()} == {"self-test", "planner.log"}


def test_it_fails_when_the_window_shows_an_error(own_home):
    ending = self_test("sys.modules['tdvrp.solver.memetic.search'] = None")
    report = (own_home / "data" / "self-test" / "report.txt").read_text(encoding="utf-8")
    assert ending.returncode == 1 and "ModuleNotFoundError" in report and report.endswith("FAILED.\n")
