"""The kernels in a process of their own: without the compiler, and with a damaged cache."""

import os
import subprocess
import sys
from pathlib import Path

from tdvrp import solve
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
