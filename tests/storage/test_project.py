import contextlib
import json
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from tdvrp.errors import InputError, OutputError
from tdvrp.importing.loading import load
from tdvrp.model import LegTable, Project, Roads, Traffic
from tdvrp.storage.project.file import decode_project, encode_project, looks_like_project, save_project
from tdvrp.storage.project.saved_traffic import delete_preset, save_preset, saved_presets
from tests.days import line_day, plan_of, random_day, with_supplier
from tests.formats.full_project import full_project, version_1_project, version_2_project

FIXTURES = Path(__file__).parents[1] / "formats" / "fixtures"
VERSION_1, VERSION_2 = ((FIXTURES / f"version-{number}.tdvrp").read_bytes() for number in (1, 2))


def reopened(project):
    return decode_project(encode_project(project), "day.tdvrp")


def test_the_frozen_version_1_file_opens_whole():
    assert decode_project(VERSION_1, "day.tdvrp") == version_1_project()


def test_the_frozen_version_2_file_opens_whole():
    assert decode_project(VERSION_2, "day.tdvrp") == version_2_project()


def test_a_version_1_file_is_saved_again_as_version_2():
    saved = encode_project(decode_project(VERSION_1, "day.tdvrp"))
    assert json.loads(saved)["version"] == 2
    assert decode_project(saved, "day.tdvrp") == version_1_project()


def test_a_day_that_uses_no_later_field_is_written_as_version_2_was():
    assert encode_project(version_2_project()) == VERSION_2.replace(b' "setup": 0.0, "grace": 0.0,', b"")


def test_a_day_that_uses_a_later_field_is_version_3():
    assert json.loads(encode_project(full_project()))["version"] == 3
    assert reopened(full_project()) == full_project()


@pytest.mark.parametrize("project", [Project(), *(Project(problem=random_day(seed, 12)) for seed in range(5))])
def test_a_day_reopens_exactly(project):
    assert reopened(project) == project


@pytest.mark.parametrize("dtype", ["float16", "float32", ">f8", "int16", "int64"])
def test_a_road_table_is_exact_whatever_its_type_and_layout(dtype):
    distance = (np.random.default_rng(1).random((5, 5)) * 900).astype(dtype).T
    day = line_day(roads=Roads(table=LegTable(kind="matrix", ids="ABCD", distance=distance)))
    assert np.array_equal(reopened(Project(problem=day)).problem.roads.table.distance, distance)


def test_odd_values_do_not_cost_the_save():
    day = with_supplier(line_day(), "A", name="half \ud83d pair", service=np.float32(3), priority=np.int64(2))
    project = reopened(Project(problem=day, plan=plan_of("AXB")))
    first = project.problem.suppliers[0]
    assert (first.name, first.service, first.priority) == ("half ? pair", 3, 2)
    assert (project.plan, project.plan_is_stale) == (plan_of("AB"), True)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_a_project_saved_again_by_an_editor_opens(encoding):
    text = json.dumps(json.loads(VERSION_2), sort_keys=True, indent=8, ensure_ascii=False)
    data = text.replace("\n", "\r\n").encode(encoding)
    assert looks_like_project(data)
    assert decode_project(data, "day.tdvrp") == version_2_project()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b'"version": 2', b'"version": 4, "novelty": 1', "A newer planner saved this project, as version 4"),
        (b'[1, "E"]', b'[1, "F"]', 'depot "F"'),
        (b'[1, "E"]', b'[5, "E"]', "unloads after a stop"),
        (b'"start": "H"', b'"start": "G"', "no depot or home"),
        (b'"leave": 495', b'"leave": 0', "out of order"),
        (VERSION_2[900:], b"", "damaged"),
        (b'"seed": 11,', b'"seed": 11', "in line 11"),
        (b'"priority"', b'"priorty"', "unknown field `priorty`"),
        (b'"service": 12.5', b'"service": "long"', r"suppliers\[0\].service"),
        (b'"service": 12.5,', b"", "missing required field `service`"),
        (b'"plan_is_stale"', b'"stale"', "unknown field `stale`"),
        (b'"service": 12.5', b'"service": -1', "loading time"),
        (b'"stops": ["007"]', b'"stops": ["008"]', 'supplier "008"'),
        (b'"vehicle_type": "Truck"', b'"vehicle_type": "Bus"', 'vehicle type "Bus"'),
        (b"eAEFwTERgwAM", b"eAEFwTERgwBM", "road table"),
        (b'"ids": ["007", "B"]', b'"ids": ["007"]', "road table"),
        ("Armazém".encode(), "Armazém".encode("cp1252"), "UTF-8"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_damaged_or_newer_project_is_refused(old, new, message):
    data = VERSION_2.replace(old, new)
    assert looks_like_project(data)
    with pytest.raises(InputError, match=rf"day\.tdvrp: .*{message}"):
        decode_project(data, "day.tdvrp")


def test_a_project_may_be_larger_than_any_other_file(tmp_path, monkeypatch):
    monkeypatch.setattr("tdvrp.formats.text.LARGEST_FILE", 100)
    monkeypatch.setattr("tdvrp.storage.road_tables._BLOCK", 7)
    monkeypatch.setattr("tdvrp.storage.json_text._BASE64_BLOCK", 6)
    save_project(tmp_path / "day.tdvrp", full_project())
    assert load(tmp_path / "day.tdvrp").project == full_project()


@pytest.mark.parametrize(("refusals", "is_saved"), [(3, True), (99, False)])
def test_a_save_waits_for_a_file_that_another_program_holds(tmp_path, monkeypatch, refusals, is_saved):
    path, answers, rename = tmp_path / "day.tdvrp", [PermissionError(13, "in use")] * refusals, os.replace
    path.write_bytes(VERSION_1)

    def held(*paths):
        if answers:
            raise answers.pop()
        rename(*paths)

    monkeypatch.setattr("os.replace", held)
    monkeypatch.setattr("time.sleep", lambda _: None)
    with contextlib.nullcontext() if is_saved else pytest.raises(OutputError, match="open in another program"):
        save_project(path, Project())
    assert load(path).project == (Project() if is_saved else version_1_project())
    assert list(tmp_path.iterdir()) == [path]


# Stands still just before the new content is made to count, which is the latest that a crash could do harm.
STALLED_SAVE = """
import os, sys
from tdvrp.storage.project.file import save_project
from tdvrp.model import Project

def stall(*arguments):
    print("saving", flush=True)
    sys.stdin.read()

setattr(os, sys.argv[2], stall)
save_project(sys.argv[1], Project())
"""


@pytest.mark.parametrize("step", ["fsync", "replace"])
def test_a_process_killed_during_a_save_leaves_the_old_file_whole(tmp_path, step):
    path = tmp_path / "day.tdvrp"
    path.write_bytes(VERSION_1)
    command = [sys.executable, "-c", STALLED_SAVE, path, step]
    with subprocess.Popen(
        command, cwd=Path(__file__).parents[2], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as child:
        assert child.stdout.readline().strip() == b"saving"
        child.kill()
    assert path.read_bytes() == VERSION_1
    save_project(path, Project())
    assert decode_project(path.read_bytes(), path) == Project()


def test_saved_presets_keep_any_name_and_survive_a_damaged_neighbour(own_home):
    traffic = replace(full_project().problem.traffic, name="../Mon: 北京?")
    save_preset(Traffic(name=traffic.name.upper()))
    save_preset(traffic)
    (own_home / "data" / "traffic" / "torn.json").write_bytes(b'{"name": "Fri')
    assert saved_presets() == {traffic.name: traffic}
    delete_preset(traffic.name)
    assert saved_presets() == {}
    with pytest.raises(InputError, match="built-in"):
        save_preset(Traffic(name="Twin peaks"))
