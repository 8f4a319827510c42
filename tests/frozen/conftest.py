"""These tests need a build: a frozen folder in TDVRP_FROZEN, or on Windows an installer in TDVRP_INSTALLER.

The installer is really run, for the present user, so use a machine on which the planner is not wanted.
"""

import os
import subprocess
from pathlib import Path

import pytest

from tests.frozen.launching import PATIENCE, users_environment


@pytest.fixture(scope="session")
def installer():
    if not (path := os.environ.get("TDVRP_INSTALLER")):
        pytest.skip("set TDVRP_INSTALLER to try an installer")
    return Path(path).resolve()


@pytest.fixture(scope="session")
def program(request):
    """The folder of the frozen programs."""
    if os.environ.get("TDVRP_INSTALLER"):
        command = [request.getfixturevalue("installer"), "/S"]
        subprocess.run(command, env=users_environment(), timeout=PATIENCE, check=True)
        return Path(os.environ["LOCALAPPDATA"], "Programs", "Pickup Route Planner")
    if not (path := os.environ.get("TDVRP_FROZEN")):
        pytest.skip("set TDVRP_FROZEN to try a frozen build")
    return Path(path).resolve()


@pytest.fixture(scope="session")
def home(tmp_path_factory):
    """An installed program uses the user's real folders, where the installer has left its kernels."""
    return None if os.environ.get("TDVRP_INSTALLER") else tmp_path_factory.mktemp("frozen") / "Диспетчер 1"
