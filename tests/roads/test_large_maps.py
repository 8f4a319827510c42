import random
from collections import namedtuple
from dataclasses import replace

import numpy as np
import pytest

from tdvrp.errors import CancelledError, InputError
from tdvrp.model import Depot, Point, Supplier
from tdvrp.roads.attach import attach_roads
from tdvrp.roads.extracts import cutting, file, pbf
from tdvrp.roads.maps import NoAreaError, map_of, maps_folder
from tdvrp.roads.on_map import measure_on_map
from tdvrp.roads.progress import NO_PROGRESS
from tests.roads.country import EAST, west_day, write_country
from tests.roads.hazards import MapMaker, city_day, spot


@pytest.fixture
def country(town_file, tmp_path, monkeypatch):
    monkeypatch.setattr(file, "LARGEST_WHOLE", 0)
    return write_country(tmp_path / "country.osm.pbf")


def area_of(day):
    return map_of(day.roads.table).origin().area


@pytest.mark.parametrize("options", ["", ",pbf_dense_nodes=false", ",pbf_compression=none", ",pbf_compression=lz4"])
def test_node_positions_are_decoded_as_they_were_written(tmp_path, options):
    draw, maker = random.Random(1), MapMaker()
    for number in np.cumsum([draw.choice([1, 200, 10**7]) for _ in range(9000)]).tolist():
        maker.nodes[Point(round(draw.uniform(-180, 180), 7), round(draw.uniform(-90, 90), 7))] = number
        maker.node_tags[number] = {}
    try:
        path = maker.write(tmp_path / "nodes.pbf", options)
    except RuntimeError:
        pytest.skip("This osmium lacks that compression")
    ids, x, y = map(np.concatenate, zip(*(block.nodes() for block in pbf.blocks(path)), strict=True))
    assert ids.tolist() == list(maker.nodes.values())
    np.testing.assert_allclose(np.column_stack([x, y]), list(maker.nodes), rtol=0, atol=1e-9)


def test_every_ways_ends_are_decoded(tmp_path):
    draw, maker = random.Random(2), MapMaker()
    for _ in range(9000):
        nodes = [draw.choice([33, 66, 10**3, 10**10]) + draw.randrange(70) for _ in range(draw.choice([2, 3, 40]))]
        maker.ways.append((nodes, {"name": str(draw.randrange(100))}))
    found = np.hstack([block.way_ends() for block in pbf.blocks(maker.write(tmp_path / "ways.pbf"))])
    wanted = {(number, nodes[0], nodes[-1]) for number, (nodes, _) in enumerate(maker.ways, 1)}
    assert wanted <= set(map(tuple, found.T.tolist()))


def test_a_cut_has_only_the_days_area_and_the_same_legs_as_the_whole(country, monkeypatch):
    shares = []
    day, _ = attach_roads(west_day(), country, on_progress=lambda _, share: shares.append(share))
    assert shares == sorted(shares)
    _, x, _ = next(pbf.blocks(map_of(day.roads.table).extract_folder / "map.osm.pbf")).nodes()
    assert spot(10_000, 0).x < x.max() < spot(15_000, 0).x
    monkeypatch.setattr(file, "LARGEST_WHOLE", 2**30)
    whole, _ = attach_roads(west_day(), country)
    assert area_of(whole) is None
    assert whole.roads.table.distance[0, 2] > 1, "the banned turn makes a detour"
    np.testing.assert_allclose(day.roads.table.distance, whole.roads.table.distance, atol=1e-4)


def test_a_cut_serves_again_and_widens_for_a_supplier_outside(country, monkeypatch):
    day, _ = attach_roads(west_day(), country)
    with monkeypatch.context() as patch:
        patch.setattr(cutting, "cut", None)
        patch.setattr(file, "_digest", None)
        slip = city_day(A=spot(2300, 0), Swapped=Point(0.001, 20))
        assert attach_roads(slip, country)[0].roads.table.source == day.roads.table.source
    wider = replace(day, suppliers=[*day.suppliers, Supplier(id="E", position=spot(EAST + 50, 0))])
    (table,), notes = measure_on_map(wider, map_of(day.roads.table), "van", NO_PROGRESS)
    assert (notes, table.distance[0, 3]) == ((), pytest.approx(80, abs=0.1))


def test_a_day_with_only_addresses_is_found_by_its_towns(country):
    day = replace(west_day(), depot=Depot(address="Eastby Foods, 7 West Row B, Westby"), suppliers=[])
    day = replace(day, suppliers=[Supplier(id="N", address="West Row B 7, Newton")])
    located, _ = attach_roads(day, country)
    assert located.depot.position == spot(150, 105)
    assert area_of(located).east < spot(EAST / 2, 0).x
    with pytest.raises(NoAreaError, match="Add the town"):
        attach_roads(replace(day, depot=Depot(address="7 West Row B"), suppliers=[]), country)


def test_a_day_that_is_off_the_map_is_told_so(country):
    with pytest.raises(InputError, match="no roads near this day's places"):
        attach_roads(city_day(depot=Point(1, 1)), country)


def test_cutting_can_be_cancelled_and_leaves_nothing(country):
    steps = []
    with pytest.raises(CancelledError):
        attach_roads(
            west_day(),
            country,
            on_progress=lambda *step: steps.append(step),
            should_stop=lambda: any(maps_folder().glob("draft-*/map.osm.pbf")) and steps[-1][1] > 0.2,
        )
    assert not list(maps_folder().iterdir())


@pytest.mark.parametrize("damage", [lambda data: data[:-30], lambda data: data[:300] + bytes(40) + data[340:]])
def test_a_damaged_download_is_refused(country, tmp_path, damage):
    path = tmp_path / "country.osm.pbf"
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(InputError, match="damaged or cut short"):
        attach_roads(west_day(), country)


@pytest.mark.parametrize(
    ("probe", "words"),
    [
        ("psutil.virtual_memory", "of memory, and 5 MB is free"),
        ("shutil.disk_usage", "of disk space in .* 5 MB is free"),
    ],
)
def test_too_little_room_is_refused_before_a_tool_starts(country, monkeypatch, probe, words):
    monkeypatch.setattr(probe, lambda *_: namedtuple("Room", "available free")(5 * 2**20, 5 * 2**20))
    monkeypatch.setattr("tdvrp.roads.osrm.graph.start_tool", None)
    with pytest.raises(InputError, match=words):
        attach_roads(west_day(), country)
