import json

import pytest
from pypdf import PdfReader

import tdvrp
from tdvrp.roads.extracts.file import LARGEST_WHOLE
from tdvrp.solver.kernel_cache import source_hash
from tests.frozen.launching import compiled_files, data_folder, launch, snapshot
from tests.roads.country import write_country


def self_test(program, name, home, cwd):
    ending = launch(program, name, "--self-test", home=home, cwd=cwd)
    report = (data_folder(home) / "self-test" / "report.txt").read_text(encoding="utf-8")
    assert (ending.returncode, report.splitlines()[-1]) == (0, "The self-test passed."), report
    return report


def test_the_self_test_passes_and_only_the_first_launch_may_compile(program, home, tmp_path):
    untouched, from_installer = snapshot(program), compiled_files(home)
    assert bool(from_installer) == (home is None)
    report = self_test(program, "tdvrp-planner", home, program)
    assert "measured a road" in report and source_hash() in report
    assert "Dispatch summary" in PdfReader(data_folder(home) / "self-test" / "plan.pdf").pages[0].extract_text()
    compiled = compiled_files(home)
    assert compiled and compiled == (from_installer or compiled)

    assert "compiled earlier" in self_test(program, "tdvrp", home, tmp_path)
    assert compiled_files(home) == compiled
    # So it would work in a read-only folder.
    assert snapshot(program) == untouched


@pytest.mark.parametrize("algorithm", ["memetic", "paper", "exact"])
def test_each_algorithm_plans_into_every_format(program, home, tmp_path, algorithm):
    rows = "id,name,lat,lon,load\ndepot,Depot,52.6,-1.1,0\nA,Млин,52.61,-1.12,5\nB,Łąka,52.62,-1.1,7\n"
    (tmp_path / "день 1.csv").write_text(rows, encoding="utf-8")
    names = [f"план.{kind}" for kind in ("json", "pdf", "xlsx", "csv", "gpx", "geojson", "sol", "tdvrp")]
    flags = ["--algorithm", algorithm, "--time-limit", "1", *(word for name in names for word in ("-o", name))]
    before = compiled_files(home)
    ending = launch(program, "tdvrp", "solve", "день 1.csv", *flags, home=home, cwd=tmp_path)
    assert ending.returncode == 0, ending.stderr
    assert all((tmp_path / name).stat().st_size for name in names)
    (route,) = json.loads((tmp_path / names[0]).read_bytes())["routes"]
    assert sorted(stop["id"] for stop in route["stops"]) == ["A", "B"]
    assert home or compiled_files(home) == before


def test_it_plans_on_the_porto_roads(program, home, data, tmp_path):
    extract, sheet = data / "osm" / "porto.osm.pbf", data / "osm" / "porto-suppliers.csv"
    flags = ["--roads", extract, "--traffic", "twin-peaks", "--time-limit", "2", "-o", "plan.json", "-o", "plan.pdf"]
    ending = launch(program, "tdvrp", "solve", sheet, *flags, home=home, cwd=tmp_path)
    assert ending.returncode == 0, ending.stderr
    assert f"follow the roads of {extract.name}" in ending.stdout
    assert json.loads((tmp_path / "plan.json").read_bytes())["vehicles"] > 0


def test_a_large_map_is_cut_for_a_day_of_addresses(program, home, tmp_path):
    extract = write_country(tmp_path / "country.osm.pbf", padding=LARGEST_WHOLE)
    rows = 'type,address,load\ndepot,"7 West Row B, Westby",0\nsupplier,"Acme Ltd, West Row B 7, Newton",5\n'
    (tmp_path / "day.csv").write_text(rows, encoding="utf-8")
    ending = launch(program, "tdvrp", "check", "day.csv", "--roads", extract, home=home, cwd=tmp_path)
    assert ending.returncode == 0 and "2 places located by address" in ending.stderr + ending.stdout, ending.stderr


def test_a_day_of_trips_depots_and_deliveries_is_planned_and_replanned(program, home, tmp_path):
    rows = ["id,type,lat,lon,load,deliver,open,close", "depot,depot,52.6,-1.1,,,08:00,18:00", "hub,depot,52.7,-1.1,,,,"]
    rows += [f"S{number},supplier,52.6{number},-1.12,600,50,," for number in range(4)]
    (tmp_path / "day.csv").write_text("\n".join(rows), encoding="utf-8")
    flags = ["--vehicles", "1", "--capacity", "1300", "--trips", "any", "--generations", "5", "-o", "day.tdvrp"]
    for arguments in (["solve", "day.csv", *flags], ["replan", "day.tdvrp", "--now", "08:10", "--generations", "2"]):
        ending = launch(program, "tdvrp", *arguments, "-o", "plan.json", "-o", "plan.pdf", home=home, cwd=tmp_path)
        assert ending.returncode == 0, ending.stderr
        (route,) = json.loads((tmp_path / "plan.json").read_bytes())["routes"]
        assert (len(route["stops"]), route["trips"]) == (4, 2)


def test_the_other_commands_work(program, home, tmp_path):
    sample = program / "samples" / "small-day.csv"
    expected = {
        ("--version",): tdvrp.__version__,
        ("solve", "--help"): "--time-limit",
        ("check", sample): "Suppliers",
        ("compare", sample, "--traffic", "twin-peaks", "--generations", "2"): "Missed windows",
    }
    for arguments, words in expected.items():
        ending = launch(program, "tdvrp", *arguments, home=home, cwd=tmp_path)
        assert ending.returncode == 0 and words in ending.stdout, ending.stderr


def test_the_licences_come_with_it(program):
    notices = (program / "THIRD-PARTY-NOTICES.txt").read_text(encoding="utf-8").lower().replace("_", "-")
    for library in ("python", "pyside6-essentials", "numba", "llvmlite", "highspy", "osrm-bindings", "rapidfuzz"):
        assert f"=\n{library} " in notices
    for library in ("onetbb", "lua", "sol2", "libarchive", "expat", "zstandard", "lz4", "calamine"):
        assert f"=\n{library} " in notices
    assert "gnu lesser general public license\n" in notices
