import os
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from PySide6.QtGui import QFont

from tdvrp.display.region import Region, set_region
from tdvrp.exports.pack.qt_start import start_qt
from tdvrp.folders import cache_folder

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# Each test has its own home, but all share the compiled kernels.
os.environ.setdefault("TDVRP_KERNEL_CACHE", str(cache_folder() / "kernels"))

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def own_home(tmp_path_factory, monkeypatch):
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("TDVRP_HOME", str(home))
    return home


@pytest.fixture(autouse=True)
def plain_region():
    yield
    set_region(Region())


@pytest.fixture(scope="session")
def qapp(qapp):
    if sys.platform == "win32":
        # Off screen, Qt finds no fonts there. This loads those that a PDF would use.
        start_qt()
        qapp.setFont(QFont(["Arial", "Liberation Sans"], 9))
    return qapp


@pytest.fixture(scope="session")
def data():
    """The folder of published instances and sheets, which is not part of the project."""
    folder = Path(os.environ.get("TDVRP_DATA") or Path(__file__).parents[2] / "shared" / "data").resolve()
    if not folder.is_dir():
        pytest.skip("set TDVRP_DATA to the folder of published instances")
    return folder
