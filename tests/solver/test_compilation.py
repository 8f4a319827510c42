"""The kernels in a process of their own: without the compiler, and with a cache that is damaged or not ours."""

import os
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from tdvrp import solve
from tdvrp.solver import warm_up
from tests.read_only import make_read_only
from tests.solver.test_kernels import crowded_day

ROOT = Path(__file__).parents[2]
STEPS = """
from tests.solver.test_kernels import Bench, crowded_day
bench = Bench(crowded_day(9))
bench.worker.load([])
bench.worker.insert_absent()
bench.worker.anneal(40, 1.0, 0.1)
print(bench.worker.best().tours)
"""
TINY_KERNEL = """
from tdvrp.solver.kernels.compiler import entry

@entry
def double(number):
    return 2 * number

print(double(21), sum(double.stats.cache_hits.values()))
"""


def output_of(arguments, **environment):
    environment = {**os.environ, "PYTHONPATH": str(ROOT), **environment}
    return subprocess.run(
        [sys.executable, *arguments], env=environment, capture_output=True, text=True, check=True
    ).stdout


def test_plain_python_takes_the_same_steps():
    solve(crowded_day(9), generations=0)
    compiled = output_of(["-c", STEPS])
    assert "Tour(" in compiled
    assert output_of(["-c", STEPS], NUMBA_DISABLE_JIT="1") == compiled


def test_a_damaged_cache_is_rebuilt(tmp_path):
    script = tmp_path / "kernel.py"
    script.write_text(TINY_KERNEL)

    def run():
        return output_of([script], TDVRP_KERNEL_CACHE=str(tmp_path / "cache")).split()

    assert [run(), run()] == [["42", "0"], ["42", "1"]]
    for suffix in ("nbc", "nbi"):
        (cached,) = (tmp_path / "cache").rglob(f"*.{suffix}")
        data = bytearray(cached.read_bytes())
        data[len(data) // 3 : len(data) // 3 + 40] = bytes(40)
        cached.write_bytes(data)
        assert [run(), run()] == [["42", "0"], ["42", "1"]]


def test_a_read_only_cache_is_done_without(tmp_path):
    script, cache = tmp_path / "kernel.py", tmp_path / "cache"
    lock = f"""
import pytest
from tdvrp.solver.kernel_cache import kernel_folder
from tests.read_only import make_read_only
refused = make_read_only(kernel_folder(), pytest.MonkeyPatch())
{TINY_KERNEL}
print(len(refused))
"""
    script.write_text(lock)
    assert output_of([script], TDVRP_KERNEL_CACHE=str(cache)).split() == ["42", "0", "1"]


@pytest.fixture
def compilations(tmp_path, monkeypatch):
    """Says where `warm_up` would compile, in a process that has loaded nothing and has an empty cache."""
    places, loaded = [], threading.Event()
    monkeypatch.setenv("TDVRP_KERNEL_CACHE", str(tmp_path))
    monkeypatch.setattr(warm_up, "_loaded", loaded)
    monkeypatch.setattr(warm_up, "_compile_in_child", lambda _: places.append("child"))
    monkeypatch.setattr(warm_up, "load_kernels", lambda: (places.append("here"), loaded.set()))
    return places


def test_no_child_compiles_what_it_could_not_save(compilations, monkeypatch):
    make_read_only(warm_up.kernel_folder(), monkeypatch)
    warm_up.warm_up()
    assert compilations == ["here"]


@pytest.mark.parametrize("variable", ["PROCESSOR_IDENTIFIER", "NUMBA_CPU_NAME"])
def test_another_processor_compiles_in_a_child_and_knows_that_it_must(compilations, monkeypatch, variable):
    warm_up.kernel_folder().mkdir()
    warm_up._marker().touch()
    assert warm_up.is_compiled()
    monkeypatch.setenv(variable, "another")
    assert not warm_up.is_compiled()
    warm_up.warm_up()
    assert compilations == ["child", "here"]


def test_kernels_are_kept_while_any_computer_uses_them(compilations, tmp_path):
    used, unused = tmp_path / ("a" * 16), tmp_path / ("b" * 16)
    for folder in (used, unused):
        folder.mkdir()
        (folder / "compiled").touch()
        os.utime(folder / "compiled", (0, 0))
    (used / "compiled-other").touch()
    warm_up._remove_old_versions()
    assert list(tmp_path.iterdir()) == [used]
