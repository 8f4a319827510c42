"""Replanning a day under way, and the price of usual vans: python -m benchmarks.replanning DATA_FOLDER

Each is measured beside a search that is free to change anything.
"""

from __future__ import annotations

import argparse
import logging
import random
import time
from dataclasses import replace
from pathlib import Path

import tdvrp
from resources.samples import SAMPLES
from tdvrp.model import Plan, Project
from tdvrp.replanning.past import van_of
from tdvrp.replanning.usual import count_stayed, like

NOW = 11 * 60.0
LOAD_SPREAD = 0.25


def replanning(seeds: int, seconds: float, replan_seconds: float | None) -> None:
    """At 11:00 the van with most stops left breaks down, the next is 30 minutes late, and an order comes in."""
    day = tdvrp.read(SAMPLES[-1].path)
    print(f"{len(day.suppliers)} suppliers. Seconds run from the events to the list of changes.")
    print(f"{'seed':<6}{'search':<14}{'seconds':>9}{'change van':>12}{'no van':>8}{'broken':>8}{'vans':>6}{'cost':>10}")
    for seed in range(seeds):
        morning = tdvrp.solve(day, time_limit=seconds, seed=seed)
        routes = sorted(tdvrp.evaluate(day, morning).routes, key=lambda one: -sum(s.start > NOW for s in one.stops))
        order = replace(random.Random(seed).choice(day.suppliers), id="Rush", windows=())
        events = tdvrp.OutOfService(routes[0].label), tdvrp.Delayed(routes[1].label, 30), tdvrp.NewOrder(order)
        for name, loyalty in (("few changes", day.loyalty), ("any change", 0.0)):
            began = time.perf_counter()
            problem, plan = tdvrp.record(replace(day, loyalty=loyalty), morning, NOW, *events)
            plan, changes = tdvrp.replan(problem, plan, time_limit=replan_seconds, seed=seed)
            took, schedule = time.perf_counter() - began, tdvrp.evaluate(problem, plan)
            moved = sum("" != one.old_vehicle != one.new_vehicle != "" for one in changes)
            print(
                f"{seed:<6}{name:<14}{took:>9.2f}{moved:>12}{len(schedule.unassigned):>8}"
                f"{len(schedule.violations):>8}{schedule.vehicles:>6}{schedule.cost:>10.1f}"
            )


def usual_vans(folder: Path, seeds: int, seconds: float, *, on_roads: bool) -> None:
    """A fresh plan has no van numbers to keep, so its routes are paired with yesterday's, most alike first."""
    monday = tdvrp.read(folder / "porto-suppliers.csv", roads=folder / "porto.osm.pbf" if on_roads else None)
    print(f"\nPorto, {len(monday.suppliers)} suppliers, each load varied by up to {LOAD_SPREAD:.0%}.")
    print(
        f"{'seed':<6}{'kept, like':>12}{'kept, fresh':>13}{'vans':>9}{'left out':>10}"
        f"{'cost, like':>12}{'fresh':>9}{'more':>8}"
    )
    for seed in range(seeds):
        draw, earlier = (
            random.Random(seed),
            Project(problem=monday, plan=tdvrp.solve(monday, time_limit=seconds, seed=seed)),
        )
        varied = (
            replace(one, load=(round(one.weight * draw.uniform(1 - LOAD_SPREAD, 1 + LOAD_SPREAD)),))
            for one in monday.suppliers
        )
        tuesday = replace(monday, suppliers=tuple(varied))
        usual = like(Project(problem=tuesday), earlier)
        loyal = tdvrp.solve(usual.problem, start=usual.plan, time_limit=seconds, seed=seed)
        fresh = tdvrp.solve(tuesday, time_limit=seconds, seed=seed)
        ours, theirs = (tdvrp.evaluate(tuesday, plan) for plan in (loyal, fresh))
        kept, by_chance = count_stayed(usual.problem, loyal)[0], _best_overlap(earlier.plan or Plan(), fresh)
        print(
            f"{seed:<6}{kept / len(monday.suppliers):>12.0%}{by_chance / len(monday.suppliers):>13.0%}"
            f"{f'{ours.vehicles}/{theirs.vehicles}':>9}{f'{len(ours.unassigned)}/{len(theirs.unassigned)}':>10}"
            f"{ours.cost:>12.1f}{theirs.cost:>9.1f}{ours.cost / theirs.cost - 1:>8.1%}"
        )


def _best_overlap(before: Plan, after: Plan) -> int:
    """The suppliers that keep their van if routes are paired greedily, those that share most first."""
    pairs = [
        (len(set(old.stops) & set(new.stops)), van_of(old), van_of(new))
        for old in before.routes
        for new in after.routes
    ]
    kept = 0
    while pairs:
        shared, old, new = max(pairs)
        kept, pairs = kept + shared, [pair for pair in pairs if pair[1] != old and pair[2] != new]
    return kept


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds osm/porto-suppliers.csv")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--seconds", type=float, default=10.0, help="of each whole day's search")
    parser.add_argument("--replan-seconds", type=float, help="instead of replanning's default")
    parser.add_argument("--straight", action="store_true", help="use straight lines, not Porto's roads")
    options = parser.parse_args()
    logging.disable(logging.WARNING)
    replanning(options.seeds, options.seconds, options.replan_seconds)
    usual_vans(options.data / "osm", options.seeds, options.seconds, on_roads=not options.straight)


if __name__ == "__main__":
    main()
