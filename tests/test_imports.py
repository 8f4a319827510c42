"""The direction of imports, and what must stay unloaded until it is used."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
QT = ("PySide6", "shiboken6", "pyqtgraph")
ABOVE_THE_ENGINE = ("tdvrp.formats", "tdvrp.exports", "tdvrp.analysis", "tdvrp.api", "tdvrp.cli")
FORBIDDEN = {
    "tdvrp": ("gui", "main", "tests", "benchmarks", "pyqtgraph"),
    "tdvrp/model": (*QT, *ABOVE_THE_ENGINE, "tdvrp.roads", "tdvrp.schedule", "tdvrp.solver", "numba"),
    "tdvrp/schedule": (*QT, *ABOVE_THE_ENGINE, "tdvrp.solver", "numba"),
    "tdvrp/solver": (*QT, *ABOVE_THE_ENGINE),
    "tdvrp/roads": (*QT, "tdvrp.solver", "tdvrp.analysis", "tdvrp.exports", "tdvrp.api", "tdvrp.cli"),
    "tdvrp/formats": (*QT, "tdvrp.solver", "tdvrp.api", "tdvrp.cli"),
    "tdvrp/analysis": (*QT, "tdvrp.exports", "tdvrp.api", "tdvrp.cli"),
    "tdvrp.exports": ("tdvrp.solver", "tdvrp.api", "tdvrp.cli"),
    "tdvrp/cli": QT,
    "gui": ("tdvrp.cli", "tests", "benchmarks", "numba"),
}
HEAVY = {"PySide6", "numba", "llvmlite", "highspy", "osrm", "osmium", "xlsxwriter", "python_calamine"}


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            package = path.relative_to(ROOT).parts[: -node.level] if node.level else ()
            yield from (".".join(filter(None, [*package, node.module, alias.name])) for alias in node.names)


@pytest.mark.parametrize("folder", FORBIDDEN)
def test_imports_point_one_way(folder):
    found = [(path.name, name) for path in (ROOT / folder).rglob("*.py") for name in imports_of(path)]
    assert found
    banned = tuple(f"{package}." for package in FORBIDDEN[folder])
    assert [(file, name) for file, name in found if f"{name}.".startswith(banned)] == []


@pytest.mark.parametrize("module", ["tdvrp", "tdvrp.cli.app"])
def test_heavy_libraries_wait_until_they_are_used(module):
    script = f"import sys, {module}; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True)
    assert HEAVY.isdisjoint(loaded.stdout.split())
