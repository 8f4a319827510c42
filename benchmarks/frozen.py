"""The frozen builds: xvfb-run -s -noreset python -m benchmarks.frozen [FOLDER]

Times the Linux build in FOLDER (dist/tdvrp) beside the same program run from source, until the X server has its window.
It needs xdotool. Also gives the sizes of any Windows packages in dist.
"""

from __future__ import annotations

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from tdvrp.solver.kernel_cache import kernel_folder
from tdvrp.solver.warm_up import warm_up

ROOT = Path(__file__).parents[1]
_LAUNCHES = 5


def seconds_to_window(command: Sequence[str | Path]) -> float:
    with tempfile.TemporaryDirectory() as home:
        environment = {**os.environ, "TDVRP_HOME": home, "TDVRP_KERNEL_CACHE": str(kernel_folder().parent)}
        started = time.perf_counter()
        with subprocess.Popen(command, env=environment) as planner:
            search = ["xdotool", "search", "--onlyvisible", "--pid", str(planner.pid)]
            while subprocess.run(search, capture_output=True).returncode:
                if planner.poll() is not None:
                    raise SystemExit(f"{command[0]} ended without a window.")
                time.sleep(0.02)
            seconds = time.perf_counter() - started
            planner.kill()
    return seconds


def main() -> None:
    folder = Path(sys.argv[1]) if sys.argv[1:] else ROOT / "dist" / "tdvrp"
    warm_up()
    commands = {"Frozen": [folder / "tdvrp-planner"], "From source": [sys.executable, ROOT / "main.py"]}
    for name, command in commands.items():
        times = [seconds_to_window(command) for _ in range(_LAUNCHES)]
        print(f"{name}: the window shows in {statistics.median(times):.2f} s; the slowest took {max(times):.2f} s")
    for package in sorted((ROOT / "dist").glob("tdvrp-*")):
        print(f"{package.name}: {package.stat().st_size / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
