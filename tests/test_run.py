"""The set-up script's decisions, with the installers themselves recorded instead of run."""

import re
import shutil
import sys
import tomllib
from pathlib import Path

import pytest

import run
from tdvrp.cli.app import app

ROOT = Path(__file__).parents[1]
ABSENT = {"libno-such-library.so.9": "libno-such-library9"}
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux has system packages to install")


@pytest.fixture
def calls(tmp_path, monkeypatch):
    for name in ("pyproject.toml", "constraints.txt"):
        shutil.copyfile(ROOT / name, tmp_path / name)
    made = []
    for name, value in {"ROOT": tmp_path, "VENV": tmp_path, "succeeds": lambda _: True}.items():
        monkeypatch.setattr(run, name, value)
    monkeypatch.setattr(run.subprocess, "call", lambda command, **_: made.append(command) or 0)
    monkeypatch.setattr(run.shutil, "which", lambda name: name)
    return made


def test_it_installs_again_only_when_the_pins_change(calls, tmp_path):
    for extra in ("test", "test", ""):
        run.install(extra)
    assert [command[-1] for command in calls] == [".[test]"]
    (tmp_path / "constraints.txt").write_text("numpy==9\n", encoding="utf-8")
    run.install("")
    assert [command[-1] for command in calls] == [".[test]", "."]


def test_a_failed_install_is_tried_again(calls, monkeypatch):
    monkeypatch.setattr(run.subprocess, "call", lambda *_, **__: 1)
    for _ in range(2):
        with pytest.raises(SystemExit, match="could not be installed"):
            run.install("")


@on_linux
def test_root_gets_the_missing_system_packages(calls, monkeypatch):
    monkeypatch.setattr(run.os, "geteuid", lambda: 0)
    run.install_system_packages(ABSENT)
    assert calls[-1][:2] == ["apt-get", "install"] and "libno-such-library9" in calls[-1]


@on_linux
def test_anyone_else_is_told_the_command(calls, monkeypatch):
    monkeypatch.setattr(run.os, "geteuid", lambda: 1000)
    with pytest.raises(SystemExit, match=r"sudo apt-get install .*libno-such-library9"):
        run.install_system_packages(ABSENT)
    assert calls == []


def test_every_command_is_passed_on():
    assert {command.callback.__name__.replace("_", "-") for command in app.registered_commands} <= set(run.COMMANDS)


def test_every_dependency_has_a_plain_pin():
    lines = [line for line in (ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines() if line[0] != "#"]
    assert all(re.fullmatch(r"[a-z0-9-]+==[\w.]+( ; [^/]+)?", line) for line in lines)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = project["optional-dependencies"]
    needed = {
        re.match(r"[\w-]+", need)[0].lower()
        for need in project["dependencies"] + extras["test"] + extras["lint"] + extras["build"]
    }
    assert needed <= {line.partition("==")[0] for line in lines}
