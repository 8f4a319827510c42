import shutil
import socket
from dataclasses import replace

import numpy as np
import pytest

from tdvrp.errors import CancelledError, InputError
from tdvrp.model import Depot, Point, Project, SpeedCurve, Supplier, Traffic
from tdvrp.roads.attach import attach_roads, router_for
from tdvrp.roads.describe import describe_roads
from tdvrp.roads.maps import map_of, maps_folder
from tdvrp.roads.measure import is_measured, measure, with_table
from tdvrp.roads.osrm import graph
from tdvrp.roads.osrm.embedded import unload
from tdvrp.schedule import evaluate
from tdvrp.storage.project.file import decode_project, encode_project
from tests.days import line_day, plan_of, with_supplier
from tests.roads.town import BLOCK_KM, ISLANDER, OFFSHORE, at, drawn, town_day


def test_a_one_way_street_makes_the_way_back_longer(town):
    day, notes = attach_roads(town_day(), town)
    table = day.roads.table
    assert table.distance[0, 1] == pytest.approx(BLOCK_KM, rel=0.01)
    assert table.distance[1, 0] == pytest.approx(5 * BLOCK_KM, rel=0.01)
    assert table.time[0, 1] == pytest.approx(BLOCK_KM / 25 * 60, rel=0.05)
    assert notes == ()
    assert describe_roads(day) == "Distances and times follow the roads of town.osm.pbf, for a van."


def test_a_map_that_is_slow_to_contract_is_partitioned_and_gives_the_same_legs(town, tmp_path, monkeypatch):
    contracted, _ = attach_roads(town_day(), town)
    monkeypatch.setenv("TDVRP_HOME", str(tmp_path))
    monkeypatch.setattr(graph, "CONTRACTION_SECONDS", 0)
    table = attach_roads(town_day(), town)[0].roads.table
    assert graph.algorithm_of(map_of(table).graph_folder("van")) == "MLD"
    np.testing.assert_allclose(table.time, contracted.roads.table.time, atol=0.01)


def test_traffic_applies_on_top(town):
    day, _ = attach_roads(town_day(), town)
    slow = replace(day, traffic=Traffic(curves=[SpeedCurve(factors=[0.5])]))
    free, jammed = (evaluate(one, plan_of("ABDC")).routes[0].driving for one in (day, slow))
    assert jammed == pytest.approx(2 * free)


def test_far_and_unreachable_suppliers_are_named_and_unassigned(town):
    day, (far, cut_off) = attach_roads(town_day(ISLANDER, OFFSHORE), town)
    assert "Far Farm [F] (2.2 km)" in far
    assert "Island Dairy [I]" in cut_off
    left = evaluate(day, plan_of("ABCD")).unassigned
    assert [(one.id, one.impossible, "No road" in one.reason) for one in left] == [("I", True, True), ("F", True, True)]


def test_a_depot_with_swapped_coordinates_is_refused(town):
    with pytest.raises(InputError, match=r"The depot is 1,4\d\d.\d km from the nearest road"):
        attach_roads(replace(town_day(), depot=Depot(position=Point(1, 10))), town)


def test_a_truck_keeps_off_weak_and_forbidden_streets(town):
    day = town_day(Supplier(id="W", position=at(1.5, 1)), Supplier(id="H", position=at(2, 2.5)))
    assert attach_roads(day, town)[1] == ()
    _, (note,) = attach_roads(day, town, vehicle="truck")
    assert "W (22" in note
    assert "H (22" in note


def test_only_new_and_moved_places_are_measured(town, monkeypatch):
    day, _ = attach_roads(town_day(OFFSHORE), town)
    changed = with_supplier(with_supplier(day, "B", position=at(1, 2.5)), "C", id="renamed")
    changed = replace(changed, suppliers=[Supplier(id="N", position=at(4, 1.5)), *changed.suppliers])
    assert not is_measured(changed)
    assert describe_roads(changed).endswith("legs to and from 3 suppliers are straight-line estimates.")
    router, asked = router_for(day.roads.table, []), []
    ask = router.ask_table
    monkeypatch.setattr(router, "ask_table", lambda *a: asked.append(len(a[1]) * len(a[2])) or ask(*a))
    table, notes = measure(changed, router)
    assert sum(asked) == 7 * 7 - 5 * 5
    assert notes == ()
    assert is_measured(with_table(changed, table))
    assert table == attach_roads(changed, town)[0].roads.table


def test_routes_are_drawn_along_the_streets(town):
    day, _ = attach_roads(town_day(ISLANDER), town)
    geometry = drawn(day, plan_of("AB", "CID"))
    line = geometry.path(day.suppliers[0].position, day.suppliers[1].position)
    steps = np.abs(np.diff(line, axis=0))
    assert (steps.min(axis=1) < 1e-5).all()
    assert steps.sum() * 111 == pytest.approx(day.roads.table.distance[1, 2], rel=0.01)
    assert len(geometry.paths) == 5
    assert [np.isnan(rank[:, 0]).sum() for rank in geometry.streets] == [10, 1, 0]
    assert "OpenStreetMap" in geometry.credit


def test_a_saved_day_has_the_same_figures_without_the_map(town, tmp_path, monkeypatch):
    day, plan = attach_roads(town_day(ISLANDER), town)[0], plan_of("ABDC")
    saved = encode_project(Project(problem=day, plan=plan))
    monkeypatch.setenv("TDVRP_HOME", str(tmp_path))
    opened = decode_project(saved, "day.tdvrp").problem
    assert evaluate(opened, plan) == evaluate(day, plan)
    geometry = drawn(opened, plan)
    assert (geometry.streets, geometry.paths, geometry.credit) == ((), {}, "")


def test_folders_may_have_spaces_and_any_letters(town_file, tmp_path, monkeypatch):
    folder = tmp_path / "Мои карты 地图"
    folder.mkdir()
    shutil.copyfile(town_file, folder / "город 1.osm.pbf")
    monkeypatch.setenv("TDVRP_HOME", str(folder / "кэш é"))
    monkeypatch.setattr(socket, "socket", None)
    shares = []
    day, _ = attach_roads(
        town_day(), str(folder / "город 1.osm.pbf"), on_progress=lambda _, share: shares.append(share)
    )
    assert day.roads.table.distance[0, 1] == pytest.approx(BLOCK_KM, rel=0.01)
    assert len(drawn(day, plan_of("AB")).paths) == 3
    assert shares == sorted(shares)
    assert shares[-1] == pytest.approx(1)
    # On Windows the map is not under this test's folder.
    unload()
    shutil.rmtree(maps_folder())


def test_a_map_is_prepared_once_whatever_its_name(town, tmp_path, monkeypatch):
    monkeypatch.setattr(graph, "start_tool", None)
    day, _ = attach_roads(town_day(), shutil.copyfile(town, tmp_path / "download"))
    assert map_of(day.roads.table).name == "download"


def test_a_damaged_cache_is_made_again(town):
    next(maps_folder().rglob("*.hsgr")).write_bytes(b"")
    unload()
    assert attach_roads(town_day(), town)[0].roads.table.distance[0, 1] == pytest.approx(BLOCK_KM, rel=0.01)


def test_cancelling_ends_the_tool_and_leaves_no_half_map(town_file, monkeypatch):
    started, start = [], graph.start_tool
    monkeypatch.setattr(graph, "start_tool", lambda *a: started.append(start(*a)) or started[-1])
    with pytest.raises(CancelledError):
        attach_roads(town_day(), str(town_file), should_stop=lambda: bool(started))
    assert started[0].poll() is not None
    assert not [*maps_folder().glob("draft-*"), *maps_folder().rglob("*.osrm*")]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (None, "no such file"),
        (b"", "not an OpenStreetMap extract"),
        (b"<html>Not found</html>", "not an OpenStreetMap extract"),
        (slice(0, 200), "damaged or cut short"),
        (b'<osm version="0.6"><node id="1" lat="1" lon="10"/></osm>', "no road"),
    ],
)
def test_bad_extracts_are_refused(town_file, tmp_path, content, words):
    path = tmp_path / "bad.osm.pbf"
    if content is not None:
        path.write_bytes(town_file.read_bytes()[content] if isinstance(content, slice) else content)
    with pytest.raises(InputError, match=words):
        attach_roads(town_day(), str(path))


def test_without_osrm_an_extract_says_what_it_needs(monkeypatch):
    monkeypatch.setattr(graph, "osrm_folder", lambda: None)
    with pytest.raises(InputError, match=r"Python 3\.12.*server or a matrix"):
        attach_roads(town_day(), "town.osm.pbf")


def test_a_flat_day_takes_no_map():
    with pytest.raises(InputError, match="not latitudes and longitudes"):
        attach_roads(line_day(), "town.osm.pbf")


def test_straight_lines_are_called_estimates():
    assert describe_roads(town_day()) == "Distances are estimates: straight lines × 1.3, at 40 km/h before traffic."


def test_sure_addresses_are_located_and_doubtful_ones_refused_by_name(town):
    sure = Supplier(id="S", address="12 Mill Ln, Gridton")
    day, notes = attach_roads(town_day(sure), town)
    assert day.supplier("S").position == at(1.5, 1)
    assert (notes, is_measured(day)) == (("1 place located by address.",), True)
    with pytest.raises(InputError) as refusal:
        attach_roads(town_day(sure, Supplier(id="X", address="14 Mill Lane"), Supplier(id="Y", address="?")), town)
    assert [fault.cause[0] for fault in refusal.value.faults] == ["X", "Y"]
