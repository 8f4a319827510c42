"""Runs the examples of the manual's reference pages, with shorter searches."""

import json
import re
import shlex
import shutil
from pathlib import Path

import pytest

import tdvrp
from resources.samples import SAMPLE_SHEET, SAMPLES
from tdvrp.cli import main

DOCS = Path(__file__).parents[1] / "docs"


def examples(page, language):
    found = re.findall(
        rf"^```{language}\n(.*?)^```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE
    )
    assert found
    return found


@pytest.fixture(autouse=True)
def beside_the_samples(tmp_path, monkeypatch, qapp):
    for path in (SAMPLE_SHEET, *(sample.path for sample in SAMPLES)):
        shutil.copyfile(path, tmp_path / path.name)
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("block", examples("command-line.md", "console"))
def test_the_commands_of_an_example_in_order(block):
    for line in block.splitlines():
        _, *arguments = shlex.split(line)
        assert main([*arguments, *["--generations", "2", "--threads", "1"] * (arguments[0] in ("solve", "week"))]) == 0
        assert all(Path(name).stat().st_size for name in re.findall(r"-o (\S+)", line))


def test_the_python_examples_in_order():
    names = {}
    exec(re.sub(r"time_limit=\d+", "generations=2, threads=1", "".join(examples("api.md", "python"))), names)
    assert not names["schedule"].unassigned
    assert Path("plan.pdf").read_bytes().startswith(b"%PDF")


def test_the_project_example_opens_and_the_page_names_every_key():
    Path("day.tdvrp").write_text(examples("formats.md", "json")[0], encoding="utf-8")
    day = tdvrp.read("day.tdvrp")
    plan = tdvrp.read_plan("day.tdvrp", day)
    assert (tdvrp.evaluate(day, plan).vehicles, tdvrp.evaluate(day, plan).violations) == (1, ())
    tdvrp.write("plan.json", day, plan)
    keys = set()
    for path in ("plan.json", Path(__file__).parent / "formats" / "fixtures" / "version-2.tdvrp"):
        json.loads(Path(path).read_bytes(), object_hook=keys.update)
    keys -= {"pallets", "roll cages"}  # the user's own names of units
    page = (DOCS / "formats.md").read_text(encoding="utf-8")
    assert [key for key in keys if not re.search(rf'[`"]{key}[`"\[]', page)] == []
