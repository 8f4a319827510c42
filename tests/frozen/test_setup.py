"""They run last, and in this order: the final one uninstalls."""

import json
import os
import subprocess
import time
from pathlib import Path

import pytest

import tdvrp
from tests.frozen.launching import TIMEOUT, compiled_files, data_folder, launch, users_environment

winreg = pytest.importorskip("winreg")
pytestmark = pytest.mark.usefixtures("installer")

LISTING = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\tdvrp"
SHORTCUT = Path(os.environ["APPDATA"], r"Microsoft\Windows\Start Menu\Programs\Pickup Route Planner.lnk")


def registered(key, name=""):
    try:
        with winreg.OpenKey(winreg.HKEY_CURRENT_USER, key) as opened:
            return winreg.QueryValueEx(opened, name)[0]
    except FileNotFoundError:
        return None


def run_silently(program):
    return subprocess.call([program, "/S"], env=users_environment(), timeout=TIMEOUT)


def test_windows_knows_of_it(program):
    kind = registered(r"Software\Classes\.tdvrp")
    assert registered(r"Software\Classes\.tdvrpw") == kind
    assert registered(rf"Software\Classes\{kind}\shell\open\command") == f'"{program / "tdvrp-planner.exe"}" "%1"'
    assert registered(LISTING, "DisplayVersion") == tdvrp.__version__
    assert SHORTCUT.is_file()


def test_an_earlier_releases_day_keeps_its_figures_and_its_map_can_be_used(program, earlier_work):
    if earlier_work is None:
        pytest.skip("set TDVRP_EARLIER_INSTALLER to try an upgrade")
    before = json.loads((earlier_work / "day.json").read_bytes())
    for source in (["day.tdvrp"], ["day.csv", "--roads", "town.osm.pbf"]):
        flags = ["--generations", "2", "-o", "again.json", "-o", "again.pdf"]
        ending = launch(program, "tdvrp", "solve", *source, *flags, home=None, cwd=earlier_work)
        assert ending.returncode == 0, ending.stderr
        after = json.loads((earlier_work / "again.json").read_bytes())
        assert after["distance"] == pytest.approx(before["distance"], abs=0.01)


def test_a_running_planner_is_left_alone(program, installer):
    (witness := program / "_internal" / "witness").touch()
    with subprocess.Popen([program / "tdvrp-planner.exe"], env=users_environment()) as planner:
        try:
            assert run_silently(installer) == 2
        finally:
            planner.kill()
    assert witness.exists()


def test_an_upgrade_replaces_the_libraries_and_keeps_the_users_files(program, installer):
    (program / "_internal" / "outdated.dll").touch()
    (program / "samples" / "mine.tdvrp").write_bytes(b"mine")
    assert run_silently(installer) == 0
    assert not (program / "_internal" / "outdated.dll").exists()
    assert (program / "_internal" / "base_library.zip").is_file()
    assert (program / "samples" / "mine.tdvrp").read_bytes() == b"mine"


def test_the_uninstaller_leaves_only_the_users_files(program):
    (mine := program / "samples" / "mine.tdvrp").write_bytes(b"mine")
    (preferences := data_folder(None) / "preferences.ini").touch()
    assert run_silently(program / "uninstall.exe") == 0
    # It carries on from a copy of itself, whose last step is this key.
    deadline = time.monotonic() + TIMEOUT
    while registered(LISTING, "DisplayName") and time.monotonic() < deadline:
        time.sleep(0.2)
    assert [path for path in program.rglob("*") if path.is_file()] == [mine]
    assert preferences.exists() and not SHORTCUT.exists() and not compiled_files(None)
    assert registered(r"Software\Classes\.tdvrp") is None and registered(LISTING, "DisplayName") is None
    mine.unlink()
