"""The engine's speed on invented days: python -m benchmarks.engine [--beside CHECKOUT] [PART...]

`--beside` names a checkout of an earlier release, whose engine then runs by turns with this one.
"""

from __future__ import annotations

import argparse
import json
import math
import os
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from tdvrp import Break, Depot, Problem, SpeedCurve, Supplier, VehicleType, Zone
from tdvrp.model import SearchSettings
from tdvrp.model.presets import traffic_preset
from tdvrp.solver.parameters import Parameters
from tdvrp.solver.search import search
from tdvrp.solver.warm_up import warm_up

ROOT = Path(__file__).parents[1]
_TURNS = 3


def city_day(size: int) -> Problem:
    """Suppliers within 25 km, one window each, one type of van, twin-peak traffic."""
    draw = random.Random(size)
    suppliers = []
    for number in range(size):
        angle, radius, opens = draw.uniform(0, math.tau), draw.random() * 0.22, draw.randrange(420, 840, 30)
        position = 5 + radius * math.cos(angle) * 1.4, 45 + radius * math.sin(angle)
        window = opens, opens + draw.choice([90, 120, 240, 300])
        load, service = draw.randrange(10, 160), draw.choice([5, 10, 15])
        suppliers.append(Supplier(id=str(number), position=position, load=(load,), windows=[window], service=service))
    van = VehicleType(capacity=(1200,), distance_cost=0.4, hourly_cost=24)
    day = Problem(depot=Depot(position=(5, 45), hours=(360, 1200)), suppliers=suppliers, fleet=[van], objective="cost")
    return replace(day, traffic=traffic_preset("twin-peaks", day))


def with_all_rules(day: Problem) -> Problem:
    draw = random.Random(0)
    suppliers = [
        replace(
            one,
            load=(one.weight, one.weight / draw.uniform(80, 200)),
            windows=[(480, 720), (840, 1050)] if draw.random() < 0.3 else one.windows,
            needs={"chilled"} if draw.random() < 0.1 else (),
            priority=draw.choice([0, 0, 1]),
        )
        for one in day.suppliers
    ]
    rest = Break(length=45, window=(690, 840))
    van = replace(day.fleet[0], count=16, capacity=(1200, 10), longest_shift=510, driver_break=rest, fixed_cost=40)
    truck = replace(van, name="Truck", count=5, capacity=(2500, 18), speed_factor=0.85, features={"chilled"})
    outline = [(4.95, 44.96), (5.05, 44.96), (5.05, 45.04), (4.95, 45.04)]
    centre = Zone(name="Centre", outline=outline, curve=SpeedCurve(changes=[450, 1140], factors=[0.8, 0.5, 0.8]))
    fleet = [van, replace(truck, shift=(420, 1080))]
    return replace(day, suppliers=suppliers, fleet=fleet, traffic=replace(day.traffic, zones=[centre]))


def steps_a_second(day: Problem, threads: int = 1) -> float:
    """Of one long annealing, so that the mix of phases does not count."""
    settings = SearchSettings(time_limit=2, threads=threads)
    outcome = search(replace(day, objective="cost"), settings, parameters=Parameters(largest_population=1))
    return outcome.steps / outcome.seconds


def old_kinds_of_day() -> dict[str, Problem]:
    """Days that every release can plan."""
    day, large = city_day(200), city_day(1000)
    return {
        "200, distance only": replace(day, fleet=[VehicleType(capacity=(1200,))], traffic=Problem().traffic),
        "200, traffic": day,
        "200, breaks, zones and two types": with_all_rules(day),
        "1,000, traffic": large,
    }


def _speeds_in(checkout: Path) -> dict[str, float]:
    """Runs this file's days on another checkout's engine."""
    environment = {**os.environ, "PYTHONPATH": str(checkout)}
    return json.loads(subprocess.check_output([sys.executable, __file__, "--report"], cwd=checkout, env=environment))


def _compare(title: str, other: Path) -> None:
    turns = [(_speeds_in(ROOT), _speeds_in(other)) for _ in range(_TURNS)]
    for name in turns[0][0]:
        ours, theirs = (statistics.median(turn[side][name] for turn in turns) for side in (0, 1))
        print(f"{name}: {ours:,.0f} steps a second, {ours / theirs:.0%} of {title} ({theirs:,.0f})")


def measure_pointers() -> None:
    """Against a copy whose kernels keep numba's own arrays."""
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / "tdvrp", Path(folder, "tdvrp"))
        source = Path(folder, "tdvrp", "solver", "kernels", "pointers.py")
        text = source.read_text("utf-8")
        if "config.BOUNDSCHECK" not in text:
            sys.exit("pointers.py has changed; update this baseline.")
        source.write_text(text.replace("config.BOUNDSCHECK", "True"), "utf-8")
        _compare("the same kernels on arrays", Path(folder))


def measure_trips() -> None:
    from tdvrp.model.defaults import for_a_working_day

    day = city_day(200)
    van = replace(day.fleet[0], fixed_cost=100)
    fleets = {"one trip": van, "second trips": replace(van, trips=None), "a new day's rules": for_a_working_day(van)}
    turns = [{name: steps_a_second(replace(day, fleet=[van])) for name, van in fleets.items()} for _ in range(_TURNS)]
    speeds = {name: statistics.median(turn[name] for turn in turns) for name in fleets}
    for name, speed in speeds.items():
        print(f"200 suppliers, {name}: {speed:,.0f} steps a second ({speed / speeds['one trip']:.0%})")


def measure_threads() -> None:
    for size in (50, 200, 1000):
        one, two = (steps_a_second(city_day(size), threads) for threads in (1, 2))
        print(f"{size:,} suppliers: {one:,.0f} steps a second on one thread, {two / one:.2f} times that on two")


def measure_compilation() -> None:
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        command = [sys.executable, "-m", "tdvrp.solver.warm_up"]
        subprocess.run(command, cwd=ROOT, env={**os.environ, "TDVRP_KERNEL_CACHE": folder}, check=True)
        print(f"Cold compilation: {time.perf_counter() - began:.1f} s")


PARTS = {
    "trips": measure_trips,
    "threads": measure_threads,
    "compilation": measure_compilation,
    "pointers": measure_pointers,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.engine", description=__doc__)
    parser.add_argument("parts", nargs="*", help=", ".join(PARTS))
    parser.add_argument("--beside", type=Path)
    parser.add_argument("--report", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    warm_up()
    if options.report:
        print(json.dumps({name: steps_a_second(day) for name, day in old_kinds_of_day().items()}))
        return
    if options.beside:
        _compare("the earlier release", options.beside.resolve())
    for part in options.parts or (() if options.beside else PARTS):
        PARTS[part]()


if __name__ == "__main__":
    main()
