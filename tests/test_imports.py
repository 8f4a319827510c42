"""The direction of imports, and what must stay unloaded until it is used."""

import ast
import subprocess
import sys
from collections import defaultdict
from functools import cache
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
QT = ("PySide6", "shiboken6", "pyqtgraph")
ABOVE_STORAGE = ("tdvrp.formats", "tdvrp.exports", "tdvrp.analysis", "tdvrp.api", "tdvrp.cli")
ABOVE_THE_ENGINE = ("tdvrp.storage", *ABOVE_STORAGE)
FORBIDDEN = {
    "tdvrp": ("gui", "main", "tests", "benchmarks", "pyqtgraph"),
    "tdvrp/model": (*QT, *ABOVE_THE_ENGINE, "tdvrp.roads", "tdvrp.schedule", "tdvrp.solver", "tdvrp.display", "numba"),
    "tdvrp/schedule": (*QT, *ABOVE_THE_ENGINE, "tdvrp.solver", "numba"),
    "tdvrp/solver": (*QT, *ABOVE_THE_ENGINE),
    "tdvrp/storage": (*QT, *ABOVE_STORAGE, "tdvrp.display", "tdvrp.planning", "tdvrp.roads", "tdvrp.solver"),
    "tdvrp/roads": (*QT, "tdvrp.solver", "tdvrp.analysis", "tdvrp.exports", "tdvrp.api", "tdvrp.cli"),
    "tdvrp/formats": (*QT, "tdvrp.solver", "tdvrp.api", "tdvrp.cli"),
    "tdvrp/analysis": (*QT, "tdvrp.exports", "tdvrp.api", "tdvrp.cli"),
    "tdvrp/replanning": (*QT, *ABOVE_THE_ENGINE),
    "tdvrp/exports": ("tdvrp.solver", "tdvrp.api", "tdvrp.cli"),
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


@cache
def module_of(name):
    """The parts of an imported name that lead to a file, with `__init__` for a package's own."""
    parts = name.split(".")
    while parts and not ROOT.joinpath(*parts).with_suffix(".py").is_file():
        if ROOT.joinpath(*parts, "__init__.py").is_file():
            return (*parts, "__init__")
        parts.pop()
    return tuple(parts)


def circles_in(imports):
    """Within each package, its modules and whole subpackages must form layers. One circle is named for each."""
    graphs = defaultdict(lambda: defaultdict(dict))
    for source, target in imports:
        for depth, (one, other) in enumerate(zip(source, target, strict=False)):
            if one != other:
                graphs[source[:depth]][one][other] = f"{'.'.join(source)} imports {'.'.join(target)}"
                break
    circles = []
    for graph in graphs.values():
        try:
            TopologicalSorter(graph).prepare()
        except CycleError as error:
            circles.append([graph[one][other] for other, one in pairwise(error.args[1])])
    return circles


def test_no_packages_or_modules_import_each_other_in_a_circle():
    paths = [path for package in ("tdvrp", "gui") for path in (ROOT / package).rglob("*.py")]
    imports = [
        (path.relative_to(ROOT).with_suffix("").parts, module_of(name)) for path in paths for name in imports_of(path)
    ]
    assert (("tdvrp", "cli", "solve"), ("tdvrp", "solver", "search")) in imports
    assert not (circles := circles_in(imports)), "\n".join(map("; ".join, circles))


def test_a_circle_through_different_modules_of_two_packages_is_found():
    imports = [(("top", "a", "one"), ("top", "b", "one")), (("top", "b", "two"), ("top", "a", "two"))]
    assert (len(circles_in(imports)), circles_in(imports[:1])) == (1, [])


@pytest.mark.parametrize("module", ["tdvrp", "tdvrp.cli.app"])
def test_heavy_libraries_wait_until_they_are_used(module):
    script = f"import sys, {module}; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True)
    assert HEAVY.isdisjoint(loaded.stdout.split())
