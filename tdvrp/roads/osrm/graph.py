"""Builds OSRM's routing graph, by running its tools as child processes."""

from __future__ import annotations

import contextlib
import importlib.util
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from tdvrp.errors import PlannerError, bad_input
from tdvrp.roads.progress import POLL_SECONDS, ProgressToken

GRAPH_NAME = "map.osrm"
# Metres, kg and km/h, and the access tag that outranks the car's.
VEHICLES = {
    "van": {"height": 2.6, "width": 2.0, "length": 6.0, "weight": 3500, "max_speed": 110},
    "truck": {"height": 3.8, "width": 2.55, "length": 10.0, "weight": 18000, "max_speed": 85},
}
_ACCESS_TAGS = {"van": "goods", "truck": "hgv"}
_STAGES = (
    ("Parse ways and nodes", "Reading the roads", 0.05),
    ("Parsing finished", "Joining the roads", 0.3),
    ("Generating edge-expanded", "Working out the turns", 0.4),
    ("Reading node weights", "Finding the fast ways", 0.6),
    ("Contracted graph has", "Saving the road network", 0.95),
)


def osrm_folder() -> Path | None:
    """Where osrm-bindings is installed, if it is."""
    spec = importlib.util.find_spec("osrm")
    folder = Path(spec.origin).parent if spec and spec.origin else None
    return folder if folder and (folder / "bin").is_dir() else None


def require_osrm() -> Path:
    if folder := osrm_folder():
        return folder
    raise bad_input(
        "Routing on a map extract needs the package osrm-bindings, which needs Python 3.12 or later.",
        "Install the planner with that Python, or use an OSRM server or a matrix.",
    )


def tool_path(name: str) -> Path:
    return require_osrm() / "bin" / (f"{name}.exe" if sys.platform == "win32" else name)


def start_tool(name: str, arguments: list[str], folder: Path, log: Path) -> subprocess.Popen[bytes]:
    environment, flags = dict(os.environ), 0
    if sys.platform == "win32":
        # The tools' DLLs lie beside the package in an install, and may lie one level up in a frozen program.
        beside = require_osrm().parent
        folders = [str(beside / "osrm_bindings.libs"), str(beside), environment.get("PATH", "")]
        environment["PATH"], flags = os.pathsep.join(folders), subprocess.CREATE_NO_WINDOW
    with log.open("ab") as output:
        return subprocess.Popen(
            [str(tool_path(name)), *arguments],
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.STDOUT,
            creationflags=flags,
        )


def profile_text(vehicle: str) -> str:
    """OSRM's car profile, with the vehicle's size and the signs that are meant for it."""
    lines = [f"  profile.vehicle_{name} = {value}" for name, value in VEHICLES[vehicle].items()]
    tag = _ACCESS_TAGS[vehicle]
    lines += [f"  table.insert(profile.{tags}, 1, '{tag}')" for tags in ("access_tags_hierarchy", "restrictions")]
    return "\n".join(
        [
            "local car = require('car')",
            "local car_setup = car.setup",
            "function car.setup()",
            "  local profile = car_setup()",
            *lines,
            "  profile.excludable = Sequence {}",  # never asked for, and each would repeat the contraction
            "  return profile",
            "end",
            "return car",
        ]
    )


def build_graph(extract: Path, extension: str, vehicle: str, folder: Path, progress: ProgressToken) -> None:
    """Fills the empty `folder`. The tools run inside it on ASCII names, as spaces and other letters break them."""
    profiles = require_osrm() / "share" / "profiles"
    (folder / "lib").mkdir()
    for script in [profiles / "car.lua", *(profiles / "lib").glob("*.lua")]:
        shutil.copyfile(script, folder / script.relative_to(profiles))
    (folder / "vehicle.lua").write_text(profile_text(vehicle), encoding="ascii")
    copy = folder / f"map{extension}"
    _copy(extract, copy, progress)
    _run("osrm-extract", ["-p", "vehicle.lua", copy.name], folder, extract, progress)
    _run("osrm-contract", [GRAPH_NAME], folder, extract, progress)
    with contextlib.suppress(OSError):
        copy.unlink()


def _copy(original: Path, copy: Path, progress: ProgressToken) -> None:
    with original.open("rb") as source, copy.open("wb") as target:
        while piece := source.read(2**22):
            progress.check()
            target.write(piece)


def _run(name: str, arguments: list[str], folder: Path, extract: Path, progress: ProgressToken) -> None:
    log = folder / "build.log"
    process = start_tool(name, arguments, folder, log)
    try:
        while process.poll() is None:
            written = log.read_text(encoding="utf-8", errors="replace")
            reached = [stage for stage in _STAGES if stage[0] in written] or [_STAGES[0]]
            progress.report(*reached[-1][1:])
            progress.sleep(POLL_SECONDS)
    finally:
        process.kill()
        process.wait()
    if process.returncode:
        raise _failure(log.read_text(encoding="utf-8", errors="replace"), process.returncode, extract)


def _failure(log: str, status: int, extract: Path) -> PlannerError:
    if "no edges remaining" in log.lower():
        return bad_input("The map has no road that this vehicle may use.", "Choose another extract.", path=extract)
    errors = re.findall(r"(?:\[error\]|what\(\):)\s*([^\r\n\x1b]+)", log)
    words = errors[0] if errors else f"exit status {status}"
    return bad_input(
        f"The map could not be prepared ({words}).",
        "Check that there is free memory and disk space, or choose a smaller extract.",
        path=extract,
    )
