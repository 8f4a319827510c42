"""Builds OSRM's routing graph, by running its tools as child processes."""

from __future__ import annotations

import contextlib
import importlib.util
import math
import os
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

from tdvrp.errors import PlannerError, bad_input
from tdvrp.roads.progress import POLL_SECONDS, ProgressToken

GRAPH_NAME = "map.osrm"
# Metres, kg and km/h, and the access tag that outranks the car's.
VEHICLES = {
    "van": {"height": 2.6, "width": 2.0, "length": 6.0, "weight": 3500, "axle_load": 2100, "max_speed": 110},
    "truck": {"height": 3.8, "width": 2.55, "length": 10.0, "weight": 18000, "axle_load": 11500, "max_speed": 85},
}
_ACCESS_TAGS = {"van": "goods", "truck": "hgv"}
PROFILE_SCRIPTS = (Path(__file__).with_name("signs.lua"), Path(__file__).with_name("vehicle.lua"))
TOOLS = ("osrm-extract", "osrm-contract", "osrm-partition", "osrm-customize")
# A contracted graph gives tables several times faster, but a city with a grid of streets takes many minutes to
# contract, and under a second to partition.
CONTRACTION_SECONDS = 10.0
_STAGES = (
    ("Parse ways and nodes", "Reading the roads", 0.05),
    ("Parsing finished", "Joining the roads", 0.3),
    ("Generating edge-expanded", "Working out the turns", 0.4),
    ("Reading node weights", "Finding the fast ways", 0.6),
    ("running partition", "Dividing the roads into districts", 0.7),
    ("Cells statistics", "Finding the ways through each district", 0.85),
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
    facts = ", ".join(f"{name} = {value}" for name, value in VEHICLES[vehicle].items())
    script = "\n".join(path.read_text(encoding="ascii") for path in PROFILE_SCRIPTS)
    return f"local vehicle = {{ {facts}, tag = '{_ACCESS_TAGS[vehicle]}' }}\n{script}"


def build_graph(extract: Path, name: str, vehicle: str, folder: Path, progress: ProgressToken) -> None:
    """Fills the empty `folder` from `extract`, which is called map and its extension, and `name` in errors.

    The tools run inside the folder on ASCII names, as spaces and other letters break them.
    """
    profiles = require_osrm() / "share" / "profiles"
    (folder / "lib").mkdir()
    for script in [profiles / "car.lua", *(profiles / "lib").glob("*.lua")]:
        shutil.copyfile(script, folder / script.relative_to(profiles))
    (folder / "vehicle.lua").write_text(profile_text(vehicle), encoding="ascii")
    copy = folder / extract.name
    copy_file(extract, copy, progress)
    _run("osrm-extract", ["-p", "vehicle.lua", copy.name], folder, name, progress)
    try:
        _run("osrm-contract", [GRAPH_NAME], folder, name, progress, CONTRACTION_SECONDS)
    except TimeoutError:
        _run("osrm-partition", [GRAPH_NAME], folder, name, progress)
        _run("osrm-customize", [GRAPH_NAME], folder, name, progress)
    with contextlib.suppress(OSError):
        copy.unlink()


def algorithm_of(folder: Path) -> str:
    """Contraction hierarchies, or multi-level Dijkstra, as OSRM calls them."""
    return "MLD" if (folder / f"{GRAPH_NAME}.mldgr").is_file() else "CH"


def copy_file(original: Path, copy: Path, progress: ProgressToken) -> None:
    with original.open("rb") as source, copy.open("wb") as target:
        while piece := source.read(2**22):
            progress.check()
            target.write(piece)


def _run(
    tool: str, arguments: list[str], folder: Path, extract: str, progress: ProgressToken, seconds: float = math.inf
) -> None:
    log, deadline = folder / "build.log", time.monotonic() + seconds
    process = start_tool(tool, arguments, folder, log)
    try:
        while process.poll() is None:
            if time.monotonic() >= deadline:
                raise TimeoutError
            written = log.read_text(encoding="utf-8", errors="replace")
            reached = [stage for stage in _STAGES if stage[0] in written] or [_STAGES[0]]
            progress.report(*reached[-1][1:])
            progress.sleep(POLL_SECONDS)
    finally:
        process.kill()
        process.wait()
    if process.returncode:
        raise _failure(log.read_text(encoding="utf-8", errors="replace"), process.returncode, extract)


def _failure(log: str, status: int, extract: str) -> PlannerError:
    if "no edges remaining" in log.lower():
        return bad_input("The map has no road that this vehicle may use.", "Choose another extract.", path=extract)
    errors = re.findall(r"(?:\[error\]|what\(\):)\s*([^\r\n\x1b]+)", log)
    words = errors[0] if errors else f"exit status {status}"
    return bad_input(
        f"The map could not be prepared ({words}).",
        "Check that there is free memory and disk space, or choose a smaller extract.",
        path=extract,
    )
