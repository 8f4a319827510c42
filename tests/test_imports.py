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
# Every package and module of tdvrp, lowest first. Each imports only from those before it.
LAYERS = [
    "version", "errors", "folders", "notes", "model", "display", "schedule", "solver", "replanning", "register",
    "planning", "storage", "formats", "roads", "importing", "analysis", "exports", "api", "week_api", "cli",
]  # fmt: skip
QT = ("PySide6", "shiboken6", "pyqtgraph")
# What the order alone does not rule out.
FORBIDDEN = {
    "tdvrp": ("gui", "main", "tests", "benchmarks", "pyqtgraph"),
    "tdvrp/model": ("numba",),
    "tdvrp/schedule": ("numba",),
    "tdvrp/storage": ("tdvrp.display", "tdvrp.planning", "tdvrp.solver"),
    "tdvrp/formats": ("tdvrp.solver",),
    "tdvrp/roads": ("tdvrp.solver",),
    "tdvrp/exports": ("tdvrp.solver",),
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


def banned_imports(name, packages):
    """Those of a folder or a module, with the file that has each."""
    paths = list((ROOT / name).rglob("*.py")) or [ROOT / f"{name}.py"]
    banned = tuple(f"{package}." for package in packages)
    return [(path.name, found) for path in paths for found in imports_of(path) if f"{found}.".startswith(banned)]


def test_everything_has_its_layer():
    present = {path.relative_to(ROOT / "tdvrp").with_suffix("").parts[0] for path in (ROOT / "tdvrp").rglob("*.py")}
    assert present - {"__init__", "__main__"} == set(LAYERS)


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_only_from_those_below(layer):
    above = [f"tdvrp.{name}" for name in LAYERS[LAYERS.index(layer) + 1 :]]
    assert banned_imports(f"tdvrp/{layer}", above if layer == "exports" else [*above, *QT]) == []


@pytest.mark.parametrize("folder", FORBIDDEN)
def test_what_is_kept_apart_stays_apart(folder):
    assert banned_imports(folder, FORBIDDEN[folder]) == []


def test_a_banned_import_is_found():
    assert ("pricing.py", "tdvrp.model.legs.Legs") in banned_imports("tdvrp/schedule", ["tdvrp.model"])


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


def loaded_by(script):
    command = [sys.executable, "-c", f"import sys; {script}; print(*sys.modules)"]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout.split()


@pytest.mark.parametrize("module", ["tdvrp", "tdvrp.cli.app"])
def test_heavy_libraries_wait_until_they_are_used(module):
    assert HEAVY.isdisjoint(loaded_by(f"import {module}"))


def test_the_evaluator_and_the_solver_load_no_reader_storage_or_roads():
    # An empty package stands in for tdvrp, whose own __init__ brings in the whole API.
    bare = "import types; sys.modules['tdvrp'] = top = types.ModuleType('tdvrp'); top.__path__ = ['tdvrp']"
    searches = ", ".join(f"tdvrp.solver.{name}search" for name in ("", "memetic.", "paper.", "exact."))
    loaded = loaded_by(f"{bare}; import tdvrp.schedule, {searches}")
    layers = {name.split(".")[1] for name in loaded if name.startswith("tdvrp.")}
    assert {"schedule", "solver"} <= layers <= set(LAYERS[: LAYERS.index("solver") + 1])
