"""The town as a file, and prepared once for all tests."""

import shutil

import pytest

from tdvrp.roads.maps import maps_folder, prepare_map
from tdvrp.roads.osrm.graph import osrm_folder
from tests.roads.hazards import write_city
from tests.roads.town import write_town


@pytest.fixture(scope="session")
def town_file(tmp_path_factory):
    if osrm_folder() is None:
        pytest.skip("osrm-bindings needs Python 3.12")
    return write_town(tmp_path_factory.mktemp("town") / "town.osm.pbf")


@pytest.fixture(scope="session")
def prepared_town(town_file, tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TDVRP_HOME", str(tmp_path_factory.mktemp("maps")))
        return prepare_map(town_file, "van")


@pytest.fixture
def town(town_file, prepared_town, own_home):
    """The file's name, with the map already in this test's cache."""
    shutil.copytree(prepared_town.folder, maps_folder() / prepared_town.key, copy_function=shutil.copyfile)
    return str(town_file)


@pytest.fixture(scope="session")
def prepared_city(town_file, tmp_path_factory):
    folder = tmp_path_factory.mktemp("city")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TDVRP_HOME", str(folder))
        # Its grid is slow to contract, so it stands for the maps that are partitioned.
        patch.setattr("tdvrp.roads.osrm.graph.CONTRACTION_SECONDS", 0)
        prepare_map(write_city(folder / "city.osm.pbf"), "truck")
        return prepare_map(folder / "city.osm.pbf", "van")


@pytest.fixture
def city(prepared_city, own_home):
    """The file's name, with the map already in this test's cache for a van and a truck."""
    shutil.copytree(prepared_city.folder, maps_folder() / prepared_city.key, copy_function=shutil.copyfile)
    return str(prepared_city.origin().extract.path)
