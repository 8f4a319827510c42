"""Large days, Stop, luck and balance, with default settings: python -m benchmarks.ordinary_days DATA [PART...]"""

from __future__ import annotations

import multiprocessing
import sys
import time
from dataclasses import replace
from pathlib import Path

import tdvrp
from tdvrp.solver.warm_up import warm_up

SAMPLE = Path(__file__).parents[1] / "resources" / "samples" / "busy-day.tdvrp"
THREADS = 2


def city(data: Path, size: int, trips: int | None = 1) -> tdvrp.Problem:
    day = tdvrp.read(data / "large" / f"city-{size}.csv", traffic="twin-peaks")
    return with_trips(day, trips)


def with_trips(day: tdvrp.Problem, trips: int | None) -> tdvrp.Problem:
    return replace(day, fleet=tuple(replace(vehicle, trips=trips) for vehicle in day.fleet))


def planned(day: tdvrp.Problem, seconds: float = 10, seed: int = 0, stop_at: float | None = None) -> tdvrp.Schedule:
    began = time.perf_counter()
    should_stop = None if stop_at is None else lambda: time.perf_counter() - began >= stop_at
    schedule = tdvrp.evaluate(
        day, tdvrp.solve(day, time_limit=seconds, threads=THREADS, seed=seed, should_stop=should_stop)
    )
    if schedule.violations or schedule.unassigned:
        print(f"  {len(schedule.violations)} broken rules and {len(schedule.unassigned)} suppliers left out")
    return schedule


def figures(schedule: tdvrp.Schedule) -> str:
    return f"{schedule.vehicles} vans, {schedule.cost:,.0f}"


def measure_large(data: Path) -> None:
    day = city(data, 3000)
    print("3,000 suppliers, 10 s, five seeds:", "; ".join(figures(planned(day, seed=seed)) for seed in range(5)))
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        print(pool.apply(_largest, (data,)))


def _largest(data: Path) -> str:
    import resource

    day, first = city(data, 10_000), []
    warm_up()
    began = time.perf_counter()

    def note_first(progress: tdvrp.Progress) -> None:
        first.extend([] if first else [time.perf_counter() - began, progress.plan])

    plan = tdvrp.solve(day, time_limit=10, threads=THREADS, on_progress=note_first)
    took, last, peak = time.perf_counter() - began, tdvrp.evaluate(day, plan), resource.getrusage(resource.RUSAGE_SELF)
    ratio = tdvrp.evaluate(day, first[1]).cost / last.cost
    return (
        f"10,000 suppliers: first plan after {first[0]:.2f} s at {ratio:.2f} times the cost; {figures(last)}"
        f" after {took:.2f} s; peak {peak.ru_maxrss / 1024:,.0f} MB; {len(last.violations)} broken rules"
    )


def measure_trips(data: Path) -> None:
    for size in (3000, 10_000):
        short, long = (planned(city(data, size, None), seconds) for seconds in (10, 120))
        more = short.cost / long.cost - 1
        print(f"{size:,} with second trips: {figures(short)} in 10 s; {figures(long)} in 120 s ({more:+.1%})")


def measure_stop(data: Path) -> None:
    days = {"sample": tdvrp.read(SAMPLE), "city-3000": city(data, 3000)}
    days |= {path.stem: tdvrp.read(path) for path in sorted((data / "homberger").glob("*.vrp"))}
    for name, day in days.items():
        short, stopped = planned(day), planned(day, 60, stop_at=10)
        more = stopped.cost / short.cost - 1
        print(f"{name}: 10 s gives {figures(short)}; 60 s stopped at 10 s gives {figures(stopped)} ({more:+.1%})")


def measure_seeds(_data: Path) -> None:
    """With one trip a van, the sample needs more vans than it has, so there each type is unlimited."""
    day = tdvrp.read(SAMPLE)
    unlimited = tuple(replace(vehicle, trips=1, count=None, driver="") for vehicle in day.fleet)
    for title, fleet in (("as it is", day.fleet), ("with one trip a van", unlimited)):
        plans = [planned(replace(day, fleet=fleet), seed=seed) for seed in range(10)]
        costs = [plan.cost for plan in plans]
        print(
            f"The sample {title}, ten seeds: vans {sorted(plan.vehicles for plan in plans)};"
            f" {min(costs):,.0f} to {max(costs):,.0f} ({max(costs) / min(costs) - 1:.1%})"
        )


def measure_balance(_data: Path) -> None:
    for balance in (0.0, 0.5, 1.0):
        plan = planned(replace(tdvrp.read(SAMPLE), balance=balance))
        hours = [route.duration / 60 for route in plan.routes if route.stops]
        print(
            f"Balance {balance:g}: {figures(plan)}; days of {min(hours):.1f} to {max(hours):.1f} h"
            f" ({max(hours) / min(hours) - 1:.0%} apart)"
        )


PARTS = {
    "large": measure_large,
    "trips": measure_trips,
    "stop": measure_stop,
    "seeds": measure_seeds,
    "balance": measure_balance,
}

if __name__ == "__main__":
    warm_up()
    for part in sys.argv[2:] or PARTS:
        PARTS[part](Path(sys.argv[1]))
