"""The engine's speed and memory on invented days: python -m benchmarks.engine [rules] [threads] [scale]"""

from __future__ import annotations

import math
import multiprocessing
import os
import random
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from tdvrp import Break, Depot, Problem, SpeedCurve, Supplier, VehicleType, Zone, evaluate
from tdvrp.model import SearchSettings
from tdvrp.model.presets import traffic_preset
from tdvrp.solver.parameters import Parameters
from tdvrp.solver.search import search
from tdvrp.solver.warm_up import warm_up

_RULE_TESTS = {
    r"vehicle\.has_break": "False",
    r"stop\.window_count": "1",
    r"day\.rules\.type_count": "1",
    r"vehicle\.pace": "1.5",
    r"day\.stops\[\w+\]\.pinned_slot": "NONE",
    r"\w+\.needs & ~vehicle\.features": "False",
    r"volume \+ stop\.volume <= vehicle\.max_volume": "True",
    r"excess > 0": "False",
}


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
    outcome = search(day, SearchSettings(time_limit=3, threads=threads), parameters=Parameters(recombine_at=()))
    return outcome.steps / outcome.seconds


def measure_rules() -> None:
    with tempfile.TemporaryDirectory() as folder:
        _copy_without_rules(Path(folder))
        command = [sys.executable, "-c", "from benchmarks.engine import *; print(steps_a_second(city_day(200)))"]
        environment = {**os.environ, "TDVRP_KERNEL_CACHE": folder}
        rates = [
            [float(subprocess.check_output(command, cwd=folder, env=environment)), steps_a_second(city_day(200))]
            for _ in range(3)
        ]
    bare, plain = map(statistics.median, zip(*rates, strict=True))
    full = steps_a_second(with_all_rules(city_day(200)))
    print(f"200 suppliers with traffic, steps a second: {bare:,.0f} with the fleet rules cut out of the kernels")
    print(f"  {plain:,.0f} with none in use ({plain / bare:.0%}); {full:,.0f} with all in use ({full / plain:.0%})")


def _copy_without_rules(folder: Path) -> None:
    """The baseline: each test for a rule becomes a constant, so that the compiler removes the rule."""
    for package in ("tdvrp", "benchmarks"):
        shutil.copytree(Path(__file__).parents[1] / package, folder / package)
    sources = list((folder / "tdvrp" / "solver" / "kernels").glob("*.py"))
    for pattern, constant in _RULE_TESTS.items():
        edits = {source: re.subn(pattern, constant, source.read_text("utf-8")) for source in sources}
        if not any(count for _, count in edits.values()):
            sys.exit(f"The kernels no longer contain {pattern}; update this baseline.")
        for source, (text, _) in edits.items():
            source.write_text(text, "utf-8")


def measure_threads() -> None:
    for size in (50, 200, 1000):
        one, two = (steps_a_second(city_day(size), threads) for threads in (1, 2))
        print(
            f"{size:,} suppliers, steps a second: {one:,.0f} on one thread, {two:,.0f} on two ({two / one:.2f} times)"
        )


def measure_scale() -> None:
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for size, seconds, is_bare in ((1000, 5, False), (5000, 15, False), (1000, 5, True)):
            print(pool.apply(_large_day, (size, seconds, is_bare)))


def _large_day(size: int, seconds: float, is_bare: bool) -> str:
    """A bare day has positions only, which makes very long routes."""
    import resource

    day, first = city_day(size), []
    if is_bare:
        day = replace(day, suppliers=[Supplier(id=one.id, position=one.position) for one in day.suppliers])
    warm_up()
    began = time.perf_counter()

    def watch(progress) -> None:
        if not first and sum(len(route.stops) for route in progress.plan.routes) == size:
            first.append(time.perf_counter() - began)

    plan = search(day, SearchSettings(time_limit=seconds, threads=2), on_progress=watch).plan
    took, schedule = time.perf_counter() - began, evaluate(day, plan)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return (
        f"{size:,} {'bare ' * is_bare}suppliers: first full plan after {first[0]:.2f} s;"
        f" a limit of {seconds} s took {took:.2f} s;"
        f" peak {peak:,.0f} MB; {len(schedule.violations)} broken rules"
    )


PARTS = {"rules": measure_rules, "threads": measure_threads, "scale": measure_scale}

if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
