"""These tests need a build: a frozen folder in TDVRP_FROZEN, or on Windows an installer in TDVRP_INSTALLER.

The installer is really run, for the present user, so use a machine on which the planner is not wanted.
With TDVRP_EARLIER_INSTALLER, that release is installed first, and all is tried on its upgrade.
"""

import os
import subprocess
from pathlib import Path

import pytest

from tests.frozen.launching import TIMEOUT, launch, users_environment
from tests.roads.town import town_day, write_town


@pytest.fixture(scope="session")
def installer():
    if not (path := os.environ.get("TDVRP_INSTALLER")):
        pytest.skip("set TDVRP_INSTALLER to try an installer")
    return Path(path).resolve()


def install(installer):
    subprocess.run([installer, "/S"], env=users_environment(), timeout=TIMEOUT, check=True)
    return Path(os.environ["LOCALAPPDATA"], "Programs", "Pickup Route Planner")


@pytest.fixture(scope="session")
def earlier_work(tmp_path_factory):
    """A folder with a day that the release in TDVRP_EARLIER_INSTALLER, which is then installed, planned on a map."""
    if not (path := os.environ.get("TDVRP_EARLIER_INSTALLER")):
        return None
    folder, day = tmp_path_factory.mktemp("earlier"), town_day()
    write_town(folder / "town.osm.pbf")
    rows = [f"{place.id},{type(place).__name__},{place.position.y},{place.position.x},100" for place in day.places]
    (folder / "day.csv").write_text("\n".join(["id,type,lat,lon,load", *rows]), encoding="utf-8")
    flags = ["--roads", "town.osm.pbf", "--generations", "2", "-o", "day.tdvrp", "-o", "day.json"]
    ending = launch(install(Path(path).resolve()), "tdvrp", "solve", "day.csv", *flags, home=None, cwd=folder)
    assert ending.returncode == 0, ending.stderr
    return folder


@pytest.fixture(scope="session")
def program(request):
    """The folder of the frozen programs."""
    if os.environ.get("TDVRP_INSTALLER"):
        request.getfixturevalue("earlier_work")
        return install(request.getfixturevalue("installer"))
    if not (path := os.environ.get("TDVRP_FROZEN")):
        pytest.skip("set TDVRP_FROZEN to try a frozen build")
    return Path(path).resolve()


@pytest.fixture(scope="session")
def home(tmp_path_factory):
    """An installed program uses the user's real folders, where the installer has left its kernels."""
    return None if os.environ.get("TDVRP_INSTALLER") else tmp_path_factory.mktemp("frozen") / "Диспетчер 1"
