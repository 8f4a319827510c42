import json
import os
import subprocess
import sys
from itertools import permutations
from pathlib import Path

import pytest

from tdvrp import __version__
from tdvrp.cli import main
from tdvrp.model import Project
from tdvrp.storage.project.file import save_project
from tests.days import line_day, with_supplier

NAME = "Łódź 北京 🚚 \x9b"


@pytest.fixture
def day(tmp_path):
    save_project(tmp_path / "day.tdvrp", Project(problem=with_supplier(line_day(), "A", name=NAME, load=(1400,))))
    return str(tmp_path / "day.tdvrp")


def run(*arguments, encoding="utf-8", stdout=subprocess.PIPE):
    command, environment = [sys.executable, "-m", "tdvrp", *arguments], {**os.environ, "PYTHONIOENCODING": encoding}
    return subprocess.run(
        command, cwd=Path(__file__).parents[2], env=environment, stdout=stdout, stderr=subprocess.PIPE
    )


def test_check_lists_the_day_and_warns_of_what_cannot_be_served(day, capsys):
    assert main(["check", day]) == 0
    output = capsys.readouterr()
    assert "Supplier D" in output.out and "4, with a load of 1,700 kg" in output.out
    assert "1,400 kg is more than the largest van's 1,000 kg" in output.err


def test_check_json_has_the_published_keys(data, capsys):
    assert main(["check", str(data / "sheets" / "clean.csv"), "--json"]) == 0
    found, expected = json.loads(capsys.readouterr().out), json.loads((data / "sheets" / "expected.json").read_bytes())
    assert found["depot"] == expected["depot"]
    assert [{key: one[key] for key in expected["suppliers"][0]} for one in found["suppliers"]] == expected["suppliers"]


def test_faults_are_listed_together_for_people_and_programs(tmp_path, capsys):
    path = tmp_path / "bad.csv"
    path.write_text("id,type,lat,lon,load\nD,depot,52,1,\nA,,52,2,-4\nB,,52,3,much\nC,,52,4,5\n", encoding="utf-8")
    assert main(["check", str(path), "--json"]) == 2
    output = capsys.readouterr()
    assert [(fault["row"], fault["column"]) for fault in json.loads(output.out)["faults"]] == [(3, "load"), (4, "load")]
    assert "bad.csv: 2 faults" in output.err


def test_a_legacy_code_page_gets_the_nearest_letters_and_exact_json(day):
    text = run("check", day, encoding="cp437")
    assert text.returncode == 0 and "?ódz ?? ?" in text.stdout.decode("cp437") and b"08:00-18:00" in text.stdout
    assert (
        json.loads(run("check", day, "--json", encoding="cp437").stdout.decode("ascii"))["suppliers"][0]["name"] == NAME
    )


def test_a_closed_pipe_is_no_error(day):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as pipe:
        result = run("check", day, stdout=pipe)
    assert result.returncode == 0 and b"Error" not in result.stderr


def test_check_takes_roads(day, tmp_path, capsys):
    ids = ["depot", *"ABCD"]
    rows = [f"{origin},{target},5,{500 if 'D' in (origin, target) else 5}" for origin, target in permutations(ids, 2)]
    (tmp_path / "legs.csv").write_text("\n".join(["from,to,km,minutes", *rows]), encoding="utf-8")
    assert main(["check", day, "--roads", str(tmp_path / "legs.csv")]) == 0
    output = capsys.readouterr()
    assert "legs.csv" in output.out and "no vehicle can serve D" in output.err


def test_version(capsys):
    assert main(["--version"]) == 0
    assert capsys.readouterr().out == f"tdvrp {__version__}\n"


def test_gui_hands_its_file_to_the_window(day, monkeypatch):
    opened = []
    monkeypatch.setattr("gui.app.main", opened.append)
    assert (main(["gui", day]), opened) == (0, [[day]])
